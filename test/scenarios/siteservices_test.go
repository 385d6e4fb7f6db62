package scenarios

import (
	"path/filepath"
	"testing"

	"telefonista/internal/telephony"
	"telefonista/test/office"
)

// siteService is a use of one of our services on a test site.
type siteService struct {
	name string
	use  func(*testing.T, siteOffice)
}

// useServices runs them in turn, in one office for each site.
func useServices(t *testing.T, services func(testSite) []siteService, options func(testSite) []office.Option) {
	t.Helper()
	onlyOnAsterisk(t)
	t.Parallel()
	// FreePBX's *1 and *2 would shadow our codes in a call, so its administrator has moved them.
	for _, site := range []testSite{handWrittenSite(), freePBXSite(t, "atxfer = *2", "atxfer = *92", "apprecord => *1", "apprecord => *93")} {
		t.Run(site.name, func(t *testing.T) {
			t.Parallel()
			o := site.open(t, append(options(site), office.Settings("timers: {no_reply: 1s, announcement: 300ms, idle_guard: 1s}"))...)
			for _, service := range services(site) {
				o.Step(t, service.name, func(t *testing.T) { service.use(t, o) })
			}
		})
	}
}

func TestServicesKeepTheSitesRules(t *testing.T) {
	useServices(t, func(site testSite) []siteService {
		services := append(forwardingOnASite(), servicesOnEverySite...)
		if site.freePBX {
			services = append(services, servicesOnFreePBX...)
		}
		return services
	}, func(testSite) []office.Option { return nil })
}

// activate sets a service for the rest of a step. Its code leaves no evidence.
func (o siteOffice) activate(t *testing.T, phone, code, fields string) {
	t.Helper()
	set(o.Office, phone, "*"+code+fields+"#", "FACILIDADE A")
	t.Cleanup(func() { set(o.Office, phone, "#"+code+"#", "FACILIDADE DESATIVADA") })
	o.Evidence()
}

// connect answers without waiting for a 180, which the caller of a diverted call need not get.
func (o siteOffice) connect(caller end, phone string) end {
	callee := o.rings(phone)
	callee.Answer()
	converse(caller, callee)
	return callee
}

// refused expects that a call is not put through, and that the trunk gets none.
func (o siteOffice) refused(t *testing.T, call end) {
	t.Helper()
	call.Refused(0, 0)
	o.audit(t).notBilled()
	o.Trunk().StaysQuietFor(0)
}

func forwardingOnASite() (services []siteService) {
	for _, condition := range []struct {
		name, code string
		meet       func(siteOffice)
	}{
		{"unconditional", "21", func(siteOffice) {}},
		{"on busy", "67", func(o siteOffice) { o.rings("202").Reject(486) }},
		{"on no reply", "61", func(o siteOffice) { o.rings("202") }},
	} {
		services = append(services, siteService{"forwarding " + condition.name + " to a colleague", func(t *testing.T, o siteOffice) {
			o.activate(t, "202", condition.code, "*203")
			near := o.dial("201", "202")
			condition.meet(o)
			release(near, o.connect(near, "203"))
			o.audit(t).recorded("201", "203").logged("201", "ext201", "202", "203").notBilled()
		}}, siteService{"forwarding " + condition.name + " to a mobile", func(t *testing.T, o siteOffice) {
			o.activate(t, "202", condition.code, "*"+mobile)
			near := o.dialIn("202")
			condition.meet(o)
			far := o.connect(near, "trunk")
			far.For(mobile).ShowsNumber(customer).HasHeader("Diversion", "reason=")
			release(near, far)
			o.audit(t).billedOnce("ext202", mobile).logged("trunk", "inbound", "202", mobile)
		}})
	}
	return services
}

