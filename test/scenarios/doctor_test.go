package scenarios

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"telefonista/internal/settings/config"
	"telefonista/test/office"
)

func configure(t *testing.T, o *office.Office, settings string) {
	t.Helper()
	if err := o.Lab().Configure(settings); err != nil {
		t.Fatal(err)
	}
}

func settingsOf(t testing.TB, o *office.Office) *config.Config {
	t.Helper()
	c, err := config.Load(o.Lab().ConfigFile(), nil)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func omits(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q in:\n%s", part, text)
		}
	}
}

func TestDoctorAndImportFromThePBX(t *testing.T) {
	o := open(t, office.Extensions("207"), office.Settings("keypad: {codes: {wakeup: 97}}"))
	contains(t, o.RunFails("doctor"), "ok      Dialplan", "ok      Modules", "Telefonista takes *97 from the PBX", "207: not subscribers")
	contains(t, o.Run("import", "--from-pbx", "--dry-run"), "1 added", "dry run")
	contains(t, o.Run("import", "--from-pbx"), "1 added")
	quiet(o, "207")

	configure(t, o, "keypad: {require_hash: yes}")
	near, far := talk(o, "201", "202")
	report := o.Run("doctor")
	contains(t, report, "ok      Redis\n", "ok      Server", "ok      Codes\n", "note    Fallback", "international, premium, audiotext")
	near.Hears("202")
	far.Hears("201").Hangup()
	if office.PBX() == config.Asterisk {
		omits(t, report, "skipped", "It refuses your own")
		contains(t, report, "ok      Asterisk's version", "ok      AMI", "ok      Key hooks", "ok      Transfers and redirects", "ok      PINs", "ok      Trunks",
			"ok      Ring groups and queues", "ok      The PBX's own forwarding", "ok      Subscribers with several phones", "ok      Codes in a call")
	}

	o.Idle()
	o.Lab().Server.Stop()
	configure(t, o, "fallback: {barred: [mobile]}\nprompts: {directory: "+t.TempDir()+"}")
	contains(t, o.RunFails("doctor"), "It was made from other settings", "FAULT   Prompts", "FAULT   Server\n        None is running")
	configure(t, o, string(office.PBX())+": {password: wrong}")
	contains(t, o.RunFails("doctor"), "FAULT   PBX credentials")
}

func TestDoctorOnADamagedSite(t *testing.T) {
	onlyOnAsterisk(t)
	o := open(t, office.WithOwnGroups(), office.Subscribers("number,phones\n201,\n203,\n204,\n205,205 desk"),
		office.PBXFile("cel.conf", "[general]\nenable = yes\nevents = ALL\n"), office.Endpoint("201", "set_var = DYNAMIC_FEATURES=door"),
		office.Dialplan("exten => #5,1,Hangup()", "exten => _8XXXXX,1,Hangup()", "exten => 205,1,Dial(PJSIP/205&PJSIP/desk)",
			"exten => _00X.,1,Dial(PJSIP/${EXTEN}@trunk)", "[no-transfers]"))
	b := business{o, t, map[string]string{}}
	b.add("modules.conf", "load = cel_manager.so")
	b.edit("features.conf", "blindxfer = *91", "", "[applicationmap]", "[applicationmap]\ndoor => *7,self,NoOp\nunused => *3,self,NoOp")
	b.edit("extensions.conf", "[globals]", "[globals]\nTRANSFER_CONTEXT = no-transfers")
	o.RestartPBX()
	report := o.Run("doctor")
	contains(t, report, "note    PINs", "*33*PIN#", "ok      Transfers and redirects",
		"Ring group 600 rings 203, 204, 205 past us", "Queue sales rings 203, 204 past us", "Local/203@telefonista-group/n",
		"blindxfer, #, shadows #14, #15,", "where Dial() has t or T. Move it in [featuremap] of features.conf.",
		"door, *7, shadows *71 where it is in DYNAMIC_FEATURES", "or ours with keypad.codes",
		"note    Trunks\n        The Dial() at _00X.@office does not send the public number",
		"your own _8XXXXX too", "your own codes #5 too", "carries every call to 205,")
	omits(t, report, "unused", "disconnect", "Ring group 205")

	o.Run("import", write(t, filepath.Join(t.TempDir(), "carry.csv"), "number,carry\n205,no"))
	b.edit("manager_telefonista.conf", "call,reporting", "reporting")
	b.edit("features_telefonista.conf", "=> *14#", "=> *41#", "tf_13h", ";")
	b.edit("extensions.conf", "= no-transfers", "= office\nFORWARD_CONTEXT = telefonista-out", "Gosub(telefonista-headers,s,1)", "NoOp()")
	b.edit("modules.conf", "load = func_evalexten.so", "")
	b.edit("cel.conf", "enable = yes", "enable = no")
	o.RestartPBX()
	configure(t, o, "asterisk: {app: other}")
	contains(t, o.RunFails("doctor"), "FAULT   AMI\n        the AMI user lacks the right `call`", "`telefonista dialplan asterisk --ami`",
		"FAULT   Key hooks\n        [applicationmap] lacks the hooks for *13#, *14#, so", "FAULT   Trunks", "The PBX lacks func_evalexten.",
		"FAULT   Transfers and redirects", "TRANSFER_CONTEXT is office", "FORWARD_CONTEXT is telefonista-out",
		"Asterisk has no Stasis application other", "ok      PINs", "ok      Subscribers with several phones")

	// The site of the first release had no AMI user, and its dialplan no generation.
	configure(t, o, "asterisk: {app: telefonista}")
	b.edit("extensions.conf", "TRANSFER_CONTEXT", "UNUSED", "FORWARD_CONTEXT", "UNUSED_TOO", "[telefonista-before-ring]", "[unused]", "[telefonista-new-leg]", "[unused-too]")
	b.edit("extensions_telefonista.conf", "exten => generation2", ";", "exten => v", "exten => old")
	b.edit("manager.conf", "enabled = yes", "enabled = no")
	b.edit("modules.conf", "load = func_config.so", "")
	o.RestartPBX()
	contains(t, o.RunFails("doctor"), "FAULT   Dialplan\n        It is that of the first release", "FAULT   AMI\n        reach AMI", "The PBX lacks func_config.", "skipped Key hooks: func_config")
	configure(t, o, "carry: null")
	contains(t, o.Run("doctor"), "note    Dialplan\n        It is that of the first release", "skipped AMI", "skipped Ring groups and queues: the dialplan is read by AMI")
}

