package scenarios

import (
	"testing"
	"time"

	"telefonista/internal/settings/config"
	"telefonista/internal/speech/notice"
	"telefonista/test/office"
)

const (
	held     = "CHAMADA SUSPENSA"
	waiting  = "CHAMADA EM ESPERA"
	rejected = "FACILIDADE REJEITADA"
	// toneHertz is the pitch of dial, ringing and waiting tones.
	toneHertz = 425
)

// consult has 201 hold a call from the keypad, and call a second party on the same line.
func consult(o *office.Office, call *office.Call, callee string) *office.Call {
	return answer(o, call.Key("*14#").Shows(held).Key(callee+"#"), "201", callee)
}

func TestHoldFromTheKeypad(t *testing.T) {
	o := open(t, wholeAnnouncements)
	a, b := talk(o, "201", "202")
	a.Key("#14#").Shows("FACILIDADE NÃO EXECUTADA").Says(spoken(notice.NotExecuted)...).Hears("202")

	a.Key("*14#").Shows(held).Says(spoken(notice.CallHeld)...).HearsTone(toneHertz).DoesNotHear("202")
	b.Shows(held).Says(spoken(notice.CallHeld)...).HearsSound().DoesNotHear("201")
	a.Key("*14#").Shows("FACILIDADE NÃO EXECUTADA")
	a.Key("#14#").Hears("202").Shows("João")
	b.Hears("201")

	c := consult(o, a, "203")
	b.DoesNotHear("201", "203")
	a.Key("*14#").Shows("FACILIDADE NÃO EXECUTADA").Hears("203")
	a.Key("#14#").Hears("202").DoesNotHear("203")
	c.Shows(held).DoesNotHear("201", "202")
	b.Hangup()
	a.Shows(held).Key("#14#").Hears("203")
}

func TestHoldOnTwoLines(t *testing.T) {
	o := open(t)
	first, b := talk(o, "201", "202")
	first.Hold()
	b.Shows(held).DoesNotHear("201").HearsSound()
	second, c := talk(o, "201", "203")

	second.Key("#14#").Hears("202").DoesNotHear("203")
	c.Shows(held).DoesNotHear("201").HearsSound()
	b.Hears("201")
	second.Hangup()
	b.Ends()
	first.Resume().Hears("203")
	c.Hears("201")
}

func TestCodesThatNeedACall(t *testing.T) {
	o := open(t)
	for _, code := range []string{"*14#", "#14#", "*13#", "*71#", "#71#", "*22*1#", "*39#", "*12*203#"} {
		set(o, "201", code, rejected)
	}
}

func TestSecondCallThatFails(t *testing.T) {
	o := open(t)
	a, b := talk(o, "201", "202")
	a.Key("*14#203#")
	o.Phone("203").Rings().Reject(486)
	a.Shows("OCUPADO").Key("204#")
	c := o.Phone("204").Rings()
	a.HearsTone(toneHertz).Key("#14#").Hears("202")
	c.Ends()
	b.Hears("201")
}

func TestHangingUpOnAHeldCallRingsBack(t *testing.T) {
	o := open(t, office.Settings("timers: {ring_back: 2s}"))
	a, b := talk(o, "201", "202")
	a.Key("*14#").Shows(held).Hangup()
	a = o.Phone("201").Rings().Showing(held, "João").Answer().Hears("202")
	b.Hears("201")

	a.Key("*14#").Shows(held).Hangup()
	o.Phone("201").Rings().Ends()
	b.Shows("NÃO ATENDE").Ends()
}

func TestEndingALineThatThePhoneHoldsEndsItsCall(t *testing.T) {
	o := open(t)
	a, b := talk(o, "201", "202")
	a.Hold()
	b.Shows(held)
	a.Hangup()
	b.Ends()
	o.Phone("201").StaysQuiet()
}

// Field case 9.
func TestDigitsReachAVoiceMenuOnceAndInOrder(t *testing.T) {
	keysReachAMenu(open(t, patientWithKeys, carried), "*")
}

// FreeSWITCH passes a watched call's next INFO on one frame later, unless the
// server has stopped it by then. So there this test has the machine to itself.
func TestDigitsOfAWatchedCallReachAVoiceMenuOnceAndInOrder(t *testing.T) {
	if office.PBX() != config.FreeSWITCH {
		t.Parallel()
	}
	keysReachAMenu(office.Open(t, brisk, patientWithKeys), firstStar())
}

var patientWithKeys = office.Settings("timers: {digit: 700ms}")

func keysReachAMenu(o *office.Office, ofACode string) {
	a := o.Phone("201").Dial(customer)
	bank := answer(o, a, "201", "trunk")
	for _, keys := range []string{"*", "#", "1234#", "*1", "5550", "*99#", "#14"} {
		a.Key(keys)
		bank.ReceivesDigits(keys)
		time.Sleep(300 * time.Millisecond) // with the above, longer than timers.digit
	}
	a.Key("*#1234#")
	bank.ReceivesDigits("*#1234#")
	a.KeyByInfo("7890#")
	bank.ReceivesDigits("7890#")
	bank.Key("*14#*21*203#")
	a.ReceivesDigits("*14#*21*203#").Hears("trunk").NeverShows("FACILIDADE")

	a.KeyByInfo("*14#").Shows(held)
	bank.ReceivesDigits(ofACode)
}

func TestSettingsKeyedInACall(t *testing.T) {
	o := open(t)
	a, b := talk(o, "201", "202")
	a.Key("*21*203#").Shows("FACILIDADE ACEITE").Key("*34*12341#").Shows(rejected).Key("*14*5#").Shows("ENTRADA INCORRETA").Hears("202")
	b.ReceivesDigits(firstStar() + "**").NeverShows("FACILIDADE")
	reaches(o.Phone("204").Dial("201"), o.Phone("203"))
}

// Asterisk's second reports of a key are told by their timing, so this test
// and the next do not share the machine with other offices.
func TestKeysFromAQuickDialler(t *testing.T) {
	o := office.Open(t, carried)
	a := o.Phone("201").Dial(customer)
	bank := answer(o, a, "201", "trunk")
	for _, keys := range []string{"1234567890#", "8264#"} {
		a.KeyFast(keys)
		bank.ReceivesDigits(keys)
	}
	a.KeyFast("*21*203#").Shows("FACILIDADE ACEITE").KeyFast("*#21#").Shows("R. ATIVO *203*")
}

func TestRepeatedKeysAreNoEcho(t *testing.T) {
	o := office.Open(t, carried)
	a := o.Phone("201").Dial(customer)
	bank := answer(o, a, "201", "trunk")
	a.Key("5555500011")
	bank.ReceivesDigits("5555500011")
	a.KeyByInfo("7777722")
	bank.ReceivesDigits("7777722")
	a.KeyFast("3300444")
	bank.ReceivesDigits("3300444")
}