var servicesOnEverySite = []siteService{
	{"forwarding has the forwarder's rights", func(t *testing.T, o siteOffice) {
		o.activate(t, "205", "21", "*"+mobile)
		o.refused(t, o.dial("201", "205"))
		o.refused(t, o.dialIn("205"))

		o.activate(t, "202", "21", "*"+mobile)
		near := o.dial("205", "202")
		release(near, o.connect(near, "trunk"))
		o.audit(t).billedOnce("ext202", mobile)
	}},
	{"a recorded caller is forwarded to a mobile", func(t *testing.T, o siteOffice) {
		o.activate(t, "202", "21", "*"+mobile)
		near := o.dial("201", "202")
		release(near, o.connect(near, "trunk"))
		o.audit(t).recorded("201", "trunk").billedOnce("ext202", mobile).logged("201", "ext201", "202", mobile)
	}},
	{"do not disturb", func(t *testing.T, o siteOffice) {
		o.activate(t, "204", "26", "")
		if call := o.dial("201", "204"); o.site.freePBX {
			leavesAMessage(t, o.Office, call.Call, "204")
		} else {
			undisturbed(call.Call)
		}
		o.Phone("204").StaysQuietFor(0)
	}},
	{"withholding the number", func(t *testing.T, o siteOffice) {
		near, far := o.talk("201", "#31#"+mobile, "trunk")
		far.For(mobile).HasHeader("Privacy", "id")
		release(near, far)
		o.audit(t).recorded("201", "trunk").billedOnce("ext201", mobile)
		o.refused(t, o.dial("205", "#31#"+mobile))

		near, far = o.talk("201", "#31#202", "202")
		namesNobody(t, far.Call, "201", "Conceição")
		release(near, far)
		o.audit(t).recorded("201", "202")
	}},
	{"abbreviated dialling", func(t *testing.T, o siteOffice) {
		for _, phone := range []string{"201", "205"} {
			set(o.Office, phone, "*19*5*"+mobile+"#", "LISTA ATUALIZADA")
		}
		o.refused(t, o.dial("205", "*19*5#"))
		near, far := o.talk("201", "*19*5#", "trunk")
		far.For(mobile).ShowsNumber("210000201")
		release(near, far)
		o.audit(t).recorded("201", "trunk").billedOnce("ext201", mobile).ranHangupExtension("201")
	}},
	{"public number", func(t *testing.T, o siteOffice) {
		const public = "210000777"
		o.Change(func(s *telephony.Subscriber) { s.PublicNumber = public }, "201", "205")
		t.Cleanup(func() { o.Change(func(s *telephony.Subscriber) { s.PublicNumber = "" }, "201", "205") })
		o.refused(t, o.dial("205", mobile))
		near, far := o.talk("201", mobile, "trunk")
		far.ShowsNumber(public)
		release(near, far)
		a := o.audit(t).recorded("201", "trunk").billedOnce("ext201", mobile)
		contains(t, office.Lines(a.Recordings), "201")
	}},
	{"hold, a second call and three parties", func(t *testing.T, o siteOffice) {
		near, far := o.talk("201", mobile, "trunk")
		near.Key("*14#").Shows(held).Key("203#")
		third := o.connect(near, "203")
		near.Key("*71#").Shows(threeParty).Hears("trunk", "203")
		far.Hears("201", "203")
		release(third)
		converse(near, far)
		release(near, far)
		o.audit(t).recorded("201", "trunk", "203").billedInParts("ext201", mobile).logged("201", "ext201", mobile, "203").ranHangupExtension("201")
	}},
	{"a second call has the subscriber's rights and account", func(t *testing.T, o siteOffice) {
		near, far := o.talk("201", "205", "205")
		far.Key("*14#").Shows(held).KeyByInfo(mobile + "#").Shows("CHAMADA NÃO ESTABELECIDA").Key(landline + "#")
		outside := o.connect(far, "trunk")
		outside.For(landline).ShowsNumber("210000205")
		release(outside)
		far.Key("#14#")
		converse(near, far)
		release(near, far)
		o.audit(t).recorded("201", "205").billedInParts("ext205", landline).logged("201", "ext201", "205").ranHangupExtension("201")
	}},
	{"transfer", func(t *testing.T, o siteOffice) {
		near := o.dialIn("201")
		far := o.answer(near, "201")
		far.Key("*14#").Shows(held).Key("203#")
		target := o.connect(far, "203")
		far.Key("*13#").Ends()
		converse(near, target)
		release(near, target)
		o.audit(t).recorded("trunk", "201", "203").logged("trunk", "inbound", "201").ranHangupExtension("trunk").notBilled()
	}},
	{"conference", func(t *testing.T, o siteOffice) {
		near, far := o.talk("201", mobile, "trunk")
		near.Key("*28#").Shows("CONFERÊNCIA*1*ESTABELECIDA").Key("*14#").Shows(held).Key("203#")
		third := o.connect(near, "203")
		near.Key("*29*1#").Hears("trunk", "203")
		far.Hears("201", "203")
		release(third)
		release(far)
		release(near)
		o.audit(t).recorded("201", "trunk", "203").billedInParts("ext201", mobile).ranHangupExtension("201")
	}},
	{"call completion", func(t *testing.T, o siteOffice) {
		busy, other := o.talk("202", "203", "203")
		call := o.dial("201", "202")
		o.rings("202").Reject(486)
		call.Refused(486, 17)
		set(o.Office, "201", "*17#", active)
		release(busy, other)
		recall := o.rings("201")
		recall.Showing("RECHAMADA 202").Answer()
		release(recall, o.connect(recall, "202"))
		o.audit(t).recorded("201", "202")
	}},
	{"malicious call identification", func(t *testing.T, o siteOffice) {
		near := o.dialIn("201")
		far := o.answer(near, "201")
		far.Key("*39#").Shows("MCID COM SUCESSO")
		converse(near, far)
		release(near, far)
		o.audit(t).recorded("trunk", "201").logged("trunk", "inbound", "201").ranHangupExtension("trunk")
		contains(t, o.Run("mcid"), ",201,"+customer+",")
	}},
	{"call waiting", func(t *testing.T, o siteOffice) {
		o.activate(t, "desk", "15", "")
		line, first := o.talk("desk", mobile, "trunk")
		o.Phone("desk").WithoutAutoRing()
		second := o.dial("201", "207")
		o.rings("desk").Reject(486)
		line.Shows(waiting).Key("*14#")
		converse(second, line)
		release(second)
		release(first)
		release(line)
		o.audit(t).recorded("201", "desk").billedInParts("ext207", mobile).logged("201", "ext201", "207")
	}},
	{"pickup of a carried call", func(t *testing.T, o siteOffice) {
		o.activate(t, "202", "67", "*206")
		for _, code := range []string{"*8", "**202"} {
			release(o.pickUp(o.dial("201", "202"), "202", code))
			o.audit(t).recorded("201", "203").logged("201", "ext201", "202")
		}
	}},
}

