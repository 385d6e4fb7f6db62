package scenarios

import (
	"strings"
	"testing"
	"time"

	"telefonista/internal/lab/softphone"
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/test/office"
)

func TestCallReturn(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode)
		returned := func() *office.Call {
			o.Idle()
			return o.Phone("202").Dial("*69#")
		}
		returned().Shows(rejected).Ends()
		reaches(o.Phone("201").Dial("202"), o.Phone("202"))
		reaches(returned(), o.Phone("201"))

		reaches(fromOutside(o, "+442079460000", "202"), o.Phone("202"))
		reaches(returned(), o.Trunk()).For(foreign)
		set(o, "202", "*#69#", "ÚLTIMA CHAMADA DE +442079460000 ÀS ")
		set(o, "202", "*34*12342#", "BARRAMENTO ATIVO")
		barred(returned())

		reaches(fromOutside(o, customer, "202", softphone.WithHeader("Privacy", "id")), o.Phone("202"))
		returned().Shows(rejected).NeverShows(customer).Ends()
		set(o, "202", "*#69#", rejected)
		awaitRecord(o, "returned_call,202")
	})
}

func TestRingingAnotherNumberToo(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, wholeAnnouncements, office.Settings("timers: {no_reply: 30s, confirm: 8s}"))
		forward(o, "202", "*23*"+mobile+"#")
		set(o, "202", "*#23#", "R. ATIVO *"+mobile+"*")
		contains(t, o.Run("explain", "201", "202"), "202 rings "+mobile+" too")

		call := o.Phone("201").Dial("202")
		desk := o.Phone("202").Rings()
		away := o.Trunk().Rings().For(mobile).Answer().Says(spoken(notice.AcceptCall("201"))...)
		call.KeepsRinging()
		away.Key("1").Hears("201")
		desk.EndsAsAnsweredElsewhere()
		call.Hears("trunk").NeverShows(mobile).Hangup()
		away.Ends()
		awaitRecord(o, "taken_elsewhere,202")

		// A mailbox answers, and presses nothing.
		call = o.Phone("201").Dial("202")
		desk = o.Phone("202").Rings()
		o.Trunk().Rings().Answer().Ends()
		desk.Answer().Hears("201").Hangup()
		call.Ends()

		call = o.Phone("201").Dial("202")
		away = o.Trunk().Rings()
		answer(o, call, "201", "202").Hangup()
		away.Ends()

		o.Phone("202").Unregister()
		reaches(o.Phone("201").Dial("202"), o.Trunk())
	}, "AGI")
}

func TestTheOtherNumberTakesTheSubscribersChecks(t *testing.T) {
	o := open(t, wholeAnnouncements, office.Settings("timers: {no_reply: 30s}"))
	forward(o, "202", "*23*"+foreign+"*2#")
	call := o.Phone("201").Dial("202")
	o.Phone("202").Rings()
	o.Trunk().StaysQuietFor(time.Second)
	reaches(call, o.Trunk())

	forward(o, "202", "*23*"+foreign+"#")
	set(o, "202", "*34*12342#", "BARRAMENTO ATIVO")
	call = o.Phone("201").Dial("202")
	o.Trunk().StaysQuiet()
	reaches(call, o.Phone("202"))

	forward(o, "202", "*23*203#")
	call = o.Phone("201").Dial("202")
	o.Phone("202").Rings()
	o.Phone("203").Rings().Answer().HearsSound().Key("1").Hears("201").Hangup()
	call.Ends()
	quiet(o, "202")
	undisturbed(o.Phone("204").Dial("202"))
	o.Phone("203").StaysQuiet()
}

func TestRecurringWakeUp(t *testing.T) {
	o := open(t, wholeAnnouncements, office.WithConsole(), office.Settings("timers: {snooze: 1s, wakeup_retry: 30s}\nlimits: {wakeup_tries: 1}"))
	due := func() {
		o.Idle()
		o.Change(func(s *telephony.Subscriber) { s.Recurring.At, s.Recurring.Due = time.Now(), time.Now() }, "202")
	}
	unconfirmed := func() bool {
		_, list := api(t, o, "GET", "/wake-ups/unconfirmed", "")
		return strings.Contains(list, `"202"`)
	}
	set(o, "202", "*24*07*05*8#", notActive)
	set(o, "202", "*24*07*05*531#", active)
	due()
	o.Phone("202").Rings().Showing("DESPERTAR 07:05").Answer().HearsSound().Hangup()
	o.Await("the wake-up is listed as not confirmed", unconfirmed)

	due()
	o.Phone("202").Rings().Answer().Says(recordings(notice.ConfirmOrSnooze)...).Key("2").Shows("DESPERTAR ADIADO").Hangup()
	o.Phone("202").Rings().Answer().HearsSound().Key("1").Shows("DESPERTAR CONFIRMADO").Ends()
	if unconfirmed() {
		t.Error("a confirmed wake-up is still listed")
	}
	set(o, "202", "*#24#", "DESPERTAR 07:05 *135*")
	contains(t, o.Run("records"), "07:05 not confirmed", "07:05 snoozed", "07:05 confirmed")
}

func TestColleaguesWhoRingEachOtherToo(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.WithConsole(), office.Settings("timers: {no_reply: 30s}"))
		forward(o, "202", "*23*203#")
		forward(o, "203", "*23*202#")
		o.Change(func(s *telephony.Subscriber) { s.MissedCalls.Webhook = true }, "202", "203")
		for _, dial := range []func() (call *office.Call, number string){
			func() (*office.Call, string) { return o.Phone("201").Dial("#31#202"), "201" },
			func() (*office.Call, string) {
				return fromOutside(o, customer, "202", softphone.WithHeader("Privacy", "id")), customer
			},
		} {
			call, number := dial()
			desk, other := o.Phone("202").Rings(), o.Phone("203").Rings()
			o.Phone("202").StaysQuiet()
			desk.Answer()
			other.NeverShows(number).Ends()
			call.IsAnswered().Hangup()
			o.Idle()
			set(o, "203", "*#69#", rejected)
		}
		_, history := api(t, o, "GET", "/subscribers/203/history", "")
		if records := o.Run("records"); strings.Contains(history, `"number"`) || strings.Contains(records, ",missed_call,") {
			t.Errorf("want no number and no notice:\n%s\n%s", history, records)
		}
	}, "AGI")
}

func TestTheOtherNumberAcceptsAfterARestart(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, wholeAnnouncements, office.Settings("timers: {no_reply: 60s, confirm: 60s}"))
		forward(o, "202", "*23*"+mobile+"#")
		call := o.Phone("201").Dial("202")
		desk := o.Phone("202").Rings()
		away := o.Trunk().Rings().Answer()
		call.KeepsRinging()
		o.RestartServer()
		away.Key("1").Hears("201")
		desk.EndsAsAnsweredElsewhere()
		call.Hangup()
		away.Ends()
	}, "AGI")
}

// Mobile networks ring in early media.
func TestTheOtherNumberIsAskedAfterEarlyMedia(t *testing.T) {
	o := open(t, wholeAnnouncements, office.Settings("timers: {no_reply: 60s}"))
	forward(o, "202", "*23*"+mobile+"#")
	call := o.Phone("201").Dial("202")
	o.Phone("202").Rings()
	away := o.Trunk().Rings().EarlyMedia()
	call.KeepsRinging()
	away.Answer().Says(spoken(notice.AcceptCall("201"))...).Key("1").Hears("201").Hangup()
	call.Ends()
}
