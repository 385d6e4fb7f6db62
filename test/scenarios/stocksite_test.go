package scenarios

import (
	"cmp"
	"fmt"
	"io/fs"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"telefonista/internal/lab"
	"telefonista/internal/settings/config"
	"telefonista/test/office"
)

func onlyOnFreeSWITCH(t testing.TB) {
	t.Helper()
	if office.PBX() != config.FreeSWITCH {
		t.Skip("this is about FreeSWITCH alone: it runs with SCENARIO_PBX=freeswitch, where one is installed")
	}
}

// stockConfiguration finds the configuration that was installed with FreeSWITCH.
func stockConfiguration(t testing.TB) string {
	t.Helper()
	onlyOnFreeSWITCH(t)
	program, err := lab.FindFreeSWITCH()
	if err != nil {
		t.Skip(err)
	}
	prefix := filepath.Dir(filepath.Dir(program))
	for _, dir := range []string{os.Getenv("FREESWITCH_CONF"), prefix + "/share/freeswitch/conf/vanilla", prefix + "/etc/freeswitch", prefix + "/conf", "/etc/freeswitch"} {
		// One whose password has been changed is a site's own, and may have real trunks.
		if vars, _ := os.ReadFile(filepath.Join(dir, "vars.xml")); dir != "" && strings.Contains(string(vars), `"default_password=1234"`) {
			return dir
		}
	}
	t.Skip("FreeSWITCH's stock configuration is not installed: name its folder in FREESWITCH_CONF")
	return ""
}

// stockSite is a FreeSWITCH on a copy of its stock configuration, with phones
// for 1000 to 1005. The trunk and 1005 are on the external profile.
type stockSite struct {
	*office.Office
	t testing.TB
	// password is the Event Socket's, which the lab knows.
	password string
}

// Numbers as the stock routes take them.
const (
	domestic      = "19185550100"
	otherDomestic = "19185550101"
	stockCaller   = "9185550199"
)

func openStock(t testing.TB) stockSite {
	t.Helper()
	stock, phones := stockConfiguration(t), []string{"1000", "1001", "1002", "1003", "1004", "1005"}
	o := office.Open(t, office.WithoutTelefonista(), office.Subscribers("number"), office.Extensions(phones...))
	s := stockSite{o, t, settingsOf(t, o).FreeSWITCH.Password}
	s.Lab().PBX.Kill()
	if err := os.Remove(s.file("freeswitch.xml")); err != nil {
		t.Fatal(err)
	} else if err := os.CopyFS(s.file(""), os.DirFS(stock)); err != nil {
		t.Fatal(err)
	}
	external := s.Lab().ControlAddress() // free for UDP
	s.Phone("1005").MoveTo(external)
	s.confine(external)
	s.furnish(s.Trunk().MoveTo(external).Address())
	s.Start(s.Lab().PBX)
	for _, phone := range phones {
		s.Phone(phone).Register()
	}
	return s
}

func (s stockSite) file(name string) string { return filepath.Join(s.Lab().Dir(), "freeswitch", name) }

func (s stockSite) read(name string) string {
	s.t.Helper()
	text, err := os.ReadFile(s.file(name))
	if err != nil {
		s.t.Fatal(err)
	}
	return string(text)
}

// edit takes patterns and their replacements by turns. Each must match.
func (s stockSite) edit(name string, pairs ...string) {
	s.t.Helper()
	text := s.read(name)
	for pair := range slices.Chunk(pairs, 2) {
		pattern := regexp.MustCompile(pair[0])
		if !pattern.MatchString(text) {
			s.t.Fatalf("the stock %s has no %s", name, pattern)
		}
		text = pattern.ReplaceAllLiteralString(text, pair[1])
	}
	write(s.t, s.file(name), text)
}

func globals(assignments ...string) (lines string) {
	for _, assignment := range assignments {
		lines += fmt.Sprintf("\n<X-PRE-PROCESS cmd=\"set\" data=\"%s\"/>", assignment)
	}
	return lines
}

// stockModules are those of the stock list that open no socket of their own, and the two that we point at loopback.
var stockModules = strings.Fields(`mod_console mod_cdr_csv mod_event_socket mod_sofia mod_loopback mod_commands mod_conference mod_db mod_dptools
	mod_expr mod_hash mod_voicemail mod_valet_parking mod_dialplan_xml mod_spandsp mod_sndfile mod_native_file mod_tone_stream mod_say_en`)

var (
	xmlComment   = regexp.MustCompile(`(?s)<!--.*?-->`)
	reachesOut   = regexp.MustCompile(`stun[:-]|auto-nat|autonat|wss?-binding|"listen-ip" value="::"`)
	notOnOurHost = []string{"sip_profiles/internal-ipv6.xml", "sip_profiles/external-ipv6.xml", "directory/default/example.com.xml"}
)

