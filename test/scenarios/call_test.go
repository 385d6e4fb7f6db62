package scenarios

import (
	"strings"
	"testing"

	"telefonista/internal/lab/softphone"
	"telefonista/internal/speech/notice"
	"telefonista/internal/speech/prompts"
	"telefonista/test/office"
)

func TestCallRingsEveryPhoneOfTheSubscriber(t *testing.T) {
	o := open(t, office.Subscribers(`
		number,name,phones
		201,Conceição,
		202,João,202 desk`))
	second := o.Phone("202").AnotherDevice("laptop")
	call := o.Phone("201").Dial("202").Gets(180).Shows("João")
	first, desk := o.Phone("202").Rings().Showing("Conceição").ShowsNumber("201"), o.Phone("desk").Rings()
	taken := second.Rings().Answer().Hears("201")
	first.Ends()
	desk.Ends()
	call.Hears("laptop")
	taken.Hangup()
	call.Ends()
}

func TestCausesComeBackFromTheTrunk(t *testing.T) {
	o := open(t, carried)
	for status, cause := range map[softphone.Status]softphone.Cause{486: 17, 404: 1, 433: 24} {
		call := o.Phone("201").Dial(mobile)
		o.Trunk().Rings().For(mobile).Reject(status)
		call.Refused(0, cause)
	}
}

func TestCallersNames(t *testing.T) {
	o := open(t)
	forward(o, "203", "*21*204#")
	named := func(name string) []softphone.DialOption {
		return []softphone.DialOption{softphone.From(customer), softphone.Named(name)}
	}
	reaches(o.Trunk().Dial("202", named("Conceição")...), o.Phone("202")).Showing("Conceição")
	reaches(o.Trunk().Dial("203", named("Conceição")...), o.Phone("204")).Showing("CHAMADA JÁ REENCAMINHADA", "Conceição")
	for _, name := range []string{"Concei\xe7\xe3o", "${SHELL(id)},x;y<1>"} {
		call := o.Trunk().Dial("202", named(name)...)
		answer(o, call, "trunk", "202").ShowsNumber(customer).Showing(name[1:6]).Hangup()
		call.Ends()
	}
}

func TestAWithheldNumberSurvivesEveryJoin(t *testing.T) {
	o := open(t)
	a := o.Phone("201").Dial("#31#202")
	b := answer(o, a, "201", "202")
	c := answer(o, b.Key("*14#203#"), "202", "203")
	b.Key("*71#").Hears("201", "203").Key("#71#").DoesNotHear("201").Key("*13#").Ends()
	c.Hears("201").Hold()
	a.DoesNotHear("203").HearsSound() // music, so the hold has taken effect
	c.Resume().Hears("201").Transfer("204")
	d := answer(o, a, "201", "204")
	for _, call := range []*office.Call{b, c, d} {
		conceals(t, call, "201", "Conceição")
	}
}

func TestThePBXKeepsItsOwnCodesAndExtensions(t *testing.T) {
	o := open(t, office.Extensions("207"))
	o.Phone("201").Dial("*97").HearsTone(440).Hangup()
	near, _ := talk(o, "201", "207")
	near.Hangup()
	reaches(o.Phone("207").Dial("202"), o.Phone("202")).ShowsNumber("207")
	o.Phone("207").Dial("*21*203#").Refused(0, 21)
}

func TestPhoneInACallOfThePBXsOwnIsBusy(t *testing.T) {
	o := open(t)
	voicemail := o.Phone("202").Dial("*97").HearsTone(440)
	o.Phone("201").Dial("202").Refused(486, 17)
	voicemail.Hangup()
	o.Idle()
	reaches(o.Phone("201").Dial("202"), o.Phone("202"))
}

func TestBadInput(t *testing.T) {
	o := open(t)
	for _, dialled := range []string{"*99#", "*21*abc#", "*21*203*9#", "#31#"} {
		o.Phone("202").Dial(dialled).Shows("ENTRADA INCORRETA").IsAnswered().Ends()
	}
	o.Phone("202").Dial("*21*"+strings.Repeat("2", 130)+"#").Shows("ENTRADA INCORRETA").Refused(0, 28)
	set(o, "202", "*#21#", "R. INATIVO")
	o.Trunk().StaysQuiet()
}

