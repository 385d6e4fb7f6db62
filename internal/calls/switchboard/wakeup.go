package switchboard

import (
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// wakeUpRepeats is how often the time is spoken, for somebody half asleep.
const wakeUpRepeats = 2

func (tc *timedCaller) wakeUp(number telephony.Number) (ok bool) {
	callee, alarm, tells, err := tc.control.ClaimWakeUp(tc.ctx, number)
	tc.notifier.tell(tells...)
	if callee != nil {
		tc.log.Info("wake-up", "to", number, "try", alarm.Tries+1)
		tc.exec.withPhones(callee.Phones, func(cs *callSet) {
			cs.timed.startTimedCall(timedCall{Subscriber: number, Alarm: alarm}, callee, telephony.Party{Number: number},
				notice.WakeUp(alarm.Hour, alarm.Minute), cs.site.Timers.WakeUpRing)
		})
	}
	return tc.check("claim a wake-up", err)
}

func (tc *timedCaller) endWakeUp(s *timedCall, answered *leg) {
	speech := notice.WakeUp(s.Alarm.Hour, s.Alarm.Minute).Speech()
	switch {
	case answered == nil:
		tc.reportWakeUp(s, telephony.NotWoken)
	case s.Alarm.Days != "":
		tc.notifier.ask(answered, s, append(speech, notice.ConfirmOrSnooze)...)
	default:
		tc.reportWakeUp(s, telephony.Woken)
		tc.notifier.speak(answered, slices.Repeat(speech, wakeUpRepeats)...)
	}
}

func (tc *timedCaller) confirmWakeUp(s *timedCall, l *leg, key byte) {
	switch key {
	case confirmKey:
		tc.reportWakeUp(s, telephony.Woken)
		tc.notifier.notify(l, notice.WakeUpConfirmed)
	case snoozeKey:
		tc.reportWakeUp(s, telephony.Snoozed)
		tc.notifier.notify(l, notice.WakeUpSnoozed)
	default:
		tc.reportWakeUp(s, telephony.NotWoken)
	}
}

func (tc *timedCaller) reportWakeUp(s *timedCall, result telephony.WakeUpResult) {
	tells, err := tc.control.EndWakeUp(tc.ctx, s.Subscriber, *s.Alarm, result)
	tc.check("end a wake-up", err)
	tc.notifier.tell(tells...)
}
