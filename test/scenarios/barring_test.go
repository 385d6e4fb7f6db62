package scenarios

import (
	"os"
	"regexp"
	"testing"

	"telefonista/internal/lab/softphone"
	"telefonista/internal/speech/notice"
	"telefonista/test/office"
)

func TestOutgoingBarring(t *testing.T) {
	o := open(t, wholeAnnouncements, office.Subscribers(`
		number,pin,barring_fixed
		201,7391,3`))
	set(o, "201", "*34*73912#", "BARRAMENTO ATIVO")
	set(o, "201", "*#34#", "BARRAMENTO ATIVO *2*3*")
	barred(o.Phone("201").Dial(foreign).Says(recordings("barred-outgoing")...))
	reaches(o.Phone("201").Dial(mobile), o.Trunk()).For(mobile)

	reaches(o.Phone("201").Dial("*33*7391#"+foreign), o.Trunk()).For(foreign)
	o.Phone("201").Dial("*33*0000#"+foreign).Shows("FACILIDADE REJEITADA").Refused(0, 21)
	barred(o.Phone("201").Dial("*33*7391#" + premium))
	reaches(o.Phone("201").Dial("*33*0000#112"), o.Trunk()).For("112")

	set(o, "201", "#34*7391#", "BARRAMENTO CANCELADO")
	reaches(o.Phone("201").Dial("+442079460000"), o.Trunk()).For("+442079460000")
	o.Trunk().StaysQuiet()

	logged, err := os.ReadFile(o.Lab().Server.LogFile())
	if pin := regexp.MustCompile(`\b7391`); err != nil || pin.Match(logged) || pin.MatchString(o.Run("records")+o.Run("export")) {
		t.Errorf("the PIN shows in the log, the records or the export (error %v)", err)
	}
}

func TestBarredClassInEverySpelling(t *testing.T) {
	o := open(t)
	set(o, "202", "*34*12341#", "BARRAMENTO ATIVO")
	for _, number := range []string{mobile, "+351" + mobile, "00351" + mobile, "0" + mobile, "1020" + foreign, "9-1-2345678"} {
		barred(o.Phone("202").Dial(number))
	}
	o.Trunk().StaysQuiet()
	reaches(o.Phone("202").Dial("112"), o.Trunk()).For("112")
	reaches(o.Phone("202").Dial("203"), o.Phone("203"))
}

func TestPINRules(t *testing.T) {
	o := open(t)
	set(o, "202", "*34*12#", "FACILIDADE REJEITADA")
	set(o, "202", "*03*1234*4321*4321#", "FACILIDADE ACEITE")
	set(o, "202", "*34*43211#", "BARRAMENTO ATIVO")
	for range 5 {
		set(o, "202", "#34*1234#", "FACILIDADE REJEITADA")
	}
	set(o, "202", "#34*4321#", "FACILIDADE REJEITADA")
	barred(o.Phone("202").Dial(mobile))
}

func TestIncomingBarring(t *testing.T) {
	o := open(t)
	set(o, "202", "*35*12342#", "BARRAMENTO ATIVO")
	fromOutside(o, customer, "202").Refused(0, 21)
	reaches(o.Phone("201").Dial("202"), o.Phone("202"))

	set(o, "202", "*35*12343#", "BARRAMENTO ATIVO")
	forward(o, "203", "*21*202#")
	barred(o.Phone("201").Dial("203"))

	set(o, "202", "#35*1234#", "BARRAMENTO CANCELADO")
	reaches(fromOutside(o, customer, "202"), o.Phone("202"))
}

func TestAnonymousCallRejection(t *testing.T) {
	o := open(t, office.Settings("trunks: {trunk: {anonymous: [privado]}}"))
	set(o, "202", "*36#", "FACILIDADE ATIVA")
	set(o, "202", "*#36#", "FACILIDADE ATIVA")
	for _, withheld := range [][]softphone.DialOption{
		{office.Asserting(customer), softphone.WithHeader("Privacy", "id")},
		{softphone.From(customer), softphone.WithHeader("Privacy", "header;critical")},
		{softphone.WithHeader("Remote-Party-ID", "<sip:"+customer+"@carrier.example>;privacy=full")},
		{softphone.From("anonymous")},
		{softphone.From("privado")},
	} {
		o.Trunk().Dial("202", withheld...).Gets(183).Refused(0, 24)
	}
	o.Phone("201").Dial("#31#202").Shows("CHAMADA NÃO ESTABELECIDA").Refused(0, 24)
	o.Phone("201").Dial("202", softphone.WithHeader("Privacy", "id")).Refused(0, 24)
	for _, from := range []string{"unavailable", "restricted", customer} {
		reaches(o.Trunk().Dial("202", softphone.From(from)), o.Phone("202"))
	}
	set(o, "202", "#36#", "FACILIDADE DESATIVADA")
	set(o, "202", "*#36#", "INATIVO")
}

func TestWithheldNumberReachesNoPhone(t *testing.T) {
	o := open(t)
	call := o.Phone("201").Dial("#31#202")
	far := answer(o, call, "201", "202").Showing("ANÓNIMO")
	conceals(t, far, "201", "Conceição")
	call.Hold().Resume().Hears("202").Hangup()

	call = fromOutside(o, customer, "203", softphone.WithHeader("Privacy", "id"))
	conceals(t, answer(o, call, "trunk", "203"), customer)

	reaches(o.Phone("201").Dial("#31#"+mobile), o.Trunk()).HasHeader("Privacy", "id")
}

func TestClosedUserGroups(t *testing.T) {
	o := open(t, wholeAnnouncements, office.Subscribers(`
		number,cug,cug_preferential,cug_access
		201,01=sales 02=board,01,
		202,07=sales,07,outgoing incoming
		203,03=board,03,
		204,,,`))
	refused := func(caller, dialled string, why notice.Prompt, cause softphone.Cause) {
		o.Phone(caller).Dial(dialled).Shows("CHAMADA NÃO ESTABELECIDA").Says(recordings(why)...).Refused(0, cause)
	}
	reaches(o.Phone("201").Dial("202"), o.Phone("202")).Showing("*01*07#")
	reaches(o.Phone("201").Dial("*01*02#203"), o.Phone("203")).Showing("*01*03#")
	reaches(o.Phone("202").Dial("*01*0#"+mobile), o.Trunk())
	reaches(o.Phone("204").Dial("202"), o.Phone("202")).NeverShows("*01*")

	refused("204", "*01*01#202", "cug-caller-not-member", 87)
	refused("201", "*01*09#202", "cug-unknown", 29)
	refused("201", "204", "cug-callee-not-member", 87)
	refused("204", "201", "cug-callee-member", 29)

	forward(o, "202", "*21*204#")
	refused("201", "202", "cug-callee-not-member", 87)
	o.Phone("204").StaysQuiet()
}
