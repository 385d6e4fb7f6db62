package scenarios

import (
	"fmt"
	"testing"

	"telefonista/test/office"
)

const joined = "CONFERÊNCIA ESTABELECIDA"

// invite calls a party from a conference's own line, and adds it to conference 1.
func invite(o *office.Office, owner *office.Call, phone string, id int) *office.Call {
	party := consult(o, owner, phone)
	owner.Key("*29*1#").Shows(fmt.Sprintf("CONFERÊNCIA*1*ESTABELECIDA COM#%d#", id))
	return party.Shows(joined)
}

func TestConference(t *testing.T) {
	o := open(t)
	a, b := talk(o, "201", "202")
	a.Key("*28#").Shows("CONFERÊNCIA*1*ESTABELECIDA COM#1#").Hears("202")
	b.Shows(joined)
	c := invite(o, a, "203", 2)
	b.Shows("OUTRO CONFERENTE ADICIONADO").Hears("201", "203")
	d := invite(o, a, "204", 3).Hears("201", "202", "203")

	a.Key("#30*2#").Shows("ISOLAMENTO BEM SUCEDIDO").DoesNotHear("203").Hears("202", "204")
	c.Shows("ISOLADO").DoesNotHear("201", "202", "204")
	b.Shows("OUTRO CONFERENTE ISOLADO").DoesNotHear("203")
	a.Key("#30*2#").Shows("ISOLAMENTO BEM SUCEDIDO")
	a.Key("*30*2#").Shows("CONFERENTE LIGADO DE NOVO").Hears("203")
	c.Shows("LIGADO DE NOVO").Hears("201", "202", "204")
	b.Shows("OUTRO CONFERENTE DE VOLTA")
	a.Key("*30*2#").Shows("CONFERENTE LIGADO")

	a.Key("*31*1*2#").Shows("SEPARAÇÃO EFETUADA").Hears("203").DoesNotHear("202", "204")
	c.Shows(conferenceEnded).Hears("201")
	b.Shows("OUTRO CONFERENTE SEPARADO").Hears("204").DoesNotHear("201", "203")
	a.Key("*29*1#").Shows("COM#2#").Hears("202", "203", "204")

	a.Key("#29*2#").Shows("CONFERENTE DESLIGADO")
	c.Ends()
	b.Shows("OUTRO CONFERENTE DESLIGADO")
	d.Hangup()
	a.Shows("CONFERENTE#3#DESLIGADO")
	b.Shows("OUTRO CONFERENTE DESLIGADO").Hears("201").ReceivesDigits(firstStar()).NeverShows("Inês")
	a.Hangup()
	b.Ends()
}

func TestConferenceOnTwoLines(t *testing.T) {
	o := open(t)
	first := o.Phone("201").Dial("*28*3#").Shows("CONFERÊNCIA*1*ESTABELECIDA").StaysUp().Hold()
	var parties []*office.Call
	for i, phone := range []string{"202", "203"} {
		second, party := talk(o, "201", phone)
		second.Key("*29*1#").Shows(fmt.Sprintf("COM#%d#", i+1)).Ends()
		parties = append(parties, party.Shows(joined))
	}
	parties[0].Hears("203")
	first.Resume().Hears("202", "203").Hold()
	parties[0].DoesNotHear("201").Hears("203")

	second, _ := talk(o, "201", "204")
	second.Key("*29*1#").Shows("PARTICIPANTES EM EXCESSO").Hears("204").Hangup()
	o.Phone("201").Dial("*31*1*2#").Shows("SEPARAÇÃO EFETUADA").Hears("203").DoesNotHear("202")
}

func TestConferenceErrors(t *testing.T) {
	o := open(t, office.Settings("limits: {conferences: 2}"), office.Subscribers(`
		number,services,fax_line
		201,,
		202,,
		203,,
		204,cfu,
		205,,yes`))
	refused := func(phone, code, text string) { o.Phone(phone).Dial(code).Shows(text).Refused(0, 31) }
	refused("204", "*28#", rejected)
	refused("201", "*28*9#", "EXCESSO DE PARTICIPANTES")
	refused("205", "*28#", "FALTA DE SUPORTE")
	refused("201", "*31*1*1#", "CONFERÊNCIA INEXISTENTE")
	for _, code := range []string{"#30*1#", "*30*1#", "#29*1#"} {
		set(o, "201", code, "FACILIDADE INATIVA")
	}

	a := o.Phone("201").Dial("*28#").Shows("CONFERÊNCIA*1*ESTABELECIDA")
	b := o.Phone("202").Dial("*28#").Shows("CONFERÊNCIA*2*ESTABELECIDA")
	refused("203", "*28#", "FALTA DE RECURSOS")
	refused("201", "*31*1*4#", "CONFERENTE INEXISTENTE")
	a.Key("*28#").Shows("ESTADO INVÁLIDO").Key("#30*4#").Shows("CONFERENTE INEXISTENTE").Key("*29*2#").Shows("CONFERÊNCIA INEXISTENTE")
	b.Hangup()

	a.Key("*14#203#")
	c := o.Phone("203").Rings()
	a.Key("*29*1#").Shows("ESTADO INVÁLIDO")
	c.Answer().Key("*28#").Shows("CONFERÊNCIA*2*ESTABELECIDA COM#1#")
	a.Key("*29*1#").Shows("NÃO PERMITIDO").Hears("203")
}

func TestInCallStateSurvivesTheServer(t *testing.T) {
	o := open(t)
	a, b := talk(o, "201", "202")
	a.Key("*28#").Shows("COM#1#")
	c := invite(o, a, "203", 2)
	d, e := talk(o, "204", "205")
	d.Key("*14#").Shows(held)
	e.DoesNotHear("204")

	o.RestartServer()
	b.Hears("201", "203")
	d.Key("#14#").Hears("205")
	a.Key("#30*2#").Shows("ISOLAMENTO BEM SUCEDIDO")
	c.DoesNotHear("201", "202")
}
