package lab

import (
	"bytes"
	"cmp"
	"context"
	_ "embed" // the configuration
	"errors"
	"fmt"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"text/template"

	"telefonista/esl"
	"telefonista/internal/settings"
)

//go:embed freeswitch.xml
var freeswitchXML string

var freeswitchTemplate = template.Must(template.New("").Funcs(template.FuncMap{"callerName": callerName}).Parse(freeswitchXML))

// ErrNoFreeSWITCH says what to install.
var ErrNoFreeSWITCH = errors.New("there is no freeswitch on PATH, and FREESWITCH names none. Install FreeSWITCH 1.10 or later with " +
	"mod_sofia, mod_event_socket, mod_commands, mod_dptools, mod_dialplan_xml, mod_conference, mod_loopback, mod_sndfile, mod_tone_stream and mod_console")

// FindFreeSWITCH returns the executable. Debian has no package for the lab to fetch.
func FindFreeSWITCH() (string, error) {
	path, err := exec.LookPath(cmp.Or(os.Getenv("FREESWITCH"), "freeswitch"))
	if err != nil {
		return "", ErrNoFreeSWITCH
	}
	return path, nil
}

type freeswitch struct{ lab *Lab }

// freeswitchSite is what the template is filled with.
type freeswitchSite struct {
	SIP, Control              netip.AddrPort
	Password, ControlPassword string
	Music                     string
	Accounts                  []Account
	// Named has the users of each number that is not just the name of its one user.
	Named     map[string][]string
	Installed bool
	Dialplan  []string
}

func (f freeswitch) config() settings.FreeSWITCH {
	return settings.FreeSWITCH{
		Address: f.lab.ports.control.String(), Password: f.lab.state.ControlPassword,
		Profile: "lab", Domain: "office", PBXContext: "office", Music: f.lab.path("freeswitch", "melody.wav"),
	}
}

func (f freeswitch) settings() string {
	c := f.config()
	return fmt.Sprintf("pbx: freeswitch\ncarry: when_needed\ndefaults: {call_waiting: no, call_notices: yes, messages: yes}\ntexts: {once: yes}\nfreeswitch: {address: %q, password: %q, profile: %s, domain: %s, pbx_context: %s, music: %q}",
		c.Address, c.Password, c.Profile, c.Domain, c.PBXContext, c.Music)
}

func (f freeswitch) prepare(ctx context.Context) (launch, error) {
	l := f.lab
	program, err := FindFreeSWITCH()
	if err != nil {
		return launch{}, err
	}
	if l.ports.sip.Addr().IsUnspecified() {
		return launch{}, errors.New("FreeSWITCH listens on one address: name it with --listen")
	}
	var xml bytes.Buffer
	err = freeswitchTemplate.Execute(&xml, freeswitchSite{
		SIP: l.ports.sip, Control: l.ports.control, Password: l.state.SIPPassword, ControlPassword: l.state.ControlPassword,
		Music: f.config().Music, Accounts: l.Accounts(), Dialplan: l.options.Dialplan,
		Named: l.asteriskSite().Named, Installed: l.options.Installation != NotInstalled,
	})
	files := map[string][]byte{"freeswitch.xml": xml.Bytes(), "melody.wav": melody()}
	dir := l.path("freeswitch")
	err = errors.Join(err, l.generate(ctx, files, map[string][]string{
		"dialplan.xml":   {"dialplan", "freeswitch"},
		"conference.xml": {"dialplan", "freeswitch", "--conference"},
	}), writeFiles(dir, files))
	// FreeSWITCH takes seconds to make keys that the lab never uses, so labs share them.
	cache, cacheErr := os.UserCacheDir()
	argv := []string{program, "-nf", "-nonat", "-nonatmap", "-nocal", "-np", "-certs", filepath.Join(cache, "telefonista", "freeswitch")}
	for _, folder := range []string{"conf", "log", "run", "db", "scripts", "temp", "storage", "cache", "htdocs", "recordings", "grammar", "sounds"} {
		argv = append(argv, "-"+folder, dir)
	}
	// Without it, the last lines of the log are lost with a FreeSWITCH that is killed.
	if stdbuf, err := exec.LookPath("stdbuf"); err == nil {
		argv = append([]string{stdbuf, "-oL"}, argv...)
	}
	return launch{name: "freeswitch", argv: argv, dir: dir, ready: "FreeSWITCH Started"}, errors.Join(err, cacheErr)
}

func (f freeswitch) activity(ctx context.Context) (activity Activity, err error) {
	activity.Channels, err = esl.Channels(ctx, f.config())
	return activity, err
}
