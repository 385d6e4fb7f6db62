package scenarios

import (
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"telefonista/esl"
	"telefonista/internal/telephony"
	"telefonista/test/office"
)

// extension is an entry for the lab's own dialplan. Each action is an application and its data.
func extension(pattern string, actions ...string) office.Option {
	xml := fmt.Sprintf(`<extension><condition field="destination_number" expression="^%s$">`, pattern)
	for _, action := range actions {
		application, data, _ := strings.Cut(action, " ")
		xml += fmt.Sprintf(`<action application="%s" data="%s"/>`, application, data)
	}
	return office.Dialplan(xml + "</condition></extension>")
}

func askFreeSWITCH(t *testing.T, o *office.Office, command string) string {
	t.Helper()
	reply, err := esl.Ask(t.Context(), settingsOf(t, o).FreeSWITCH, command)
	if err != nil {
		t.Fatal(err)
	}
	return reply
}

func TestFreeSWITCHsDialplanGetsTheCallAsItWas(t *testing.T) {
	onlyOnFreeSWITCH(t)
	o := open(t,
		extension("700", "set effective_caller_id_name=[${user_name}|${hangup_after_bridge}${park_after_bridge}${ignore_display_updates}]", "bridge user/203@office"),
		extension("701", "set continue_on_fail=true", "bridge user/202@office", "transfer 700"),
		extension("702", "sched_hangup +3 ALLOTTED_TIMEOUT", "transfer 204 XML telefonista-incoming"))
	reaches(o.Phone("201").Dial("700"), o.Phone("203")).Showing("[201|]")

	// A transfer that names no context stays in the site's.
	call := o.Phone("201").Dial("701")
	o.Phone("202").Rings().Reject(486)
	reaches(call, o.Phone("203")).Showing("[201|]")

	// The site's own limit outlives our claim on the call.
	answer(o, o.Phone("201").Dial("702"), "201", "204").Ends()
}

// Field case 23, on a dialplan that gives every caller a key to be sent abroad.
func TestAStrangerCannotKeyFreeSWITCHsTransfer(t *testing.T) {
	onlyOnFreeSWITCH(t)
	t.Parallel()
	for keys, binding := range map[string]string{
		"*7": "bind_meta_app 7 a s transfer::" + premium + " XML office",
		"77": "bind_digit_action site,77,exec:transfer," + premium + " XML office",
	} {
		t.Run(strings.Fields(binding)[0], func(t *testing.T) {
			o := open(t, extension("601", binding, "bridge user/205@office"), extension("961234567", binding, "transfer "+mobile+" XML office"))
			// The key does work for a colleague.
			own := o.Phone("204").Dial("601")
			answer(o, own, "204", "205")
			own.Key(keys)
			o.Trunk().Rings().For(premium).Reject(486)
			o.HangUpAll()

			for target, callee := range map[string]string{"601": "205", "961234567": "trunk"} {
				forward(o, "202", "*21*"+target+"#")
				stranger := fromOutside(o, customer, "202")
				far := answer(o, stranger, "trunk", callee)
				stranger.Key(keys)
				far.StaysUp().Hears("trunk")
				o.Trunk().StaysQuiet()
				o.HangUpAll()
			}
			stranger := fromOutside(o, customer, "201")
			answer(o, stranger, "trunk", "201").Transfer("601")
			far := answer(o, stranger, "trunk", "205")
			stranger.Key(keys)
			far.StaysUp().Hears("trunk")
			o.Trunk().StaysQuiet()
		})
	}
}

// rewriting returns the address of a relay to FreeSWITCH that puts another command in place of one.
func rewriting(o *office.Office, command, instead string) (address string) {
	return o.Relay(func(client, pbx net.Conn) {
		go io.Copy(client, pbx) //nolint:errcheck // it ends with the connection
		for written := make([]byte, 1<<16); ; {
			n, err := client.Read(written)
			if err != nil {
				return
			}
			_, _ = io.WriteString(pbx, strings.ReplaceAll(string(written[:n]), "api "+command, "api "+instead))
		}
	})
}

func TestTakeoverThatFailsOnFreeSWITCHLeavesTheCallUp(t *testing.T) {
	onlyOnFreeSWITCH(t)
	o := open(t, office.WithoutServer())
	configure(t, o, fmt.Sprintf("freeswitch: {address: %q}", rewriting(o, "uuid_park", "no_uuid_park")))
	o.Start(o.Lab().Server)
	a, b := talk(o, "201", "202")
	a.Key("*14#").HearsSound().StaysUp().Hears("202").Key("5")
	b.Hears("201").ReceivesDigits("*5")
	o.Await("the server says why", func() bool { return logged(o.Lab().Server, "cannot take a call over") == 1 })

	// It is the PBX's as before, so it ends without the server.
	o.Lab().Server.Stop()
	hangUp(b, a)
	o.Start(o.Lab().Server)
}

