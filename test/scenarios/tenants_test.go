package scenarios

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"telefonista/test/office"
)

var (
	profilePart   = regexp.MustCompile(`(?s)<profile name="lab">.*?</profile>`)
	dialplanPart  = regexp.MustCompile(`(?s)<section name="dialplan">.*?</section>`)
	directoryPart = regexp.MustCompile(`(?s)<section name="directory">.*?</section>`)
)

// addTenant moves a second office onto the switch, as a domain. It keeps its
// phones, its SIP port, its Redis and its server, which is not yet started.
func (s labSwitch) addTenant(domain string, options ...office.Option) *office.Office {
	s.t.Helper()
	guest := labSwitch{office.Open(s.t, append(options, office.WithoutServer(), office.Settings("timers: {no_reply: 1s, announcement: 300ms, display: 1s}"))...), s.t}
	guest.Lab().PBX.Kill()
	configure(s.t, guest.Office, fmt.Sprintf("freeswitch: {address: %q, password: %q, tenant: yes, domain: %[3]s, profile: %[3]s, pbx_context: %[3]s}",
		s.Lab().ControlAddress(), settingsOf(s.t, s.Office).FreeSWITCH.Password, domain))
	write(s.t, s.file(domain+".xml"), guest.Run("dialplan", "freeswitch"))

	renamed := strings.NewReplacer("office-", "office-", "office", domain, `"lab"`, `"`+domain+`"`, "lab/", domain+"/", "dialplan.xml", domain+".xml",
		"from-trunk", "from-trunk@"+domain, "telefonista-incoming@", "telefonista-incoming@", "telefonista-incoming", "telefonista-incoming@"+domain,
		"telefonista-phones", "telefonista-phones@"+domain, "telefonista-group", "telefonista-group@"+domain, "</section>", "")
	own := guest.read("freeswitch.xml")
	s.edit("freeswitch.xml", `<profile name="lab">`, renamed.Replace(profilePart.FindString(own))+`<profile name="lab">`,
		`<section name="dialplan">`, renamed.Replace(dialplanPart.FindString(own)),
		`<section name="directory">`, renamed.Replace(directoryPart.FindString(own)))
	s.api("sofia profile " + domain + " start")
	for _, account := range guest.Lab().Accounts() {
		guest.Phone(account.User).Register()
	}
	guest.Trunk().Register()
	s.t.Cleanup(func() {
		if !s.t.Failed() {
			guest.HangUpAll()
		}
	})
	return guest.Office
}

// twoTenants share a switch with its first office, which is no tenant. All three have 201 to 206.
// The annex reaches the depot by 7 and an extension, as FusionPBX routes a tenant's public number.
func twoTenants(t *testing.T, options ...office.Option) (host labSwitch, annex, depot *office.Office) {
	t.Helper()
	host = openSwitch(t, options...)
	annex = host.addTenant("annex.example", append(options, office.Dialplan(`<extension name="depot">
		<condition field="destination_number" expression="^7(\d{3})$">
			<action application="set" data="domain_name=depot.example"/>
			<action application="transfer" data="$1 XML telefonista-incoming@depot.example"/>
		</condition></extension>`))...)
	depot = host.addTenant("depot.example", options...)
	annex.Start(annex.Lab().Server)
	depot.Start(depot.Lab().Server)
	return host, annex, depot
}

func TestTenantsHaveTheirOwnServices(t *testing.T) {
	host, annex, depot := twoTenants(t)
	for _, o := range []*office.Office{host.Office, annex, depot} {
		o.Phone("201").Watches("dnd202").Sees("dnd202", false)
		contains(t, o.Run("doctor"), "ok      Dialplan", "ok      Server", "ok      Domain")
	}
	quiet(annex, "202")
	forward(depot, "202", "*21*"+mobile+"#")
	annex.Phone("201").Sees("dnd202", true)
	undisturbed(annex.Phone("201").Dial("202"))
	fromOutside(annex, customer, "202").Refused(486, 17)
	reaches(depot.Phone("201").Dial("202"), depot.Trunk()).For(mobile)
	reaches(host.Phone("201").Dial("202"), host.Phone("202"))
	host.Phone("201").Sees("dnd202", false)
	depot.Phone("201").Sees("dnd202", false)

	// The same numbers talk in one domain, and are free in the others.
	near, far := talk(annex, "203", "204")
	reaches(host.Phone("205").Dial("204"), host.Phone("204"))
	reaches(depot.Phone("205").Dial("204"), depot.Phone("204"))
	far.Transfer("205")
	answer(annex, near, "203", "205").Hangup()
	reaches(annex.Phone("201").Dial("600"), annex.Phone("203"))
	depot.Phone("203").StaysQuiet()

	// One server's leaving takes only its own domain to the fallback.
	annex.Lab().Server.Stop()
	reaches(annex.Phone("201").Dial("202"), annex.Phone("202"))
	set(depot, "202", "*#21#", mobile)
	quiet(host.Office, "202")
	for _, o := range []*office.Office{host.Office, annex, depot} {
		if logged(o.Lab().Server, "another server has attached") > 0 {
			t.Errorf("a server was evicted:\n%s", o.Lab().Server.Tail(20))
		}
	}
}