var servicesOnFreePBX = []siteService{
	{"a group skips do not disturb and ignores forwarding", func(t *testing.T, o siteOffice) {
		o.activate(t, "203", "26", "")
		o.activate(t, "204", "21", "*205")
		reaches(o.Phone("201").Dial("601"), o.Phone("204")).Showing("Conceição")
		o.Idle()
		o.Phone("203").StaysQuietFor(0)
		o.Phone("205").StaysQuietFor(0)
	}},
	{"its export is imported, and doctor is content", func(t *testing.T, o siteOffice) {
		export := write(t, filepath.Join(t.TempDir(), "extensions.csv"), "extension,password,name,secret,tech\n202,,Ana,x,pjsip\n")
		contains(t, o.Run("import", export), "1 changed")
		o.Run("doctor")
	}},
}

func TestCarriedCallsKeepTheSitesRules(t *testing.T) {
	useServices(t, func(testSite) []siteService { return carriedOnEverySite }, func(site testSite) []office.Option {
		return []office.Option{
			office.Settings("carry: always"),
			office.Endpoint("202", "language = pt", "set_var = DEPARTMENT=sales", "set_var = __CAMPAIGN=spring"),
			// The number that this dials tells the trunk what the site's dialplan sees.
			office.Dialplan("["+site.context+"]", "exten => 555,1,Dial(PJSIP/${CHANNEL(language)}-${CHANNEL(accountcode)}-${DEPARTMENT}-${CAMPAIGN}@trunk)"),
		}
	})
}

var carriedOnEverySite = []siteService{
	{"language, account code and variables", func(_ *testing.T, o siteOffice) {
		reaches(o.Phone("202").Dial("555"), o.Trunk()).For("pt-ext202-sales-spring")
	}},
	{"outbound", func(t *testing.T, o siteOffice) {
		near, far := o.talk("201", mobile, "trunk")
		far.ShowsNumber("210000201")
		release(near, far)
		o.audit(t).recorded("201", "trunk").billedOnce("ext201", mobile)
	}},
	{"rights", func(t *testing.T, o siteOffice) {
		o.refused(t, o.dial("205", mobile))
		release(o.talk("205", landline, "trunk"))
		o.audit(t).billedOnce("ext205", landline)
	}},
	{"internal", func(t *testing.T, o siteOffice) {
		release(o.talk("202", "201", "201"))
		o.audit(t).recorded("201", "202").logged("202", "ext202", "201")
	}},
	{"inbound", func(t *testing.T, o siteOffice) {
		near := o.dialIn("201")
		far := o.answer(near, "201")
		far.HasHeader("Alert-Info", "external")
		release(near, far)
		o.audit(t).recorded("201", "trunk").logged("trunk", "inbound", "201").notBilled()
	}},
}