func TestKeysOfAWatchedCallOutliveTheServer(t *testing.T) {
	onlyOnFreeSWITCH(t)
	o := open(t, office.Settings("timers: {digit: 1m}"))
	a, b := talk(o, "201", "202")
	o.Lab().Server.Kill()
	a.Key("*14#")
	b.ReceivesDigits("*14#")

	// A server that dies in the middle of a code leaves the keys held, until the next.
	o.Start(o.Lab().Server)
	a.Key("*1")
	b.ReceivesDigits("*")
	o.RestartServer()
	time.Sleep(200 * time.Millisecond) // it lets go after saying that it is ready
	a.Key("5")
	b.ReceivesDigits("5")
}

func TestTransferBetweenACarriedAndAWatchedCall(t *testing.T) {
	onlyOnFreeSWITCH(t)
	t.Parallel()
	for name, carriedOne := range map[string]telephony.Number{"first carried": "202", "second carried": "203"} {
		t.Run(name, func(t *testing.T) {
			o := open(t)
			o.Change(func(s *telephony.Subscriber) { s.Carry = telephony.Yes }, carriedOne)
			first, b := talk(o, "201", "202")
			first.Hold()
			second, c := talk(o, "201", "203")
			first.TransferTo(second)
			b.Hears("203").Shows(transferred).Key("*14#").Shows(held).Key("#14#").Hears("203")
			hangUp(c, b)
			o.HangUpAll()

			first, b = talk(o, "201", "202")
			first.Hold()
			second = o.Phone("201").Dial("203")
			c = o.Phone("203").Rings()
			second.KeepsRinging()
			first.TransferTo(second)
			if carriedOne == "203" {
				c.Ends()
				c = o.Phone("203").Rings()
			}
			c.KeepsRinging().Answer().Hears("202")
			hangUp(c, b.Key("*14#").Shows(held).Key("#14#").Hears("203"))
		})
	}
}

// FreeSWITCH would join the party to whoever answers, also after the refusal.
func TestRefusedTransferToARingingCallStopsIt(t *testing.T) {
	onlyOnFreeSWITCH(t)
	t.Parallel()
	for name, carriedOnes := range map[string][]telephony.Number{"watched": nil, "first carried": {"202"}} {
		t.Run(name, func(t *testing.T) {
			o := open(t, twoGroups)
			o.Change(func(s *telephony.Subscriber) { s.Carry = telephony.Yes }, carriedOnes...)
			first, b := talk(o, "201", "202")
			first.Hold()
			second := o.Phone("201").Dial("*01*02#203")
			c := o.Phone("203").Rings()
			first.TransferTo(second.KeepsRinging())
			c.Ends()
			o.Phone("201").Rings().Showing(held).Answer().Hears("202")
			b.Hears("201").NeverHeard("203")
		})
	}
}

func TestCallerKeysCodesAfterA302(t *testing.T) {
	onlyOnFreeSWITCH(t)
	o := open(t)
	call := o.Phone("201").Dial("202")
	o.Phone("202").Rings().Redirect("203")
	answer(o, call, "201", "203")
	call.Key("*14#").Shows(held).Key("#14#").Hears("203")
}

var carrySetting = regexp.MustCompile(`(?m)^(carry|defaults):.*\n`)

func TestReleasedDialplanOnFreeSWITCH(t *testing.T) {
	onlyOnFreeSWITCH(t)
	t.Parallel()
	for name, settings := range map[string]string{"released": "", "half upgraded": "carry: when_needed\n"} {
		t.Run(name, func(t *testing.T) {
			o := open(t, office.WithoutServer())
			today, err := os.ReadFile(o.Lab().ConfigFile())
			if err != nil {
				t.Fatal(err)
			}
			write(t, o.Lab().ConfigFile(), carrySetting.ReplaceAllString(string(today), "")+settings)
			write(t, filepath.Join(o.Lab().Dir(), "freeswitch", "dialplan.xml"), released(t, "freeswitch.xml"))
			askFreeSWITCH(t, o, "reloadxml")
			o.Start(o.Lab().Server)

			a, b := talk(o, "201", "202")
			if settings == "" {
				o.Phone("204").Dial("202").Refused(486, 17)
			}
			c := consult(o, a, "203")
			a.Key("*13#").Shows(transferred)
			b.Hears("203").Transfer("204")
			answer(o, c, "203", "204")
			o.HangUpAll()

			reaches(o.Phone("201").Dial(mobile), o.Trunk()).ShowsNumber("210000200")
			o.Phone("201").Dial("*97").HearsTone(440).Hangup()
			forward(o, "202", "*21*205#")
			reaches(fromOutside(o, customer, "202"), o.Phone("205")).Showing("CHAMADA JÁ REENCAMINHADA")
			o.Idle()

			group := o.Phone("201").Dial("600")
			member := answer(o, group, "201", "203")
			time.Sleep(3 * time.Second) // a loopback would leave after 2 s
			hangUp(member.Hears("201"), group)
		})
	}
}
