package features

import (
	"context"
	"slices"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// wakeUp is the alarm call (keypad standard, 7). An attendant names the subscriber in a last field.
var wakeUp = Service{
	Name: string(telephony.WakeUp), Title: Text{"Despertar", "Wake-up"}, section: remindersSection,
	Codes: []Code{{
		Digits: "16",
		Activate: &Procedure{Fields: []string{"hh", "mm"}, rare: 1, read: func(f *fields) telephony.Order {
			return telephony.Order{Command: telephony.SetWakeUp{Hour: f.required(), Minute: f.required()}, For: f.subscriber()}
		}},
		Deactivate: &Procedure{rare: 1, read: func(f *fields) telephony.Order {
			return telephony.Order{Command: telephony.CancelWakeUp{}, For: f.subscriber()}
		}},
		Interrogate: &Procedure{rare: 1, read: func(f *fields) telephony.Order {
			return telephony.Order{Command: keyed{telephony.WakeUp, askWakeUp}, For: f.subscriber()}
		}},
	}},
	commands: []handler{handle(setWakeUp), handle(cancelWakeUp)},
}

var wakeUpNotAnswered = notice.Plain("wake-up-failed", "DESPERTAR NÃO ATENDIDO", "WAKE-UP NOT ANSWERED")

// wakeUpSet speaks the time, so that a slip of the finger is noticed.
func wakeUpSet(hour, minute int) notice.Notice {
	return notice.Active.Say(notice.WakeUp(hour, minute).Speech()...)
}

func wakeUpFailed(hour, minute int, subscriber string) notice.Notice {
	return wakeUpNotAnswered.WithTime(hour, minute).To(subscriber)
}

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

func setWakeUp(ch *change, c telephony.SetWakeUp) telephony.Reply {
	if c.Hour < 0 || c.Hour > 23 || c.Minute < 0 || c.Minute > 59 {
		return refused(notice.NotActive, telephony.ReasonOutOfRange)
	}
	at := nextTime(ch.now, ch.site.Zone(ch.Subscriber), c.Hour, c.Minute)
	ch.Alarm = &telephony.Alarm{Hour: c.Hour, Minute: c.Minute, At: at, Due: at, SetBy: ch.actor.Name()}
	return ch.done(wakeUpSet(c.Hour, c.Minute), "at "+ch.Alarm.String(), telephony.AllBasics)
}

func cancelWakeUp(ch *change, _ telephony.CancelWakeUp) telephony.Reply {
	ch.Alarm = nil
	return ch.switched(false, telephony.AllBasics)
}

func askWakeUp(ch *change) telephony.Reply {
	if ch.Alarm == nil {
		return answered(notice.Inactive)
	}
	return answered(notice.WakeUp(ch.Alarm.Hour, ch.Alarm.Minute))
}

// ClaimWakeUp returns the subscriber if the caller, and nobody else, is to ring
// for the alarm now. The caller then calls TriedWakeUp.
func (d control) ClaimWakeUp(ctx context.Context, number Number) (claimed *telephony.Subscriber, tells []telephony.Tell, err error) {
	tells, err = d.edit(ctx, []Number{number}, func(ch *change) {
		switch claimed = nil; {
		case ch.Alarm == nil || ch.Alarm.Due.After(ch.now):
		case ch.Alarm.Tries >= ch.site.Limits.WakeUpTries:
			ch.failWakeUp("not answered")
		case ch.now.Sub(ch.Alarm.Due) > ch.site.Timers.WakeUpGrace:
			ch.failWakeUp("missed")
		default:
			ch.Alarm.Due, claimed = ch.now.Add(wakeUpLease), ch.Subscriber
		}
	})
	if err != nil {
		return nil, nil, err
	}
	return claimed, tells, nil
}

// TriedWakeUp counts a try, and sets the next in case this one is not answered.
func (d control) TriedWakeUp(ctx context.Context, number Number, alarm telephony.Alarm) error {
	_, err := d.edit(ctx, []Number{number}, func(ch *change) {
		if ch.Alarm != nil && ch.Alarm.At.Equal(alarm.At) {
			ch.Alarm.Tries++
			ch.Alarm.Due = ch.now.Add(ch.site.Timers.WakeUpRetry)
		}
	})
	return err
}

// EndWakeUp takes the result of a try.
func (d control) EndWakeUp(ctx context.Context, number Number, alarm telephony.Alarm, answered bool) ([]telephony.Tell, error) {
	return d.edit(ctx, []Number{number}, func(ch *change) {
		switch {
		case ch.Alarm == nil || !ch.Alarm.At.Equal(alarm.At):
		case answered:
			ch.endWakeUp("answered")
		case ch.Alarm.Tries >= ch.site.Limits.WakeUpTries:
			ch.failWakeUp("not answered")
		}
	})
}

// failWakeUp tells the subscriber, and the attendant who set the alarm.
func (ch *change) failWakeUp(result string) {
	for _, number := range slices.Compact([]Number{ch.Number, ch.Alarm.SetBy}) {
		if s, _ := ch.dir.Subscriber(number); s != nil { // the record stands in any case
			ch.tells = append(ch.tells, telephony.Tell{To: s, Notice: wakeUpFailed(ch.Alarm.Hour, ch.Alarm.Minute, string(ch.Number))})
		}
	}
	ch.endWakeUp(result)
}

func (ch *change) endWakeUp(result string) {
	ch.records = append(ch.records, telephony.Record{
		Time: ch.now, Kind: telephony.WakeUpCall, Subscriber: ch.Number, Actor: ch.Alarm.SetBy, Door: telephony.ByTimer,
		Service: telephony.WakeUp, Detail: ch.Alarm.String() + " " + result,
	})
	ch.Alarm = nil
}