func TestATenantsRestartClearsNoOthersCalls(t *testing.T) {
	host, annex, depot := twoTenants(t, carried)
	calls := map[*office.Office][2]*office.Call{}
	for _, o := range []*office.Office{host.Office, annex} {
		a, _ := talk(o, "201", "202")
		consult(o, a, "203")
		outside := o.Phone("204").Dial(mobile)
		answer(o, outside, "204", "trunk")
		calls[o] = [2]*office.Call{a.Key("*71#").Shows(threeParty), outside}
	}
	// The depot's own orphan shows that its server does clear them.
	orphan, far := talk(depot, "201", "202")
	depot.Lab().Server.Kill()
	far.Hangup()
	depot.Start(depot.Lab().Server)
	orphan.Ends()
	host.RestartServer()
	annex.RestartServer()
	for _, call := range calls {
		call[1].StaysUp().Hears("trunk")
		call[0].Hears("202", "203").Key("#71#").Hears("203").DoesNotHear("202")
	}
}

func TestACallFromAnotherTenantIsAnOutsideCall(t *testing.T) {
	t.Parallel()
	subscribers := office.Subscribers("number,barring_fixed,barring_fixed_incoming\n201,2,\n202,,2\n203,,\n204,,")
	for name, carry := range map[string]string{"watched": "when_needed", "carried": "always"} {
		t.Run(name, func(t *testing.T) {
			_, annex, depot := twoTenants(t, subscribers, office.Settings("carry: "+carry))
			// The depot's 202 takes calls from its own 201 only.
			reaches(depot.Phone("201").Dial("202"), depot.Phone("202"))
			annex.Phone("201").Dial("7202").Ends()
			depot.Phone("202").StaysQuiet()

			near := annex.Phone("201").Dial("7203")
			far := depot.Phone("203").Rings().Answer().Hears("201")
			annex.RestartServer()
			depot.RestartServer()
			reaches(depot.Phone("204").Dial("201"), depot.Phone("201"))
			near.Hears("203").Transfer("204")
			annex.Phone("204").Rings().Answer().Hears("203")
			far.Hears("204").Hangup()
			depot.Phone("204").StaysQuiet()

			// Each phone transfers within its own domain, and under its own barring.
			near = annex.Phone("203").Dial("7201")
			depot.Phone("201").Rings().Answer().Hears("203").Transfer("204")
			depot.Phone("204").Rings().Answer().Hears("203")
			near.Hangup()
			near = annex.Phone("201").Dial("7203")
			depot.Phone("203").Rings().Answer().Hears("201")
			near.StartTransfer(foreign).Settles()
			annex.Trunk().StaysQuiet()
			depot.Trunk().StaysQuiet()
		})
	}
}

func TestBothTenantsKeyCodesInOneCall(t *testing.T) {
	_, annex, depot := twoTenants(t)
	near := annex.Phone("201").Dial("7203")
	far := depot.Phone("203").Rings().Answer().Hears("201")
	near.Hears("203").Key("*14#").Shows(held)
	far.DoesNotHear("201")
	near.Key("#14#").Hears("203")
	far.Hears("201").Key("*14#").Shows(held)
	near.DoesNotHear("203")
	far.Key("#14#").Hears("201").Hangup()
	near.Ends()
}

func TestATenantWithoutItsServerCannotTransferThroughAnother(t *testing.T) {
	_, annex, depot := twoTenants(t)
	annex.Lab().Server.Stop()
	near := annex.Phone("201").Dial("7203")
	depot.Phone("203").Rings().Answer().Hears("201")
	near.Hears("203").StartTransfer(mobile).Settles()
	depot.Trunk().StaysQuiet()
}

func TestAPhoneInAnotherDomainsContextIsNotServed(t *testing.T) {
	host, annex, depot := twoTenants(t)
	host.edit("freeswitch.xml", `value="telefonista-phones@annex.example"`, `value="telefonista-phones@depot.example"`,
		`value="telefonista-phones@depot.example"`, `value="telefonista-phones"`)
	host.api("reloadxml")
	annex.Phone("201").Dial("202").Refused(0, 21)
	annex.Phone("201").Dial(mobile).Refused(0, 21)
	reaches(annex.Phone("201").Dial("112"), depot.Trunk())
	contains(t, annex.RunFails("doctor"), "Account 201: set user_context to telefonista-phones@annex.example")

	// A server that is no tenant leaves such a call to the site's own dialplan.
	quiet(host.Office, "202")
	reaches(depot.Phone("201").Dial("202"), host.Phone("202"))
	depot.Phone("202").Dial("#26#").Ends().NeverShows("FACILIDADE")
	undisturbed(host.Phone("201").Dial("202"))
}

func TestASecondServerThatIsNoTenantEvictsTheFirst(t *testing.T) {
	host := openSwitch(t)
	annex := host.addTenant("annex.example")
	configure(t, annex, "freeswitch: {tenant: no}")
	contains(t, annex.RunFails("doctor"), "If it is another domain's, set freeswitch.tenant to yes")
	annex.Start(annex.Lab().Server)
	host.Await("the first is evicted", func() bool { return logged(host.Lab().Server, "another server has attached") > 0 })
}

func TestReleasedFreeSWITCHDialplanBesideATenant(t *testing.T) {
	host := openSwitch(t, office.Settings("carry: null"))
	write(t, host.file("dialplan.xml"), released(t, "freeswitch.xml"))
	annex := host.addTenant("annex.example")
	annex.Start(annex.Lab().Server)
	contains(t, host.Run("doctor"), "note    Dialplan\n        It is that of the first release")

	forward(host.Office, "202", "*21*203#")
	a := host.Phone("201").Dial("202")
	answer(host.Office, a, "201", "203")
	annex.RestartServer()
	reaches(annex.Phone("201").Dial("202"), annex.Phone("202"))
	consult(host.Office, a, "204")
	reaches(host.Phone("205").Dial(mobile), host.Trunk()).ShowsNumber("210000200")
	annex.Phone("203").StaysQuiet()

	configure(t, host.Office, "carry: when_needed")
	contains(t, host.RunFails("doctor"), "which cannot do `carry: when_needed`")
}
