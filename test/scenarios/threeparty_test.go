package scenarios

import (
	"strings"
	"testing"
	"time"

	"telefonista/internal/lab/softphone"
	"telefonista/test/office"
)

const (
	threeParty      = "CONFERÊNCIA ATIVA"
	conferenceEnded = "CONFERÊNCIA DESLIGADA"
)

func TestThreeParty(t *testing.T) {
	for lines, second := range map[string]func(*office.Office, *office.Call) (a, c *office.Call){
		"one line":  func(o *office.Office, a *office.Call) (_, _ *office.Call) { return a, consult(o, a, "203") },
		"two lines": func(o *office.Office, a *office.Call) (_, _ *office.Call) { a.Hold(); return talk(o, "201", "203") },
	} {
		t.Run(lines, func(t *testing.T) {
			o := open(t)
			a, b := talk(o, "201", "202")
			a.Key("*71#").Shows(rejected)
			a, c := second(o, a)
			a.Key("*71#").Shows(threeParty).Hears("202", "203")
			b.Shows(threeParty).Hears("201", "203")
			c.Shows(threeParty).Hears("201", "202")

			a.Key("#71#").Hears("203").DoesNotHear("202")
			c.Shows(conferenceEnded).DoesNotHear("202")
			b.Shows(held).DoesNotHear("201", "203")

			a.Key("*71#").Hears("202", "203")
			c.Hangup()
			b.Shows(conferenceEnded).Hears("201")
			a.Hears("202").Hangup()
			b.Ends()
		})
	}
}

func TestPortability(t *testing.T) {
	o := open(t, office.Settings("timers: {portability: 8s}"), office.Subscribers(`
		number,msn
		201,211
		211,201
		202,
		203,`))
	a, b := talk(o, "201", "202")
	a.Key("*22*12#").Shows("FACILIDADE ATIVA").Ends()
	b.Shows(held).HearsSound()
	set(o, "203", "#22*12#", "CALL ID INVÁLIDO")
	set(o, "201", "#22*13#", "CALL ID INVÁLIDO")
	a, c := talk(o, "201", "203")
	a.Key("*22*12#").Shows("CALL ID INVÁLIDO").Hears("203")

	o.Phone("211").Dial("#22*12#").Shows("CHAMADA REESTABELECIDA").Hears("202")
	b.Hears("211")
	a.Key("*22*7#").Ends()
	c.EndsWith(102)
	b.StaysUp()
}

func TestMaliciousCallIdentification(t *testing.T) {
	o := open(t, office.Settings("timers: {mcid: 2s}"), office.Subscribers(`
		number,services,mcid_unanswered
		201,default mcid,
		202,,
		203,default mcid,yes`))
	forward(o, "202", "*21*201#")
	call := fromOutside(o, customer, "202", softphone.WithHeader("Privacy", "id"), softphone.From("anonymous;isub=77"))
	a := answer(o, call, "trunk", "201").NeverShows(customer)
	a.Key("*39#").Shows("MCID COM SUCESSO").Hears("trunk")
	call.ReceivesDigits("").NeverShows("MCID").Hangup()
	a.Ends()
	set(o, "201", "*39#", "MCID COM SUCESSO")

	a, b := talk(o, "201", "203")
	a.Key("*39#").Shows("MCID SEM SUCESSO")
	b.Hangup()
	reaches(fromOutside(o, mobile, "203"), o.Phone("203"))
	o.Phone("202").StaysQuietFor(2 * time.Second)
	set(o, "201", "*39#", "MCID SEM SUCESSO")
	set(o, "202", "*39#", rejected)

	o.Lab().Redis.Kill()
	o.Start(o.Lab().Redis)
	records := strings.Split(strings.TrimSpace(o.Run("mcid")), "\n")
	if len(records) != 4 {
		t.Fatalf("want a header and three records:\n%s", strings.Join(records, "\n"))
	}
	contains(t, records[1], ",201,"+customer+",", ",true,77,202:unconditional,true,false,20")
	contains(t, records[3], ",203,"+mobile+",", ",false,true")
	if usage := o.Run("records"); strings.Count(usage, ",mcid,201,") != 2 || strings.Contains(usage, customer) {
		t.Errorf("the usage records should count the traces, and name no caller:\n%s", usage)
	}
}
