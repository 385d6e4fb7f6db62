package scenarios

import (
	"testing"
	"time"

	"telefonista/internal/lab/softphone"
	"telefonista/test/office"
)

func undisturbed(call *office.Call) { call.Shows("NÃO INCOMODAR").Refused(486, 17) }

func TestDoNotDisturb(t *testing.T) {
	o := open(t, wholeAnnouncements, office.Subscribers(`
		number,name,dnd_notify,dnd_protection
		201,Conceição,,
		202,João,yes,1`))
	laptop := o.Phone("202").AnotherDevice("laptop")
	set(o, "202", "*26***2#", "FACILIDADE ATIVA")
	laptop.ReceivesMessage("NÃO INCOMODAR ATIVO")
	set(o, "202", "*#26#", "NÃO INCOMODAR ATIVO *1*2*3* NÍVEL 1")

	undisturbed(o.Phone("201").Dial("202").Says(recordings("dnd-meeting")...))
	laptop.ReceivesMessage("Conceição 201")
	fromOutside(o, customer, "202").NeverShows("INCOMODAR").HearsSound().Refused(486, 17)
	o.Phone("202").StaysQuiet()

	set(o, "202", "#26#", "FACILIDADE DESATIVADA")
	laptop.ReceivesMessage("NÃO INCOMODAR INATIVO")
	reaches(o.Phone("201").Dial("202"), laptop)
}

func TestDoNotDisturbPerServiceAndNumber(t *testing.T) {
	o := open(t, office.Subscribers(`
		number,phones,msn,attendant,fax_line
		201,,,yes,
		202,,212,,
		212,202,202,,
		203,,,,yes`))
	set(o, "202", "*26**212#", "FACILIDADE ATIVA")
	undisturbed(o.Phone("201").Dial("212"))
	reaches(o.Phone("201").Dial("202"), o.Phone("202"))
	set(o, "202", "*26**201#", "FACILIDADE REJEITADA")

	set(o, "201", "*26*2*202#", "FACILIDADE ATIVA")
	set(o, "201", "*#26**202#", "NÃO INCOMODAR ATIVO *2*")
	undisturbed(o.Phone("201").Dial("202", softphone.WithVideo()))
	reaches(o.Phone("201").Dial("202"), o.Phone("202"))

	fax := o.Phone("203").Dial("212").Refused(486, 17)
	if fax.Record().Provisional[len(fax.Record().Provisional)-1] == 183 {
		t.Error("a fax was given an announcement")
	}
}

const overriders = `
	number,dndo_level,dndo_methods,dnd_protection
	201,2,immediate,
	202,,,1
	203,2,consultation,
	204,2,network,
	205,1,immediate consultation,
	206,,,`

func TestOverrideImmediateAndByNetwork(t *testing.T) {
	o := open(t, office.Subscribers(overriders), office.Settings("trunks: {trunk: {dndo_level: 2}}"))
	quiet(o, "202")
	undisturbed(o.Phone("201").Dial("202"))
	undisturbed(o.Phone("205").Dial("*27#202"))
	undisturbed(o.Phone("206").Dial("*27#202"))
	reaches(o.Phone("201").Dial("*27#202"), o.Phone("202"))
	reaches(o.Phone("204").Dial("202"), o.Phone("202"))
	reaches(fromOutside(o, customer, "202"), o.Phone("202"))
}

func TestOverrideOnConsultation(t *testing.T) {
	o := open(t, wholeAnnouncements, office.Subscribers(overriders), office.Settings("timers: {consultation: 4s}"))
	quiet(o, "202")
	call := o.Phone("203").Dial("202").Shows("NÃO INCOMODAR").HearsSound().Key("*27#")
	far := o.Phone("202").Rings()
	call.HearsTone(425)
	far.Answer().Hears("203").Hangup()

	undisturbed(o.Phone("203").Dial("202"))
	o.Phone("202").StaysQuiet()
}

func TestNoReplyLegThatMeetsDND(t *testing.T) {
	o := open(t, office.Subscribers(overriders))
	quiet(o, "202")
	forward(o, "206", "*61*202#")
	call := o.Phone("204").Dial("206").NeverShows("INCOMODAR")
	ringing := o.Phone("206").Rings()
	o.Phone("202").StaysQuietFor(2 * time.Second)
	ringing.Answer()
	call.Hears("206")
}