// confine puts every listener on loopback, with no STUN and no NAT detection.
func (s stockSite) confine(external netip.AddrPort) {
	s.t.Helper()
	for _, name := range notOnOurHost {
		if err := os.Remove(s.file(name)); err != nil {
			s.t.Fatal(err)
		}
	}
	s.edit("vars.xml",
		`<X-PRE-PROCESS cmd="stun-set"[^>]*>`, "",
		`<include>`, "<include>"+globals("force_local_ip_v4=127.0.0.1", "force_local_ip_v6=::1", "local_ip_v4=127.0.0.1",
			"external_rtp_ip=127.0.0.1", "external_sip_ip=127.0.0.1"),
		`internal_sip_port=\d+`, fmt.Sprint("internal_sip_port=", s.Lab().SIP().Port()),
		`external_sip_port=\d+`, fmt.Sprint("external_sip_port=", external.Port()))
	udpOnly := `<settings><param name="bind-params" value="transport=udp"/>`
	s.edit("sip_profiles/internal.xml", `<param name="wss?-binding"[^>]*>`, "", `<settings>`, udpOnly)
	s.edit("sip_profiles/external.xml", `<settings>`, udpOnly)
	s.edit("autoload_configs/event_socket.conf.xml", `ClueCon`, s.password, `"listen-ip" value="[^"]*"`, `"listen-ip" value="127.0.0.1"`,
		`"listen-port" value="\d+"`, fmt.Sprintf(`"listen-port" value="%d"`, s.Lab().ControlAddress().Port()))
	s.edit("autoload_configs/modules.conf.xml", `(?s)<modules>.*</modules>`,
		`<modules><load module="`+strings.Join(stockModules, `"/><load module="`)+`"/></modules>`)
	s.edit("autoload_configs/pre_load_modules.conf.xml", `(?s)<modules>.*</modules>`, "<modules/>")

	read, _ := fs.Glob(os.DirFS(s.file("")), "sip_profiles/*.xml")
	for _, name := range append(read, "vars.xml", "autoload_configs/event_socket.conf.xml") {
		if found := reachesOut.FindString(xmlComment.ReplaceAllString(s.read(name), "")); found != "" {
			s.t.Fatalf("%s still has %s, so FreeSWITCH is not started on it", name, found)
		}
	}
}

// furnish adds what any site adds: a password, a carrier and some users' own settings.
func (s stockSite) furnish(carrier netip.AddrPort) {
	s.t.Helper()
	s.edit("vars.xml", `default_password=1234"`, "default_password="+s.Lab().SIPPassword()+`"`,
		`default_provider=example.com`, "default_provider=carrier", `outbound_caller_id=0+`, "outbound_caller_id=9185550000",
		`hold_music=local_stream://moh`, "hold_music="+s.file("melody.wav"),
		// The sounds may not be installed. The padding makes FreeSWITCH write out the line that says it is ready.
		`</include>`, globals("skip_greeting=true", "skip_instructions=true", "api_on_startup=echo "+strings.Repeat("0", 2100))+"\n</include>")
	s.edit("autoload_configs/switch.conf.xml", `<settings>`, `<settings><param name="rtp-port-usage-robustness" value="true"/>`)
	s.edit("autoload_configs/console.conf.xml", `"colorize" value="true"`, `"colorize" value="false"`)
	write(s.t, s.file("sip_profiles/external/carrier.xml"), fmt.Sprintf(`<include>
		<gateway name="carrier"><param name="proxy" value="%s"/><param name="register" value="false"/><param name="caller-id-in-from" value="true"/></gateway>
		</include>`, carrier))
	s.edit("directory/default/1003.xml", `"toll_allow" value="[^"]*"`, `"toll_allow" value="local"`)
	s.edit("directory/default/1004.xml", `<params>`, `<params><param name="dial-var-rtp_secure_media" value="mandatory"/>`)
}

var guideBlock = regexp.MustCompile("(?ms)^( *)```(sh|yaml)\n(.*?)^ *```")

// followGuide takes the steps of docs/freeswitch.md, by running what it prints.
func (s stockSite) followGuide(settings ...string) stockSite {
	s.t.Helper()
	guide, err := os.ReadFile("../../docs/freeswitch.md")
	if err != nil {
		s.t.Fatal(err)
	}
	blocks := map[string]string{}
	for _, block := range guideBlock.FindAllStringSubmatch(string(guide), -1) {
		blocks[block[2]] += regexp.MustCompile("(?m)^"+block[1]).ReplaceAllString(block[3], "")
	}
	control := s.Lab().ControlAddress()
	for _, layer := range slices.Concat([]string{
		"{carry: ~, defaults: ~, public_number: ~, freeswitch: ~}", blocks["yaml"],
		fmt.Sprintf("freeswitch: {address: %q, password: %q, domain: 127.0.0.1, music: %q}", control, s.password, s.file("melody.wav")),
		"{numbering: {country: US}, timers: {no_reply: 1s, announcement: 300ms, display: 1s}}",
	}, settings) {
		if err := s.Lab().Configure(layer); err != nil {
			s.t.Fatal(err)
		}
	}
	binary, err := office.Binary()
	program, findErr := lab.FindFreeSWITCH()
	if err = cmp.Or(err, findErr); err != nil {
		s.t.Fatal(err)
	}
	// The two commands reach this lab, and nothing else on the machine.
	prelude := fmt.Sprintf("telefonista() { %q --config %q \"$@\"; }\nfs_cli() { %q -H %s -P %d -p %q \"$@\"; }\n",
		binary, s.Lab().ConfigFile(), filepath.Join(filepath.Dir(program), "fs_cli"), control.Addr(), control.Port(), s.password)
	shell := exec.CommandContext(s.t.Context(), "sh", "-ec", prelude+blocks["sh"])
	shell.Dir = s.t.TempDir()
	if out, err := shell.CombinedOutput(); err != nil || strings.Contains(string(out), "-ERR") {
		s.t.Fatalf("the guide's commands: %v\n%s", err, out)
	}
	s.Start(s.Lab().Server)
	return s
}
