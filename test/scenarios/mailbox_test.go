package scenarios

import (
	"testing"

	"telefonista/test/office"
)

// Field case 45. Phones stand in for the mailboxes, so that both switches have them.
func TestAnUntakenForwardedCallGoesToTheFirstCalleesMailbox(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Extensions("7202", "7203", "8202", "8203"), office.Settings(`voicemail: {no_reply: "7{number}", busy: "8{number}"}`))
		forward(o, "202", "*61*203#")
		call := o.Phone("201").Dial("202")
		o.Phone("202").Rings()
		target := o.Phone("203").Rings()
		answer(o, call, "201", "7202").Hangup()
		target.Ends()

		o.Phone("203").WithoutAutoRing()
		call = o.Phone("201").Dial("202")
		o.Phone("202").Rings()
		o.Phone("203").Rings().Reject(480)
		reaches(call, o.Phone("7202"))

		forward(o, "202", "*67*203#")
		call = o.Phone("201").Dial("202")
		o.Phone("202").Rings().Reject(486)
		o.Phone("203").Rings().Reject(480)
		reaches(call, o.Phone("8202"))
		o.Phone("7203").StaysQuiet()
	})
}

// Field case 45, with a target outside. FastAGI leaves that call to the dialplan.
func TestAnUntakenCallToAMobileComesBackToTheMailbox(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Extensions("7202"), office.Settings(`voicemail: {no_reply: "7{number}", busy: "7{number}"}`))
		forward(o, "202", "*67*"+mobile+"#")
		for _, fail := range []func(*office.Call){func(c *office.Call) { c.Reject(480) }, func(c *office.Call) { c.Ends() }} {
			call := o.Phone("201").Dial("202")
			o.Phone("202").Rings().Reject(486)
			fail(o.Trunk().Rings())
			answer(o, call, "201", "7202").Hangup()
			call.Ends()
		}
	}, "AGI")
}

// Field case 48.
func TestABusySubscriberWithoutAMailboxIsBusy(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.Subscribers("number,dnd_voicemail\n201,\n202,\n203,\n204,yes"), office.Settings(`voicemail: {no_reply: "box{number}", busy: "box{number}"}`))
		set(o, "202", "#15#", "FACILIDADE DESATIVADA")
		talk(o, "202", "203")
		o.Phone("201").Dial("202").Refused(486, 17)
		fromOutside(o, customer, "202").Refused(486, 17)
		quiet(o, "204")
		o.Phone("201").Dial("204").Refused(486, 17)
	})
}

// Field case 46.
func TestAForwardingsTargetCanCallTheSubscriber(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode)
		forward(o, "202", "*21*203#")
		reaches(o.Phone("201").Dial("202"), o.Phone("203"))
		reaches(o.Phone("203").Dial("202"), o.Phone("202"))
	})
}
