package scenarios

import (
	"testing"

	"telefonista/internal/telephony"
	"telefonista/test/office"
)

// Keypad standard, 11.3.1, and EN 301 001-1, 5.1.
func TestBarringControlWaitsForAPINAndAnIdleLine(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Subscribers("number\n201\n202"))
		set(o, "201", "*34*56782#", "BARRAMENTO NÃO ATIVO")
		set(o, "201", "*03**5678*5678#", "FACILIDADE ACEITE")
		near, far := talk(o, "201", "202")
		near.Hold()
		set(o, "201", "*34*56782#", rejected)
		set(o, "201", "*#34#", "BARRAMENTO NÃO ATIVO")
		near.Hangup()
		far.Ends()
		o.Idle()
		set(o, "201", "*34*56782#", "BARRAMENTO ATIVO")
	})
}

// Keypad standard, 3.3.3.3.
func TestASubscriberIsToldThatTheir302Failed(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Subscribers("number,barring_fixed\n201,\n202,2"))
		call := o.Phone("201").Dial("202")
		o.Phone("202").Rings().Redirect(mobile)
		reaches(call, o.Trunk())
		o.Phone("202").ReceivesNoMessage()

		call = o.Phone("201").Dial("202")
		o.Phone("202").Rings().Redirect(foreign)
		o.Phone("202").ReceivesMessage(rejected)
		call.Ends()
	})
}

// ETS 300 363, 6.2.2.2.
func TestAnOverriddenCallIsNotReportedAsRejected(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, wholeAnnouncements, office.Settings("timers: {consultation: 4s}"), office.Subscribers(`
			number,dndo_level,dnd_notify
			201,2,
			202,,yes`))
		o.Change(func(s *telephony.Subscriber) { s.DoNotDisturb.Voice.Active = true }, "202")
		call := o.Phone("201").Dial("202").Shows("NÃO INCOMODAR").HearsSound().Key("*27#")
		reaches(call, o.Phone("202"))
		o.Phone("202").ReceivesNoMessage()

		undisturbed(o.Phone("201").Dial("202"))
		o.Phone("202").ReceivesMessage("NÃO INCOMODAR: CHAMADA REJEITADA DE 201 (VOZ)")
	})
}

// ETS 300 363, 7.2.2.2. FastAGI does not see whether a phone rang.
func TestAnOverrideHoldsThroughA302BeforeRinging(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Subscribers(overriders))
		quiet(o, "202")
		redirector := o.Phone("206").WithoutAutoRing()
		call := o.Phone("201").Dial("*27#206")
		redirector.Rings().Redirect("202")
		reaches(call, o.Phone("202"))

		call = o.Phone("201").Dial("*27#206")
		ringing := redirector.Rings().Ring()
		call.Gets(180)
		ringing.Redirect("202")
		call.Ends()
		o.Phone("202").StaysQuiet()
	}, "AGI")
}

// ETS 300 363, 7.3.11.
func TestCompletionDoesNotInheritAnOverride(t *testing.T) {
	o := open(t, office.Subscribers(overriders))
	talk(o, "202", "206")
	set(o, "202", "#15#", "FACILIDADE DESATIVADA")
	o.Phone("201").Dial("*27#202").Refused(486, 17)
	set(o, "201", "*17#", active)
	set(o, "201", "#17#", "ENTRADA APAGADA DA LISTA DE ESPERA")

	quiet(o, "202")
	o.Phone("201").Dial("*27#202").Shows("OCUPADO").Refused(486, 17) // past do not disturb
	set(o, "201", "*17#", "FACILIDADE NÃO ATIVA")
}

// Keypad standard, 13.3.2.2.1 a).
func TestDroppingOnePartyOfThree(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode)
		first, b := talk(o, "201", "202")
		first.Hold()
		second, c := talk(o, "201", "203")
		second.Key("*71#").Shows(threeParty)
		b.Shows(threeParty)
		second.Hangup()
		c.Ends()
		b.Shows(held)
		first.Resume()
		b.Shows(conferenceEnded).Hears("201")

		first.Hold()
		second, c = talk(o, "201", "203")
		second.Key("*71#").Shows(threeParty)
		first.Hangup()
		b.Ends()
		c.Shows(conferenceEnded).Hears("201")
	}, "AGI")
}

// Keypad standard, 12.3.3.2.
func TestAMaliciousCallerHearsNoKey(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Subscribers("number,services\n201,default mcid"))
		call := fromOutside(o, customer, "201")
		answer(o, call, "trunk", "201").Key("*39#").Shows("MCID COM SUCESSO").Key("5")
		call.ReceivesDigits("5")
	}, "AGI")
}

// Keypad standard, 6.2.1.
func TestCallWaitingOnByDefault(t *testing.T) {
	o := open(t, office.Settings("defaults: {call_waiting: yes}"))
	talk(o, "202", "203")
	o.Phone("201").Dial("202").Shows(waiting).Hangup()
	set(o, "202", "#15#", "FACILIDADE DESATIVADA")
	o.Phone("201").Dial("202").Refused(486, 17)
}

// Field case 44.
func TestBlockingTheStartOfANumber(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode)
		reaches(fromOutside(o, "217650098", "202"), o.Phone("202"))
		set(o, "202", "*32*2176500#", "FACILIDADE ACEITE")
		set(o, "202", "*32*5555555#", rejected)
		fromOutside(o, "+351217650098", "202").Refused(0, 21)
		reaches(fromOutside(o, "217650198", "202"), o.Phone("202"))
	})
}

func TestAPhoneWhoseHashSends(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Settings("keypad: {star_spelling: yes}"))
		forward(o, "202", "*21*203")
		set(o, "202", "**21", "R. ATIVO *203*")
		set(o, "202", "***21", "FACILIDADE DESATIVADA")
		reaches(o.Phone("201").Dial("***31**202"), o.Phone("202")).NeverShows("201")
		set(o, "201", "*34*12342", "BARRAMENTO ATIVO")
		barred(o.Phone("201").Dial(foreign))
		reaches(o.Phone("201").Dial("*33*1234**"+foreign), o.Trunk())
	})
}
