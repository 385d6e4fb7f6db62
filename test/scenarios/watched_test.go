package scenarios

import (
	"strings"
	"testing"
	"time"

	"telefonista/internal/settings/config"
	"telefonista/test/office"
)

func takeovers(o *office.Office) int { return logged(o.Lab().Server, `msg="taken over"`) }

func TestEitherPartyKeysACodeInAWatchedCall(t *testing.T) {
	o := open(t, office.Subscribers("number,services\n201,all\n202,all\n203,\n204,\n205,"))
	a, b := talk(o, "201", "202")
	b.Key("*39#").Shows("MCID COM SUCESSO").Key("*15#").Shows(active).Key("*13#").Shows(notTransferred)
	if takeovers(o) != 0 {
		t.Error("a code that moves nobody took the call over")
	}
	b.Key("*14#").Shows(held).Key("#14#").Hears("201")
	a.ReceivesDigits("").Hangup() // not even a first star, as 202 may trace the call

	outside := fromOutside(o, customer, "202")
	b = answer(o, outside, "trunk", "202")
	outside.Key("*14#")
	b.ReceivesDigits("*14#").Key("*14#").Shows(held).Key("#14#").Hears("trunk")
	outside.ReceivesDigits("").Hangup()

	// A member of a ring group, behind a Local channel; and a call that never passed the server.
	for dialled, member := range map[string]string{"600": "203", "*55204": "204"} {
		o.HangUpAll()
		call := o.Phone("201").Dial(dialled)
		ringing := o.Phone(member).Rings().KeepsRinging()
		ringing.Answer().Hears("201").Key("*14#").Shows(held)
		call.DoesNotHear(member)
		ringing.Key("#14#").Hears("201")
		if dialled == "600" {
			o.Phone("204").Rings().Ends()
		}
	}
}

func TestThePBXsOwnKeysComeFirst(t *testing.T) {
	onlyOnAsterisk(t)
	o := open(t, office.PBXFile("features.conf", "[featuremap]\nblindxfer = #\n[applicationmap]\n#include features_telefonista.conf\n"),
		office.Extensions("26"))
	quiet(o, "201")
	a, b := talk(o, "201", "202")
	a.Key("#").StaysUp().StaysUp().Key("26#")
	answer(o, b, "202", "26")
	set(o, "201", "*#26#", "NÃO INCOMODAR ATIVO")

	// Where the PBX has not that key, the same keys are ours.
	direct := o.Phone("201").Dial("*55203")
	answer(o, direct, "201", "203")
	direct.Key("#26#").Shows("FACILIDADE DESATIVADA")
}

func TestTakeoverThatFailsLeavesTheCallUp(t *testing.T) {
	onlyOnAsterisk(t)
	o := open(t, office.PBXFile("manager.conf", ""))
	a, b := talk(o, "201", "202")
	a.Key("*14#").HearsSound().StaysUp().Hears("202")
	b.Hears("201")
	o.Await("the server says why", func() bool { return logged(o.Lab().Server, "cannot take a call over") == 1 })
}

func TestWatchedCallsAreAdopted(t *testing.T) {
	o := open(t, office.WithConsole(), office.Subscribers("number,services\n201,all\n202,all\n203,\n204,\n205,\n206,"))
	a, b := talk(o, "201", "202")
	ended, _ := talk(o, "203", "204")
	awaitPage(t, o, "/api/v1/calls", `"number":"204","state":"talking"`)
	o.Lab().Server.Kill()
	ended.Hangup()
	meanwhile, _ := talk(o, "205", "206")
	o.Start(o.Lab().Server)

	b.Key("*39#").Shows("MCID COM SUCESSO")
	a.Key("*14#").Shows(held).Key("#14#").Hears("202")
	meanwhile.Key("*14#").Shows(held).Key("#14#").Hears("206")
	if calls := fetch(t, o.Lab(), "/api/v1/calls"); strings.Contains(calls, `"204"`) {
		t.Errorf("a call that has ended is on the board: %s", calls)
	}
}

func TestWhatNobodyHasSetStaysThePBXs(t *testing.T) {
	o := open(t, shortGuard, office.Settings("defaults: {call_waiting: ~, call_notices: ~}"))
	a, b := talk(o, "201", "202")
	a.Hold()
	b.NeverShows(held).DoesNotHear("201")
	second := o.Phone("203").Dial("202").NeverShows(waiting)
	o.Phone("202").Rings().Reject(486)
	second.NeverShows("OCUPADO").Refused(486, 17)
	set(o, "203", "*17#", active)
	a.Hangup()
	answer(o, o.Phone("203").Rings().Showing("RECHAMADA 202").Answer(), "203", "202").Hangup()

	// It rings beyond timers.no_reply, and completion is asked for afterwards.
	unanswered := o.Phone("204").Dial("205")
	ringing := o.Phone("205").Rings()
	time.Sleep(time.Second)
	ringing.KeepsRinging()
	unanswered.Hangup()
	set(o, "204", "*18#", active)

	busy, _ := talk(o, "201", "206")
	set(o, "206", "#15#", "FACILIDADE DESATIVADA")
	o.Phone("202").Dial("206").Shows("OCUPADO").Refused(486, 17)
	busy.Hears("206")
}

// With field case 8. The PBX has let the transferor go before the server is asked.
func TestRefusedBlindTransferOfAWatchedCallRingsBack(t *testing.T) {
	o := open(t, office.Subscribers("number,name,barring_fixed\n201,Ana,2\n202,Rui,\n203,,"))
	a, _ := talk(o, "201", "202")
	a.Transfer(foreign)
	o.Phone("201").Rings().Showing(held, "Rui").Answer().Hears("202").Hangup()

	outside := fromOutside(o, customer, "203")
	answer(o, outside, "trunk", "203").Transfer(mobile)
	o.Phone("203").Rings().Answer().Hears("trunk").Hangup()
	o.Trunk().StaysQuiet()
	if office.PBX() != config.Asterisk {
		return // FreeSWITCH has no transfer keys but those that a dialplan binds
	}

	// The PBX's own transfer keys take the same check, and work for whoever is not barred.
	a, b := talk(o, "201", "202")
	a.Key("*91").StaysUp().StaysUp().Key(foreign + "#").Ends()
	o.Phone("201").Rings().Answer().Hears("202").Hangup()
	b.Ends()

	a, _ = talk(o, "203", "202")
	a.Key("*91").StaysUp().StaysUp().Key(foreign + "#")
	o.Trunk().Rings().For(foreign)
}
