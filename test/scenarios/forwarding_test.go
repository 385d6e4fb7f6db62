package scenarios

import (
	"testing"

	"telefonista/internal/lab/softphone"
	"telefonista/internal/settings/config"
	"telefonista/test/office"
)

func TestForwardingUnconditional(t *testing.T) {
	o := open(t, wholeAnnouncements)
	o.Phone("202").Dial("*21*203#").Shows("FACILIDADE ACEITE").Says(recordings("forwarding-on")...).EndsWith(16)

	o.Lab().Redis.Stop()
	o.Start(o.Lab().Redis)
	o.RestartServer()

	call := o.Phone("201").Dial("202").Shows("CHAMADA REENCAMINHADA")
	far := o.Phone("203").Rings().Showing("CHAMADA JÁ REENCAMINHADA").ShowsNumber("201").
		HasHeader("Diversion", "sip:202@", "reason=unconditional", "counter=1").Answer()
	call.Hears("203").Shows("Inês")
	far.Hears("201").Shows("Conceição").Hangup()
	o.Phone("202").StaysQuiet()

	o.Phone("202").Dial("*#21#").Shows("R. ATIVO *203*").Says(recordings("forwarding-on", "number-2", "number-0", "number-3")...).Ends()
	set(o, "202", "#21#", "FACILIDADE DESATIVADA")
	reaches(o.Phone("201").Dial("202"), o.Phone("202"))
	forward(o, "202", "*21#")
	reaches(o.Phone("201").Dial("202"), o.Phone("203"))
}

func TestThreeSpellingsOfACode(t *testing.T) {
	o := open(t)
	for phone, code := range map[string]string{"202": "*21*203#", "204": "*21*203%23", "205": "*21*203"} {
		forward(o, phone, code)
		reaches(o.Phone("201").Dial(phone), o.Phone("203"))
	}
}

func TestForwardingOnBusy(t *testing.T) {
	o := open(t)
	forward(o, "202", "*67*203#")
	for _, status := range []softphone.Status{486, 600} {
		call := o.Phone("201").Dial("202")
		o.Phone("202").Rings().Reject(status)
		reaches(call, o.Phone("203")).HasHeader("Diversion", "reason=user-busy")
	}
	talk(o, "202", "204")
	reaches(o.Phone("201").Dial("202"), o.Phone("203"))
	o.Phone("202").StaysQuiet()
}

func TestForwardingOnNoReply(t *testing.T) {
	o := open(t)
	forward(o, "202", "*61*203#")
	target := o.Phone("203").WithoutAutoRing()
	call := o.Phone("201").Dial("202")
	first := o.Phone("202").Rings()
	second := target.Rings().HasHeader("Diversion", "reason=no-answer")
	first.KeepsRinging()
	second.Ring()
	first.Ends()
	call.Shows("CHAMADA REENCAMINHADA")
	second.Answer().Hears("201").Hangup()
	call.Ends()

	call = o.Phone("201").Dial("202")
	first = o.Phone("202").Rings()
	target.Rings().Reject(486)
	first.KeepsRinging().Answer().Hears("201")
	call.NeverShows("REENCAMINHADA")
}

func TestForwardingWhenUnreachable(t *testing.T) {
	o := open(t)
	forward(o, "202", "*62*203#")
	o.Phone("202").Unregister()
	o.Phone("204").Unregister()
	reaches(o.Phone("201").Dial("202"), o.Phone("203")).HasHeader("Diversion", "reason=unavailable")
	o.Phone("201").Dial("204").Refused(0, 20)
}

func TestSelectiveForwarding(t *testing.T) {
	o := open(t, office.Subscribers(`
		number,screening
		201,
		202,1=only:201|+35122*:203 2=except:201:204
		203,
		204,`))
	set(o, "202", "*80*3#", "FACILIDADE REJEITADA")
	forward(o, "202", "*80*1#")
	set(o, "202", "*#80#", "R. ATIVO *1*")
	reaches(fromOutside(o, customer, "202"), o.Phone("203"))
	reaches(fromOutside(o, mobile, "202"), o.Phone("202"))
	set(o, "202", "#80#", "FACILIDADE DESATIVADA")

	forward(o, "202", "*81*1#")
	call := o.Phone("201").Dial("202")
	o.Phone("202").Rings()
	reaches(call, o.Phone("203"))

	forward(o, "202", "*82*2#")
	call = fromOutside(o, mobile, "202")
	o.Phone("202").Rings().Reject(486)
	reaches(call, o.Phone("204"))
}

func TestForwardingPerBasicService(t *testing.T) {
	o := open(t, office.Subscribers(`
		number,fax_line
		201,
		202,
		203,
		204,
		205,yes`))
	forward(o, "202", "*21*203*2#")
	forward(o, "202", "*21*204*3#")
	reaches(o.Phone("201").Dial("202"), o.Phone("202"))
	reaches(o.Phone("201").Dial("202", softphone.WithVideo()), o.Phone("203"))
	reaches(o.Phone("205").Dial("202"), o.Phone("204"))
}