func TestDoctorOnFreePBX(t *testing.T) {
	onlyOnAsterisk(t)
	t.Parallel()
	o := freePBXSite(t, "; A group whose", "exten => 602,1,Gosub(macro-dial,s,1(20,${DIAL_OPTIONS},202-203#))\n;").open(t, office.Settings("public_number: 210000200"))
	o.Phone("202").Dial("*72203").IsAnswered().Hangup()
	o.Phone("204").Dial("*78").IsAnswered().Hangup()
	report := o.Run("doctor")
	contains(t, report, "ok      Dialplan", "ok      Codes\n", "ok      Trunks", "ok      Transfers and redirects",
		"apprecord, *1, shadows *12, *13, *14, *15, *16, *17, *18, *19 where", "atxfer, *2, shadows *21, *22,", "Move it in Feature Codes",
		"202: forwarding is set in the PBX", "It takes no barring of ours", "204: do not disturb is set in the PBX",
		"Ring group 600 rings 203, 204, 205 past us", "Ring group 602 rings 202 past us", "like 202#.")
	omits(t, report, "Ring group 601", "Queue sales", "blindxfer", "It refuses your own")

	b := business{o.Office, t, map[string]string{}}
	b.edit("extensions_custom.conf", "[site-codes]", "[macro-dialout-trunk-predial-hook]\nexten => s,1,Return()\n[site-codes]")
	o.RestartPBX()
	configure(t, o.Office, "keypad: {require_hash: no, codes: {wakeup: 97}}")
	contains(t, o.RunFails("doctor"), "FAULT   Trunks", "End macro-dialout-trunk-predial-hook with", "takes *21 ", "*97 from the PBX", "`telefonista dialplan freepbx --features`")

	address := settingsOf(t, o.Office).AGI.Listen
	configure(t, o.Office, "asterisk: {interface: agi}\nagi: {listen: '127.0.0.1:4573'}")
	contains(t, o.RunFails("doctor"), "Port 4573 is that of FreePBX's own", "Install the output of `telefonista dialplan freepbx` again")
	configure(t, o.Office, fmt.Sprintf("agi: {listen: %q}", address))
	contains(t, o.RunFails("doctor"), "Nothing answers at "+address)
	o.RestartServer()
	contains(t, o.RunFails("doctor"), "ok      Server", "skipped Key hooks")

	stranger, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer stranger.Close()
	go func() {
		if conn, err := stranger.Accept(); err == nil {
			fmt.Fprintln(conn, "ANSWER")
			conn.Close()
		}
	}()
	configure(t, o.Office, fmt.Sprintf("agi: {listen: %q}", stranger.Addr()))
	contains(t, o.RunFails("doctor"), "is not Telefonista")
}

// The lab's Asterisk stands in for older ones, behind a proxy that gives
// another version and lacks the request for a 183.
func TestOlderAsterisks(t *testing.T) {
	onlyOnAsterisk(t)
	o := open(t, office.WithoutServer(), office.Settings("carry: always"))
	var version atomic.Pointer[string]
	asterisk := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: o.Lab().ControlAddress().String()})
	asterisk.Transport = new(http.Transport)
	routes := http.NewServeMux()
	routes.Handle("/", asterisk)
	routes.HandleFunc("/ari/channels/{id}/progress", http.NotFound)
	routes.HandleFunc("/ari/asterisk/info", func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, `{"system": {"version": "`+*version.Load()+`"}}`) // a failure shows at the client
	})
	proxy := httptest.NewServer(routes)
	t.Cleanup(proxy.Close)
	configure(t, o, fmt.Sprintf("asterisk: {url: %q}", proxy.URL))

	version.Store(new("16.28.0"))
	server := o.Lab().NewServer("old", "this is Asterisk 16.28.0, and Telefonista needs 18 or later")
	t.Cleanup(server.Stop)
	o.Start(server)
	contains(t, o.RunFails("doctor"), "FAULT   Asterisk's version\n        The server will not attach", "has no Stasis application")
	reaches(o.Phone("201").Dial("202"), o.Phone("202"))

	version.Store(new("18.26.4"))
	o.Await("the server attaches", func() bool { return logged(server, "msg=ready") > 0 })
	talkAfterEarlyMedia(o)
	o.Idle()
	contains(t, o.RunFails("doctor"), "18.26.4 lacks EVAL_SUB", "run no telefonista-before-ring or telefonista-new-leg", "ok      Server")

	version.Store(new("20.11.0"))
	contains(t, o.Run("doctor"), "note    Asterisk's version", "lacks ARI's request for a 183", "A phone's 433")
}