func TestForgedCallerIDControlsNothing(t *testing.T) {
	o := open(t)
	o.Trunk().Dial("*21*"+mobile+"#", softphone.From("202"), office.Asserting("202")).Refused(0, 21)
	o.Phone("204").Dial("*21*203#", softphone.From("202"), office.Asserting("202")).Shows("FACILIDADE ACEITE").Hangup()
	set(o, "202", "*#21#", "R. INATIVO")
	set(o, "204", "*#21#", "R. ATIVO *203*")
	o.Trunk().Dial(mobile).Refused(0, 1)
	o.Trunk().StaysQuiet()
}

func TestChangeIsRefusedWithoutRedis(t *testing.T) {
	o := open(t)
	o.Lab().Redis.Stop()
	o.Phone("202").Dial("*21*203#").Shows("FACILIDADE REJEITADA").NeverShows("ACEITE").Ends()
	reaches(o.Phone("202").Dial("#31#112"), o.Trunk()).For("112")
	o.Start(o.Lab().Redis)
	set(o, "202", "*#21#", "R. INATIVO")
}

func TestPhonesWorkWithoutTheServer(t *testing.T) {
	o := open(t, office.WithoutServer())
	near, _ := talk(o, "201", "202")
	near.Hangup()
	reaches(fromOutside(o, customer, "203"), o.Phone("203"))
	for _, number := range []string{"112", mobile} {
		reaches(o.Phone("201").Dial(number), o.Trunk()).For(number)
	}
	for _, number := range []string{foreign, "+442079460000", "0" + foreign, premium, "+351" + premium, "#31#" + foreign} {
		o.Phone("201").Dial(number).Refused(0, 21)
	}
	o.Phone("201").Dial("*97").HearsTone(440)
	o.Trunk().StaysQuiet()
}

func TestEnglishAndMessages(t *testing.T) {
	o := open(t, wholeAnnouncements, office.Subscribers(`
		number,language,messages
		201,en,yes`))
	english := prompts.Samples(notice.English, notice.Active.Speech()...)
	o.Phone("201").Dial("*36#").Shows("SERVICE ACTIVE").Says(english).Ends()
	o.Phone("201").ReceivesMessage("SERVICE ACTIVE")
}

func TestServiceThatIsNotGranted(t *testing.T) {
	o := open(t, office.Subscribers(`
		number,pin,services
		201,1234,cfu
		202,,`))
	for _, code := range []string{"*26#", "*67*202#", "*34*12341#", "*36#", "*19*1*202#"} {
		set(o, "201", code, "FACILIDADE REJEITADA")
	}
	o.Phone("201").Dial("#31#202").Shows("FACILIDADE REJEITADA").Refused(0, 29)
	forward(o, "201", "*21*202#")
}

func TestAbbreviatedDiallingAndUsageRecords(t *testing.T) {
	o := open(t)
	set(o, "202", "*19*5*"+mobile+"#", "LISTA ATUALIZADA")
	set(o, "202", "*#19*0*+351"+mobile+"#", "NÚMERO EXISTENTE, 05")
	reaches(o.Phone("202").Dial("*19*5#"), o.Trunk()).For(mobile)
	o.Phone("202").Dial("*19*6#").Shows("FACILIDADE REJEITADA").Ends()
	set(o, "202", "*34*12344#", "BARRAMENTO ATIVO")
	barred(o.Phone("202").Dial("*19*5#"))
	set(o, "202", "#19*5*"+mobile+"#", "LISTA ATUALIZADA")
	o.Idle()
	contains(t, o.Run("records"),
		"change,202,,import,,added",
		"change,202,202,keypad,abbreviated,5 is "+mobile,
		"abbreviated_call,202,,keypad,abbreviated,5 to "+mobile,
		"barred_call,202,,keypad,ocb,to "+mobile+" by program 4",
	)
}
