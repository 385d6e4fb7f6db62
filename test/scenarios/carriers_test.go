package scenarios

import (
	"net/url"
	"slices"
	"strings"
	"testing"

	"telefonista/internal/lab/softphone"
	"telefonista/internal/settings/config"
	"telefonista/test/office"
)

// asContact encodes a contact's number as a phone does for the request URI.
func asContact(number string) string {
	return strings.NewReplacer("%28", "(", "%29", ")").Replace(url.PathEscape(number))
}

// Field cases 36 and 37.
func TestContactsAndURIParameters(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Subscribers("number,barring_fixed\n201,\n202,\n203,\n204,2"))
		abroad := []string{
			asContact("00 44 20 7946 0000"), asContact("(0044)2079460000"), asContact("\u202a0044\u00a020\u20117946\u200e0000\u202c"),
			foreign + ";phone-context=+351", foreign + ",pbx",
		}
		dialsEverySpelling := func() {
			t.Helper()
			for dialled, number := range map[string]string{
				asContact("961 230 045"):                            "961230045",
				asContact("(+351)961230045"):                        "+351961230045",
				asContact("961-230.045"):                            "961230045",
				asContact("\u202a+351\u00a0961\u2011230 045\u202c"): "+351961230045",
				asContact("\u00a0961230045\ufeff"):                  "961230045",
				"961230045;phone-context=+351":                      "961230045",
				"961230045,,1234":                                   "961230045",
				"112;phone-context=+351":                            "112",
				asContact("\u200e(+351) 112"):                       "112",
			} {
				reaches(o.Phone("201").Dial(dialled), o.Trunk()).For(number)
			}
			reaches(o.Phone("201").Dial(asContact("2 02")), o.Phone("202"))
			reaches(fromOutside(o, customer, "201;npdi;rn=+351210000000"), o.Phone("201"))
		}
		dialsEverySpelling()
		reaches(o.Phone("201").Dial("#31#"+asContact("961 230 045")), o.Trunk()).For("961230045").HasHeader("Privacy", "id")
		for _, dialled := range abroad {
			reaches(o.Phone("201").Dial(dialled), o.Trunk()).For(foreign)
			barred(o.Phone("204").Dial(dialled))
		}
		o.Phone("201").Dial(asContact("( )")).Refused(0, 0)

		call := o.Phone("201").Dial("202")
		o.Phone("202").Rings().Redirect(asContact("(+351) 961\u00a0230 045") + ";user=phone")
		reaches(call, o.Trunk()).For("+351961230045")
		near, far := talk(o, "201", "202")
		transfer := near.StartTransfer(asContact("(2) 03") + ";phone-context=office")
		answer(o, far, "202", "203")
		transfer.Settles()
		o.HangUpAll()

		quiet(o, "203")
		fromOutside(o, customer, "203;npdi").Refused(0, 0)
		o.Phone("203").StaysQuiet()

		o.Idle()
		o.Lab().Server.Freeze()
		reaches(o.Phone("204").Dial("112;phone-context=+351"), o.Trunk()).For("112")
		o.Lab().Server.Kill()
		dialsEverySpelling()
		for _, dialled := range abroad {
			o.Phone("201").Dial(dialled).Refused(0, 21)
		}
		o.Trunk().StaysQuiet()
	})
}

// Field cases 36 and 37, where calls enter by another dialplan than today's own.
func TestContactsInOtherDialplans(t *testing.T) {
	t.Parallel()
	t.Run("FreePBX", func(t *testing.T) {
		onlyOnAsterisk(t)
		dialsContacts(freePBXSite(t).open(t).Office, markedContacts...)
	})
	t.Run("released", func(t *testing.T) {
		onlyOnAsterisk(t)
		dialsContacts(openReleased(t, "ari", ""))
	})
}

var markedContacts = []string{asContact("(912) 345678"), asContact("\u202a912\u00a0345678\u202c")}

// dialsContacts reaches the mobile by the usual spellings of a contact, and by further ones.
func dialsContacts(o *office.Office, further ...string) {
	for _, dialled := range slices.Concat(further, []string{asContact("912 345 678"), mobile + ";phone-context=+351", mobile + ",,1"}) {
		reaches(o.Phone("201").Dial(dialled), o.Trunk()).For(mobile)
	}
}

// Field case 38.
func TestCallerNumberIsPassedOnAsItArrived(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode)
		forward(o, "203", "*67*204#") // so that the server rings 203 in every mode
		forward(o, "205", "*21*"+mobile+"#")
		set(o, "206", "*32*217650098#", "FACILIDADE ACEITE")
		for _, caller := range []string{"0217650098", "+351217650098"} {
			for _, callee := range []string{"202", "203"} {
				call := fromOutside(o, caller, callee)
				answer(o, call, "trunk", callee).ShowsNumber(caller).Hangup()
				for _, display := range call.Ends().Record().Displays {
					if display.Number == "217650098" {
						t.Errorf("%s is respelt", caller)
					}
				}
			}
			reaches(fromOutside(o, caller, "205"), o.Trunk()).For(mobile).ShowsNumber(caller)
			fromOutside(o, caller, "206").Refused(0, 21)
		}
	})
}

