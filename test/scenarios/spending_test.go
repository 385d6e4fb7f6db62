package scenarios

import (
	"strings"
	"testing"

	"telefonista/internal/lab/softphone"
	"telefonista/internal/settings/config"
	"telefonista/test/office"
)

// inEveryMode runs a test with each way that the PBX can be served.
func inEveryMode(t *testing.T, test func(*testing.T, office.Option), except ...string) {
	t.Helper()
	t.Parallel()
	modes := map[string]office.Option{"when needed": office.Settings("carry: when_needed"), "always": office.Settings("carry: always")}
	if office.PBX() == config.Asterisk {
		modes["AGI"] = office.ByAGI()
	}
	for _, name := range except {
		delete(modes, name)
	}
	for name, mode := range modes {
		t.Run(name, func(t *testing.T) { test(t, mode) })
	}
}

func awaitRecord(o *office.Office, text string) {
	o.Await("a record has "+text, func() bool { return strings.Contains(o.Run("records"), text) })
}

// Field case 25.
func TestTransferByWayOfAForwardingJoinsNoOutsiders(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Subscribers("number,join_outside\n201,\n202,yes"))
		transferToSelf := func(phone string) {
			forward(o, phone, "*21*"+foreign+"#")
			call := o.Phone(phone).Dial(mobile)
			answer(o, call, phone, "trunk")
			call.StartTransfer(phone)
		}
		transferToSelf("202")
		o.Trunk().Rings().For(foreign)
		o.HangUpAll()

		transferToSelf("201")
		o.Trunk().StaysQuiet()
	})
}

func TestRingBackJoinsNoOutsiders(t *testing.T) {
	o := open(t, carried, office.Subscribers("number,join_outside\n201,\n202,yes"))
	leaveOnHold := func(phone string) {
		forward(o, phone, "*67*"+foreign+"#")
		call := o.Phone(phone).Dial(mobile)
		answer(o, call, phone, "trunk")
		call.Key("*14#").Shows(held).Hangup()
		o.Phone(phone).Rings().Reject(486)
	}
	leaveOnHold("202")
	o.Trunk().Rings().For(foreign)
	o.HangUpAll()

	leaveOnHold("201")
	o.Trunk().StaysQuiet()
}

// Field case 26.
func TestBarringHoldsForEveryNumberOfAnAccess(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Subscribers(`
			number,pin,msn,barring_fixed,barring_all_msn
			201,,202,2,
			203,7391,204,,yes
			205,,206,2,yes
			202,,,,
			204,,,,
			206,,,,`))
		set(o, "205", "*21*"+foreign+"**206#", "FACILIDADE REJEITADA")
		set(o, "206", "*21*"+foreign+"#", "FACILIDADE REJEITADA")
		set(o, "201", "*21*"+foreign+"**202#", "FACILIDADE REJEITADA")
		forward(o, "201", "*21*"+mobile+"**202#")
		barred(o.Phone("206").Dial(foreign))
		reaches(o.Phone("204").Dial(foreign), o.Trunk())
		set(o, "203", "*34*73912#", "BARRAMENTO ATIVO")

		o.Idle()
		o.Lab().Redis.Freeze()
		defer o.Lab().Redis.Thaw()
		barred(o.Phone("204").Dial(foreign))
		barred(o.Phone("206").Dial(foreign))
		reaches(o.Phone("202").Dial(foreign), o.Trunk())
	}, "always")
}

// Field cases 27 and 28.
func TestDivertedCallsStopAtTheCeiling(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.WithConsole(), office.Subscribers("number,public_number,costly_calls\n202,213000202,\n203,,3"))
		set(o, "202", "*21*+351213000202#", "FACILIDADE REJEITADA")
		rush := func(number string, callers, forwarded int) {
			var calls []*office.Call
			for range callers {
				calls = append(calls, fromOutside(o, customer, number))
			}
			for range forwarded {
				o.Trunk().Rings().For(foreign).Answer()
			}
			o.Await("the others find the subscriber busy", func() bool {
				busy := 0
				for _, call := range calls {
					if r := call.Record(); r.State == softphone.Ended && r.Cause == 17 {
						busy++
					}
				}
				return busy == callers-forwarded
			})
			o.Trunk().StaysQuiet()
		}
		forward(o, "202", "*21*"+foreign+"#")
		forward(o, "203", "*21*"+foreign+"#")
		rush("202", 12, 2)
		rush("203", 4, 3)

		awaitPage(t, o, "/metrics", "\ntelefonista_ceilings_reached_total 11\n")
		contains(t, fetch(t, o.Lab(), "/metrics"), "\ntelefonista_costly_forwardings_total 2\n")
		contains(t, o.Lab().Server.Tail(10_000), "a ceiling is reached", "forwarding is set to a costly number")
		contains(t, o.Run("records"), "ceiling", "costly_forwarding")

		// The count outlives the server, and a call that ends makes room.
		o.RestartServer()
		rush("202", 1, 0)
		o.HangUpAll()
		rush("202", 3, 2)
	})
}

// Field case 28.
func TestALoopThroughTheCarrierEndsAtTheCeiling(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Settings("limits: {diverted_calls: 3}"))
		forward(o, "202", "*21*213000299#")
		for range 3 {
			fromOutside(o, customer, "202")
			o.Trunk().Rings().For("213000299")
		}
		fromOutside(o, customer, "202").Refused(0, 17)
		o.Trunk().StaysQuiet()
	}, "always")
}

// Field case 29.
func TestThePBXEndsACallBetweenOutsidersAtTheCeiling(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Settings("timers: {trunk_to_trunk: 3s}"), office.Subscribers("number,trunk_to_trunk_minutes\n201,\n202,\n203,1"))
		forward(o, "202", "*21*"+mobile+"#")
		forward(o, "203", "*21*"+mobile+"#")
		connect := func(call *office.Call) (near, far *office.Call) {
			far = o.Trunk().Rings().Answer()
			return call.IsAnswered(), far
		}
		raised, _ := connect(fromOutside(o, customer, "203"))
		colleague, _ := connect(o.Phone("201").Dial("202"))
		near, far := connect(fromOutside(o, customer, "202"))
		near.Hears("trunk")

		o.Lab().Server.Freeze()
		defer o.Lab().Server.Thaw()
		near.Ends()
		far.Ends()
		raised.StaysUp()
		colleague.StaysUp()
	})
}

func TestTransferBetweenOutsidersEndsAtTheCeiling(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Settings("timers: {trunk_to_trunk: 1s}"), office.Subscribers("number,join_outside\n201,yes"))
		stranger := fromOutside(o, customer, "201")
		first := answer(o, stranger, "trunk", "201").Hold()
		second := o.Phone("201").Dial(mobile)
		far := answer(o, second, "201", "trunk")
		first.TransferTo(second)
		stranger.Ends()
		far.Ends()
		awaitRecord(o, "has run its time")
	}, "AGI")
}

// Field case 30.
func TestAPhonesPrivacyHoldsForItsSecondCall(t *testing.T) {
	o := open(t)
	second := func(options ...softphone.DialOption) string {
		defer o.HangUpAll()
		call := o.Phone("201").Dial(customer, options...)
		answer(o, call, "201", "trunk")
		call.Key("*14#").Shows(held).Key(mobile + "#")
		return o.Trunk().Rings().For(mobile).Header("Privacy")
	}
	if plain, private := second(), second(softphone.WithHeader("Privacy", "id")); plain == "id" || private != "id" {
		t.Errorf("the second call has Privacy %q, and %q from a phone that asks for it", plain, private)
	}
}
