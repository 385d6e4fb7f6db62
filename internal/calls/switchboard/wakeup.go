package switchboard

import (
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// wakeUpRepeats is how often the time is spoken, for somebody half asleep.
const wakeUpRepeats = 2

func (g *group) wakeUp(number telephony.Number) (ok bool) {
	sleeper, tells, err := g.desk.ClaimWakeUp(g.ctx, number)
	g.tell(tells...)
	if sleeper != nil {
		alarm := sleeper.Alarm
		g.log.Info("wake-up", "to", number, "try", alarm.Tries+1)
		g.gather(sleeper.Phones, func(g *group) {
			g.summon(summons{Subscriber: number, Alarm: alarm}, sleeper, telephony.Party{Number: number},
				notice.WakeUp(alarm.Hour, alarm.Minute), g.site.Timers.WakeUpRing)
		})
	}
	return g.check("claim a wake-up", err)
}

func (g *group) endWakeUp(s *summons, answered *leg) {
	tells, err := g.desk.EndWakeUp(g.ctx, s.Subscriber, *s.Alarm, answered != nil)
	g.check("end a wake-up", err)
	g.tell(tells...)
	if answered != nil {
		g.speak(answered, slices.Repeat(notice.WakeUp(s.Alarm.Hour, s.Alarm.Minute).Speech(), wakeUpRepeats)...)
	}
}
