package switchboard

import (
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// wakeUpRepeats is how often the time is spoken, for somebody half asleep.
const wakeUpRepeats = 2

func (tc *timedCaller) wakeUp(number telephony.Number) (ok bool) {
	callee, tells, err := tc.control.ClaimWakeUp(tc.ctx, number)
	tc.notifier.tell(tells...)
	if callee != nil {
		alarm := callee.Alarm
		tc.log.Info("wake-up", "to", number, "try", alarm.Tries+1)
		tc.exec.withPhones(callee.Phones, func(cs *callSet) {
			cs.timed.startTimedCall(timedCall{Subscriber: number, Alarm: alarm}, callee, telephony.Party{Number: number},
				notice.WakeUp(alarm.Hour, alarm.Minute), cs.site.Timers.WakeUpRing)
		})
	}
	return tc.check("claim a wake-up", err)
}

func (tc *timedCaller) endWakeUp(s *timedCall, answered *leg) {
	tells, err := tc.control.EndWakeUp(tc.ctx, s.Subscriber, *s.Alarm, answered != nil)
	tc.check("end a wake-up", err)
	tc.notifier.tell(tells...)
	if answered != nil {
		tc.notifier.speak(answered, slices.Repeat(notice.WakeUp(s.Alarm.Hour, s.Alarm.Minute).Speech(), wakeUpRepeats)...)
	}
}
