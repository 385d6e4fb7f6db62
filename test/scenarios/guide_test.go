package scenarios

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"telefonista/test/office"
)

// business is an Asterisk whose files the test edits, as an administrator would.
type business struct {
	*office.Office
	t *testing.T
	// originals are the files as they were before the first edit.
	originals map[string]string
}

func (b business) file(name string) string {
	return filepath.Join(b.Lab().Dir(), "asterisk", "etc", name)
}

func (b business) read(name string) string {
	text, err := os.ReadFile(b.file(name))
	if err != nil {
		b.t.Fatal(err)
	}
	if _, kept := b.originals[name]; !kept {
		b.originals[name] = string(text)
	}
	return string(text)
}

func (b business) edit(name string, pairs ...string) {
	write(b.t, b.file(name), strings.NewReplacer(pairs...).Replace(b.read(name)))
}

func (b business) add(name, text string) { write(b.t, b.file(name), b.read(name)+"\n"+text) }

// ownFeaturesWork tries what the business had before.
func (b business) ownFeaturesWork() {
	near, _ := talk(b.Office, "201", "202")
	near.Hangup()
	b.Phone("201").Dial("*97").HearsTone(440).Hangup()
	reaches(b.Phone("201").Dial(mobile), b.Trunk()).For(mobile)
	b.Idle()
	reaches(fromOutside(b.Office, customer, "202"), b.Phone("202"))
	for number, members := range map[string][]string{"600": {"203", "204", "205"}, "610": {"203", "204"}} {
		b.Idle()
		call := b.Phone("201").Dial(number)
		for _, member := range members[1:] {
			b.Phone(member).Rings()
		}
		answer(b.Office, call, "201", members[0]).Hangup()
	}
	b.Idle()
	b.Phone("205").Watches("202").Sees("202", false)
}

// followGuide takes the steps of docs/asterisk.md.
func (b business) followGuide() {
	b.add("ari.conf", b.Run("dialplan", "asterisk", "--ari"))
	b.add("manager.conf", b.Run("dialplan", "asterisk", "--ami"))
	b.add("features.conf", b.Run("dialplan", "asterisk", "--features"))
	b.RestartPBX()
	contains(b.t, b.Run("import", "--from-pbx"), "6 added")
	contains(b.t, b.RunFails("doctor"), "It is not installed", "Account 201: set context = telefonista-phones", "set send_pai = yes")

	write(b.t, b.file("telefonista.conf"), b.Run("dialplan", "asterisk"))
	b.edit("extensions.conf", "[from-trunk]", "#include telefonista.conf\n[from-trunk]",
		"CALL_ORIGIN=external)", "CALL_ORIGIN=external)\n same => n,Goto(telefonista-incoming,${EXTEN},1)",
		"trunk,1,NoOp()", "trunk,1,Gosub(telefonista-headers,s,1)",
		"PJSIP/203&PJSIP/204&PJSIP/205", "Local/203@telefonista-group/n&Local/204@telefonista-group/n&Local/205@telefonista-group/n")
	b.edit("queues.conf", "PJSIP/203", "Local/203@telefonista-group/n,,,PJSIP/203", "PJSIP/204", "Local/204@telefonista-group/n,,,PJSIP/204")
	b.edit("pjsip.conf", "context = office", "context = telefonista-phones", "send_pai = no", "send_pai = yes")
	b.RestartPBX()
	b.Start(b.Lab().Server)
	b.Run("doctor")
}

func TestFollowingTheGuide(t *testing.T) {
	onlyOnAsterisk(t)
	t.Parallel()
	for name, options := range map[string][]office.Option{"ARI": nil, "AGI": {office.ByAGI()}} {
		t.Run(name, func(t *testing.T) {
			o := open(t, append(options, office.WithoutTelefonista(), office.Subscribers("number"), office.Extensions("201", "202", "203", "204", "205", "206"),
				office.Endpoint("201", "send_pai = no"), office.Endpoint("206", "set_var = RING_SECONDS=1"),
				office.Settings(`voicemail: {busy: "vm{number}", no_reply: "vm{number}", number: 299}`))...)
			b := business{o, t, map[string]string{}}
			b.ownFeaturesWork()
			b.followGuide()
			b.ownFeaturesWork()

			forward(o, "202", "*21*206#")
			answer(o, o.Phone("201").Dial("202").Shows("CHAMADA REENCAMINHADA"), "201", "206").Showing("CHAMADA JÁ REENCAMINHADA").Hangup()
			forward(o, "202", "*21*299#")
			leavesAMessage(t, o, fromOutside(o, customer, "202"), "202")
			set(o, "202", "#21#", "FACILIDADE DESATIVADA")
			unanswered := o.Phone("206").Dial("202")
			o.Phone("202").Rings().Ends()
			leavesAMessage(t, o, unanswered, "202")

			quiet(o, "203")
			forward(o, "204", "*21*206#")
			call := o.Phone("201").Dial("610")
			answer(o, call, "201", "204").Hangup()
			o.Phone("203").StaysQuiet()
			o.Phone("206").StaysQuietFor(0)

			// And out again.
			o.Idle()
			o.Lab().Server.Stop()
			for name, text := range b.originals {
				write(t, b.file(name), text)
			}
			o.RestartPBX()
			b.ownFeaturesWork()
		})
	}
}