func TestAttendantSetsForwarding(t *testing.T) {
	o := open(t)
	set(o, "204", "*21*203**202#", "FACILIDADE REJEITADA")
	forward(o, "201", "*21*203**202#")
	set(o, "201", "*#21**202#", "R. ATIVO *203*")
	reaches(o.Phone("204").Dial("202"), o.Phone("203"))
	set(o, "201", "#21**202#", "FACILIDADE DESATIVADA")
	set(o, "202", "*#21#", "R. INATIVO")
}

func TestDiversionOptions(t *testing.T) {
	o := open(t, office.Subscribers(`
		number,name,tell_caller,diversion_hide_number,diversion_notify
		201,Conceição,,,
		202,João,no,yes,yes
		203,Inês,,,
		204,Gonçalo,number,,`))
	forward(o, "202", "*21*203#")
	call := o.Phone("201").Dial("202").NeverShows("REENCAMINHADA").NeverShows("203").NeverShows("Inês")
	far := answer(o, call, "201", "203").HasHeader("Diversion", "privacy=full")
	conceals(t, far, "202")
	o.Phone("202").ReceivesMessage("201")
	far.Hangup()

	forward(o, "204", "*21*203#")
	o.Phone("201").Dial("204").Shows("CHAMADA REENCAMINHADA", "203")
}

func TestForwardingLoops(t *testing.T) {
	o := open(t, office.Settings("forwarding: {group_calls: true}"))
	forward(o, "202", "*21*203#")
	forward(o, "203", "*21*202#")
	o.Phone("201").Dial("202").Refused(0, 25)

	// 600 is the PBX's ring group of 203, 204 and 205.
	forward(o, "202", "*21*600#")
	forward(o, "204", "*21*600#")
	forward(o, "205", "*21*202#")
	o.Phone("201").Dial("202").Refused(0, 0)
	o.Idle()
}

func TestDiversionsAreCountedAcrossNetworks(t *testing.T) {
	o := open(t)
	forward(o, "202", "*21*203#")
	diverted := func(count string) softphone.DialOption {
		return softphone.WithHeader("Diversion", "<sip:211111111@carrier.example>;reason=user-busy;counter="+count)
	}
	reaches(fromOutside(o, customer, "202", diverted("4")), o.Phone("203")).HasHeader("Diversion", "sip:202@", "sip:211111111@", "counter=4")
	fromOutside(o, customer, "202", diverted("5")).Refused(0, 25)
	history := softphone.WithHeader("History-Info", "<sip:1@x>;index=1,<sip:2@x;cause=302>;index=1.1,<sip:3@x;cause=302>;index=1.1.1,"+
		"<sip:4@x;cause=486>;index=1.1.1.1,<sip:5@x;cause=302>;index=1.1.1.1.1,<sip:202@x;cause=302>;index=1.1.1.1.1.1")
	fromOutside(o, customer, "202", history).Refused(0, 25)
}

func TestForwardingToAMobile(t *testing.T) {
	for present, shown := range map[string]string{"caller": customer, "subscriber": "210000202"} {
		t.Run(present, func(t *testing.T) {
			o := open(t, office.Settings("forwarding: {present: "+present+"}"), office.Subscribers(`
				number,public_number
				201,
				202,210000202`))
			forward(o, "202", "*21*"+mobile+"#")
			call := fromOutside(o, customer, "202")
			far := o.Trunk().Rings().For(mobile).ShowsNumber(shown).HasHeader("Diversion", "sip:210000202@", "reason=unconditional", "counter=1")
			far.Answer().Hears("trunk")
			call.Hears("trunk")
			namesNobody(t, far, "202")
			namesNobody(t, reaches(o.Phone("201").Dial("202"), o.Trunk()), "201", "202")
		})
	}
}

func TestDeflectionBy302(t *testing.T) {
	t.Parallel()
	t.Run("ordinary", func(t *testing.T) { deflectsBy302(open(t), office.PBX() == config.Asterisk) })
	t.Run("carried", func(t *testing.T) { deflectsBy302(open(t, carried), false) })
}

func deflectsBy302(o *office.Office, byDial bool) {
	call := o.Phone("201").Dial("202")
	o.Phone("202").Rings().Redirect("203")
	answer(o, call, "201", "203").Showing("CHAMADA JÁ REENCAMINHADA").HasHeader("Diversion", "sip:202@", "reason=deflection").Hangup()
	call.Shows("CHAMADA REENCAMINHADA").Ends()

	set(o, "202", "*34*12342#", "BARRAMENTO ATIVO")
	for _, target := range []string{foreign, "*21*203%23", "PJSIP/trunk"} {
		call = o.Phone("201").Dial("202")
		o.Phone("202").Rings().Redirect(target)
		call.Refused(0, 21)
	}
	if byDial {
		o.Trunk().Rings().Ends() // Dial() calls a target that names a channel before anybody is asked
	}
	o.Trunk().StaysQuiet()
}

// Asterisk may fail to report a 302 that comes on the heels of a 180.
func TestDeflectionRightAfterRinging(t *testing.T) {
	o := open(t)
	for range 30 {
		call := o.Phone("201").Dial("202")
		o.Phone("202").Rings().Redirect("203")
		reaches(call, o.Phone("203"))
	}
}