// Field case 41.
func TestPushParameters(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		const token = ";pn-prid=4F2a:voip&9c/Qx:remote"
		// The lab's own Dial(${PJSIP_DIAL_CONTACTS()}) cannot ring such a contact, with or without us.
		var own []string
		if office.PBX() == config.Asterisk {
			own = []string{"exten => 203,1,Dial(PJSIP/203)"}
		}
		o := open(t, mode, office.Dialplan(own...))
		app := o.Phone("203").RegisterForPush(";pn-provider=apns;pn-param=TEAM.org.example.voip&remote" + token)
		rings := func(call *office.Call, caller string) {
			t.Helper()
			answer(o, call, caller, "203")
			if office.PBX() == config.Asterisk { // FreeSWITCH's own bridge cuts it at the slash
				app.WasCalledAt(token)
			}
			o.HangUpAll()
		}
		ringsByEveryWay := func() {
			t.Helper()
			rings(o.Phone("201").Dial("203"), "201")
			rings(fromOutside(o, customer, "203"), "trunk")
			rings(o.Phone("201").Dial("600"), "201")
		}
		ringsByEveryWay()
		forward(o, "203", "*67*204#") // so that the server rings it in every mode
		desk := app.AnotherDevice("desk")
		call := o.Phone("201").Dial("203")
		desk.Rings()
		rings(call, "201")
		app.WasCalledAt(token)
		desk.Unregister()
		o.Idle()
		o.Lab().Server.Kill()
		ringsByEveryWay()
	})
}

// Field cases 42 and 43.
func TestHistoryInfoAndItsPrivacy(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Settings("limits: {diversions: 2}"))
		history := func(entries ...string) softphone.DialOption {
			return softphone.WithHeader("History-Info", strings.Join(entries, ","))
		}
		forward(o, "202", "*21*203#")
		respelt := history("<sip:+351210000202@carrier.invalid>;index=1", "<sip:210000202@carrier.invalid>;index=1.1", "<sip:0210000202@carrier.invalid>;index=1.1.1")
		if diversion := reaches(fromOutside(o, customer, "202", respelt), o.Phone("203")).Header("Diversion"); strings.Count(diversion, "reason=") != 1 {
			t.Errorf("only 202 has diverted the call, but it has Diversion: %s", diversion)
		}
		busy := history("<sip:+351211111111@carrier.invalid?Reason=SIP%3Bcause%3D486>;index=1", "<sip:210000202@carrier.invalid>;index=1.1")
		reaches(fromOutside(o, customer, "202", busy), o.Phone("203")).HasHeader("Diversion", "<sip:+351211111111@", "reason=user-busy")

		private := softphone.WithHeader("Privacy", "history")
		namesNobody(t, reaches(fromOutside(o, customer, "202", busy, private), o.Phone("203")).HasHeader("Diversion", "reason=user-busy"), "+351211111111")
		forward(o, "204", "*67*203#") // so that the server rings 204 in every mode
		for _, callee := range []string{"204", "205"} {
			set(o, callee, "*36#", "FACILIDADE")
			fromOutside(o, customer, callee, softphone.WithHeader("Privacy", "id;history")).Refused(0, 24)
		}
		reaches(fromOutside(o, customer, "204", private), o.Phone("204")).ShowsNumber(customer)
		reaches(fromOutside(o, customer, "205", private), o.Phone("205"))
	})
}

const publicNumbers = `
	number,public_number
	201,210000201
	202,+351210000202
	203,210000300
	204,00351210000300
	205,220000201
	206,210000206`

// Field case 49.
func TestTrunkCallsAPublicNumber(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Subscribers(publicNumbers))
		for dialled, callee := range map[string]string{
			"210000201": "201", "+351210000201": "201", "351210000201;npdi": "201", "210000202": "202", "00351210000202": "202", "220000201": "205",
		} {
			answer(o, fromOutside(o, customer, dialled), "trunk", callee).ShowsNumber(customer).Hangup()
		}
		forward(o, "201", "*21*202#")
		reaches(fromOutside(o, customer, "+351210000201"), o.Phone("202")).HasHeader("Diversion", "unconditional")
		for _, nobodys := range []string{"210000300", "210000200", "230000201"} { // shared, the site's, and another's
			fromOutside(o, customer, nobodys).Refused(0, 1)
		}
		reaches(o.Phone("203").Dial("210000206"), o.Trunk()).For("210000206")

		o.Lab().Redis.Freeze()
		reaches(fromOutside(o, customer, "210000206"), o.Phone("206"))
		o.Lab().Redis.Thaw()
		o.Idle()
		o.Lab().Server.Kill()
		fromOutside(o, customer, "210000206").Refused(0, 1)
	})
}

func TestSitesOwnRouteForAPublicNumberStands(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		settings, routes := "asterisk: {incoming_context: inbound}", []string{
			"[inbound]", "exten => 210000201,1,Goto(office,203,1)", "exten => _2XX,1,Goto(office,${EXTEN},1)",
		}
		if office.PBX() == config.FreeSWITCH {
			settings, routes = "freeswitch: {incoming_context: office}", []string{
				`<extension name="did"><condition field="destination_number" expression="^210000201$"><action application="transfer" data="203 XML office"/></condition></extension>`,
				`<extension name="others"><condition field="destination_number" expression="^(21\d{7})$"><action application="transfer" data="$1 XML telefonista-direct"/></condition></extension>`,
			}
		}
		o := open(t, mode, office.Subscribers(publicNumbers), office.Settings(settings), office.Dialplan(routes...))
		reaches(fromOutside(o, customer, "210000201"), o.Phone("203"))
		o.Phone("201").StaysQuiet()
		reaches(fromOutside(o, customer, "210000202"), o.Phone("202"))
		fromOutside(o, customer, "210000999").Refused(0, 0)
	})
}
