package scenarios

import (
	"testing"
	"time"

	"telefonista/test/office"
)

func TestCallWaitingOnOneLine(t *testing.T) {
	o := open(t, office.Settings("timers: {waiting_tone: 1s}"))
	set(o, "202", "*#15#", "FACILIDADE NÃO ATIVA")
	set(o, "202", "*15#", "FACILIDADE ATIVA")
	a, b := talk(o, "201", "202")
	o.Phone("202").WithoutAutoRing()

	c := o.Phone("203").Dial("202")
	o.Phone("202").Rings().Reject(486)
	c.Shows(waiting).Gets(180).KeepsRinging()
	b.Shows(waiting).HearsTone(toneHertz).Hears("201")
	time.Sleep(500 * time.Millisecond)
	b.HearsTone(toneHertz)
	if a.Audio(time.Time{}).Has(toneHertz) {
		t.Error("the other party heard the waiting tone")
	}

	b.Key("*14#").Hears("203").DoesNotHear("201")
	c.IsAnswered().Hears("202")
	a.Shows(held).DoesNotHear("202", "203")
	b.Key("#14#").Hears("201").Key("#15#").Shows("FACILIDADE DESATIVADA")
}

func TestCallWaitingOnTwoLines(t *testing.T) {
	o := open(t)
	set(o, "202", "*15#", "FACILIDADE ATIVA")
	a, b := talk(o, "201", "202")
	for range 10 { // the refusal may overtake the ringing in the PBX
		c := o.Phone("203").Dial("202")
		o.Phone("202").Rings().Reject(486) // after ringing, so the subscriber's own refusal
		c.Refused(486, 17)
	}

	c := o.Phone("203").Dial("202").Shows(waiting)
	b.Hold()
	answer(o, c, "203", "202")
	a.Shows(held).DoesNotHear("202", "203")
}

func TestHangingUpRingsTheWaitingCall(t *testing.T) {
	o := open(t)
	set(o, "202", "*15#", "FACILIDADE ATIVA")
	a, b := talk(o, "201", "202")
	o.Phone("202").WithoutAutoRing()
	c := fromOutside(o, customer, "202")
	o.Phone("202").Rings().Reject(486)
	b.Shows(waiting)
	a.Hangup()
	b.Ends()
	answer(o, c, "trunk", "202")
}

// Field case 10.
func TestWaitingOrBusy(t *testing.T) {
	o := open(t)
	busy := func() { o.Phone("204").Dial("202").Refused(486, 17) }
	waits := func() *office.Call {
		call := o.Phone("203").Dial("202").Shows(waiting)
		o.Phone("202").Rings()
		return call
	}
	_, b := talk(o, "201", "202")
	busy()
	b.Key("*15#").Shows("FACILIDADE ATIVA")
	first := waits()
	busy() // one waits already
	first.Hangup()

	b.Key("*14#").Shows(held)
	waits() // one call, held
	b.Key("*14#").Hears("203")
	busy() // two calls
}

func TestDeflectionByKeypad(t *testing.T) {
	o := open(t, office.Subscribers(`
		number,barring_fixed
		201,
		202,2
		203,
		204,
		205,`))
	call := o.Phone("201").Dial("202")
	ringing := o.Phone("202").Rings()
	set(o, "202", "*12*"+foreign+"#", rejected)
	set(o, "202", "*12*203#", "FACILIDADE ACEITE")
	ringing.Ends()
	answer(o, call, "201", "203").Showing("CHAMADA JÁ REENCAMINHADA")
	call.Shows("CHAMADA REENCAMINHADA").Hangup()
	o.Idle()

	set(o, "202", "*15#", "FACILIDADE ATIVA")
	_, b := talk(o, "201", "202")
	call = o.Phone("204").Dial("202").Shows(waiting)
	o.Phone("205").WithoutAutoRing()
	b.Key("*12*205#")
	o.Phone("205").Rings().Reject(486)
	b.Shows(rejected)
	call.KeepsRinging()
	b.Key("*12*203#").Shows("FACILIDADE ACEITE").Hears("201")
	answer(o, call, "204", "203")
	o.Trunk().StaysQuiet()
}
