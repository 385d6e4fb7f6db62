package features

import (
	"context"
	"slices"
	"time"

	"telefonista/internal/telephony"
)

// wakeUpLease is how long a server has to ring for an alarm that it has
// claimed, before another may.
const wakeUpLease = 5 * time.Second

// nextTime is the first instant after now at which a zone's clocks show a time,
// or skip over it.
func nextTime(now time.Time, zone *time.Location, hour, minute int) time.Time {
	for year, month, day := now.In(zone).Date(); ; day++ {
		wall := time.Date(year, month, day, hour, minute, 0, 0, time.UTC)
		for _, instant := range instantsOf(wall, zone) {
			if instant.After(now) {
				return instant
			}
		}
	}
}

// instantsOf reads the clock face of a UTC time in a zone: twice when the
// clocks go back.
func instantsOf(wall time.Time, zone *time.Location) (instants []time.Time) {
	const day = 24 * time.Hour
	before := wall.Add(-day).In(zone)
	for _, near := range []time.Time{before, wall.Add(day).In(zone)} {
		_, offset := near.Zone()
		instant := wall.Add(-time.Duration(offset) * time.Second)
		if _, actual := instant.In(zone).Zone(); actual == offset {
			instants = append(instants, instant)
		}
	}
	if instants == nil {
		_, change := before.ZoneBounds()
		return []time.Time{change.UTC()}
	}
	return instants
}

// ClaimWakeUp returns the subscriber and an alarm if the caller, and nobody else,
// is to ring for it now. The caller then calls TriedWakeUp.
func (d control) ClaimWakeUp(ctx context.Context, number Number) (claimed *telephony.Subscriber, alarm *telephony.Alarm, tells []telephony.Tell, err error) {
	tells, err = d.edit(ctx, []Number{number}, func(ch *change) {
		switch claimed, alarm = nil, ch.NextAlarm(); {
		case alarm == nil || alarm.Due.After(ch.now):
		case alarm.Days != "" && !ch.Has(telephony.RecurringWakeUp, telephony.AllBasics):
			ch.scheduleNext(alarm) // without the grant nobody could cancel it
		case alarm.Tries >= ch.site.Limits.WakeUpTries:
			ch.failWakeUp(alarm, notTaken(alarm))
		case ch.now.Sub(alarm.Due) > ch.site.Timers.WakeUpGrace:
			ch.failWakeUp(alarm, "missed")
		default:
			alarm.Due, claimed = ch.now.Add(wakeUpLease), ch.Subscriber
		}
	})
	if err != nil {
		return nil, nil, nil, err
	}
	return claimed, alarm, tells, nil
}

// alarmLike returns the stored alarm that a call was made for, unless it has been changed since.
func (ch *change) alarmLike(rung telephony.Alarm) *telephony.Alarm {
	for _, alarm := range []*telephony.Alarm{ch.Alarm, ch.Recurring} {
		if alarm != nil && alarm.At.Equal(rung.At) && alarm.Days == rung.Days {
			return alarm
		}
	}
	return nil
}

// TriedWakeUp counts a try, and sets the next in case this one is not answered.
func (d control) TriedWakeUp(ctx context.Context, number Number, rung telephony.Alarm) error {
	_, err := d.edit(ctx, []Number{number}, func(ch *change) {
		if alarm := ch.alarmLike(rung); alarm != nil {
			alarm.Tries++
			alarm.Due = ch.now.Add(ch.site.Timers.WakeUpRetry)
		}
	})
	return err
}

// EndWakeUp takes the result of a try.
func (d control) EndWakeUp(ctx context.Context, number Number, rung telephony.Alarm, result telephony.WakeUpResult) ([]telephony.Tell, error) {
	return d.edit(ctx, []Number{number}, func(ch *change) {
		switch alarm := ch.alarmLike(rung); {
		case alarm == nil:
		case result == telephony.Snoozed:
			alarm.Tries, alarm.Due = 0, ch.now.Add(ch.site.Timers.Snooze)
			ch.recordWakeUp(alarm, "snoozed")
		case result == telephony.Woken && alarm.Days != "":
			alarm.Unconfirmed = time.Time{}
			ch.endWakeUp(alarm, "confirmed")
		case result == telephony.Woken:
			ch.endWakeUp(alarm, "answered")
		case alarm.Tries >= ch.site.Limits.WakeUpTries:
			ch.failWakeUp(alarm, notTaken(alarm))
		}
	})
}

func notTaken(alarm *telephony.Alarm) string {
	if alarm.Days != "" {
		return "not confirmed"
	}
	return "not answered"
}

// failWakeUp tells the subscriber, and the attendant who set the alarm.
func (ch *change) failWakeUp(alarm *telephony.Alarm, result string) {
	for _, number := range slices.Compact([]Number{ch.Number, alarm.SetBy}) {
		if s, _ := ch.dir.Subscriber(number); s != nil { // the record stands in any case
			ch.tells = append(ch.tells, telephony.Tell{To: s, Notice: wakeUpFailed(alarm.Hour, alarm.Minute, string(ch.Number))})
		}
	}
	alarm.Unconfirmed = alarm.At
	ch.endWakeUp(alarm, result)
}

// endWakeUp clears a single alarm, and moves a recurring one on to its next day.
func (ch *change) endWakeUp(alarm *telephony.Alarm, result string) {
	if ch.recordWakeUp(alarm, result); alarm.Days == "" {
		ch.Alarm = nil
	} else {
		ch.scheduleNext(alarm)
	}
}

func (ch *change) recordWakeUp(alarm *telephony.Alarm, result string) {
	service := telephony.WakeUp
	if alarm.Days != "" {
		service = telephony.RecurringWakeUp
	}
	ch.records = append(ch.records, telephony.Record{
		Time: ch.now, Kind: telephony.WakeUpCall, Subscriber: ch.Number, Actor: alarm.SetBy, Door: telephony.ByTimer,
		Service: service, Detail: alarm.String() + " " + result,
	})
}
