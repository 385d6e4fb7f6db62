package scenarios

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"telefonista/internal/config"
	"telefonista/internal/office"
)

// handWritten is a business's dialplan before it has heard of Telefonista.
const handWritten = `
[office]
exten => _20X,hint,PJSIP/${EXTEN}
exten => _20X,1,Dial(PJSIP/${EXTEN},20)
 same => n,VoiceMail(${EXTEN},s)
exten => _vm20X,1,VoiceMail(${EXTEN:2},s)
exten => 600,1,Dial(PJSIP/203&PJSIP/204&PJSIP/205)
exten => 700,1,Queue(sales)
exten => *97,1,Answer()
 same => n,PlayTones(440)
 same => n,Wait(30)
exten => _[0-9]XXXXXXXX,1,Dial(PJSIP/${EXTEN}@trunk)

[from-trunk]
exten => _20X,1,Goto(office,${EXTEN},1)
`

// business is an Asterisk whose files the test edits, as an administrator would.
type business struct {
	*office.Office
	t *testing.T
}

func onlyOnAsterisk(t *testing.T) {
	t.Helper()
	if office.PBX() != config.Asterisk {
		t.Skip("this is about Asterisk alone")
	}
}

func (b business) file(name string) string {
	return filepath.Join(b.Lab().Dir(), "asterisk", "etc", name)
}

func (b business) read(name string) string {
	text, err := os.ReadFile(b.file(name))
	if err != nil {
		b.t.Fatal(err)
	}
	return string(text)
}

func (b business) edit(name string, pairs ...string) {
	write(b.t, b.file(name), strings.NewReplacer(pairs...).Replace(b.read(name)))
}

func openBusiness(t *testing.T, options ...office.Option) business {
	t.Helper()
	onlyOnAsterisk(t)
	o := open(t, append(options, office.WithoutServer(), office.Subscribers("number"), office.Extensions("201", "202", "203", "204", "205", "206"),
		office.Settings(`voicemail: {busy: "vm{number}", no_reply: "vm{number}", number: 299}`))...)
	b := business{o, t}
	write(t, b.file("extensions.conf"), handWritten)
	write(t, b.file("queues.conf"), "[sales]\nstrategy = ringall\nmember => PJSIP/203\nmember => PJSIP/204\n")
	write(t, b.file("voicemail.conf"), "[general]\nformat = wav\n[default]\n202 => 1234,Two\n")
	write(t, b.file("modules.conf"), b.read("modules.conf")+"load = res_adsi.so\nload = res_smdi.so\nload = app_voicemail.so\nload = app_queue.so\n")
	b.edit("pjsip.conf", "telefonista-phones", "office", "telefonista-incoming", "from-trunk", "send_pai = yes", "")
	o.RestartPBX()
	return b
}

// ownFeaturesWork tries all that the business had before.
func (b business) ownFeaturesWork() {
	near, _ := talk(b.Office, "201", "202")
	near.Hangup()
	b.Phone("201").Dial("*97").HearsTone(440).Hangup()
	reaches(b.Phone("201").Dial(mobile), b.Trunk()).For(mobile)
	b.Idle()
	reaches(fromOutside(b.Office, customer, "202"), b.Phone("202"))
	for number, members := range map[string][]string{"600": {"203", "204", "205"}, "700": {"203", "204"}} {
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
	contains(b.t, b.Run("import", "--from-pbx"), "6 added")
	contains(b.t, b.RunFails("doctor"), "It is not installed", "Account 201: set context = telefonista-phones", "set send_pai = yes")
	write(b.t, b.file("telefonista.conf"), b.Run("dialplan", "asterisk"))
	b.edit("extensions.conf", "\n[office]", "#include telefonista.conf\n[office]", "Goto(office,", "Goto(telefonista-incoming,",
		"PJSIP/203&PJSIP/204&PJSIP/205", "Local/203@telefonista-group/n&Local/204@telefonista-group/n&Local/205@telefonista-group/n")
	b.edit("queues.conf", "PJSIP/203", "Local/203@telefonista-group/n,,,PJSIP/203", "PJSIP/204", "Local/204@telefonista-group/n,,,PJSIP/204")
	b.edit("pjsip.conf", "context = office", "context = telefonista-phones\nsend_pai = yes")
	b.RestartPBX()
	b.Start(b.Lab().Server)
	b.Run("doctor")
}

func (b business) leavesAMessage(call *office.Call) {
	call.IsAnswered().StaysUp().StaysUp().StaysUp().Hangup()
	b.Idle()
	inbox := filepath.Join(b.Lab().Dir(), "asterisk", "voicemail", "default", "202", "INBOX", "*.wav")
	messages, _ := filepath.Glob(inbox)
	if len(messages) != 1 {
		b.t.Fatalf("the mailbox has %q", messages)
	}
	for _, file := range []string{messages[0], strings.TrimSuffix(messages[0], "wav") + "txt"} {
		if err := os.Remove(file); err != nil {
			b.t.Fatal(err)
		}
	}
}

func TestFittingIntoAHandWrittenDialplan(t *testing.T) {
	for name, options := range map[string][]office.Option{"ARI": nil, "AGI": {office.ByAGI()}} {
		t.Run(name, func(t *testing.T) {
			b := openBusiness(t, options...)
			o := b.Office
			before := map[string]string{}
			for _, name := range []string{"extensions.conf", "queues.conf", "pjsip.conf"} {
				before[name] = b.read(name)
			}
			b.ownFeaturesWork()
			b.followGuide()
			b.ownFeaturesWork()

			forward(o, "202", "*21*206#")
			answer(o, o.Phone("201").Dial("202").Shows("CHAMADA REENCAMINHADA"), "201", "206").Showing("CHAMADA JÁ REENCAMINHADA").Hangup()
			forward(o, "202", "*21*299#")
			b.leavesAMessage(fromOutside(o, customer, "202"))
			set(o, "202", "#21#", "FACILIDADE DESATIVADA")
			unanswered := o.Phone("201").Dial("202")
			o.Phone("202").Rings().Ends()
			b.leavesAMessage(unanswered)

			quiet(o, "203")
			forward(o, "204", "*21*206#")
			call := o.Phone("201").Dial("700")
			answer(o, call, "201", "204").Hangup()
			o.Phone("203").StaysQuiet()
			o.Phone("206").StaysQuiet()

			// And out again.
			o.Idle()
			o.Lab().Server.Stop()
			for name, text := range before {
				write(t, b.file(name), text)
			}
			o.RestartPBX()
			b.ownFeaturesWork()
		})
	}
}

// The contexts stand in for FreePBX's, in the order in which it includes them.
func TestHooksForFreePBX(t *testing.T) {
	b := openBusiness(t, office.Settings("asterisk: {pbx_context: from-internal-additional, incoming_context: telefonista-freepbx}\nkeypad: {require_hash: yes}"))
	write(t, b.file("extensions.conf"), b.Run("dialplan", "freepbx")+`
[from-internal]
include => from-internal-custom
include => from-internal-additional
[from-did-direct]
include => ext-local
[from-internal-additional]
include => ext-local
exten => *21,1,Answer()
 same => n,PlayTones(440)
 same => n,Wait(30)
exten => 600,1,Set(__NODEST=600)
 same => n,Dial(Local/203@from-internal/n&Local/204@from-internal/n)
[ext-findmefollow]
[ext-local]
exten => _20X,1,Dial(PJSIP/${EXTEN})`)
	b.edit("pjsip.conf", "context = office", "context = from-internal\nsend_pai = yes", "from-trunk", "from-did-direct")
	b.RestartPBX()
	b.Run("import", write(t, filepath.Join(t.TempDir(), "extensions.csv"), "extension,password,name,secret,tech\n201,,Ana,x,pjsip\n202,,,x,pjsip\n203,,,x,pjsip\n204,,,x,pjsip\n205,,,x,pjsip\n206,,,x,pjsip"))
	b.Start(b.Lab().Server)
	b.Run("doctor")

	b.Phone("201").Dial("*21").HearsTone(440).Hangup()
	forward(b.Office, "204", "*21*205#")
	reaches(fromOutside(b.Office, customer, "204"), b.Phone("205"))
	quiet(b.Office, "203")
	reaches(b.Phone("201").Dial("600"), b.Phone("204")).Showing("Ana")
	b.Phone("203").StaysQuiet()
}
