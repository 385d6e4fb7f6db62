package telephony

import (
	"context"
	"fmt"
	"slices"
	"time"

	"telefonista/internal/speech/notice"
)

// wakeUpLease is how long a server has to ring for an alarm that it has
// claimed, before another may.
const wakeUpLease = 5 * time.Second

// Alarm is a wake-up call to come (keypad standard, 7).
type Alarm struct {
	Hour   int `json:"hour"`
	Minute int `json:"minute"`
	// At is the instant that they stand for, and tells one alarm from the next.
	At    time.Time `json:"at"`
	Due   time.Time `json:"due"`
	Tries int       `json:"tries,omitempty"`
	SetBy Number    `json:"set_by,omitempty"`
}

func (a *Alarm) String() string { return fmt.Sprintf("%02d:%02d", a.Hour, a.Minute) }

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

// SetWakeUp sets the alarm, in place of any other.
type SetWakeUp struct{ Hour, Minute int }

func (SetWakeUp) service() Service { return WakeUp }

func (c SetWakeUp) apply(ch *change) Reply {
	if c.Hour < 0 || c.Hour > 23 || c.Minute < 0 || c.Minute > 59 {
		return refused(notice.NotActive)
	}
	at := nextTime(ch.now, ch.site.Zone(ch.Subscriber), c.Hour, c.Minute)
	ch.Alarm = &Alarm{Hour: c.Hour, Minute: c.Minute, At: at, Due: at, SetBy: ch.actor.Name()}
	return ch.done(notice.WakeUpSet(c.Hour, c.Minute), "at "+ch.Alarm.String(), AllBasics)
}

// CancelWakeUp clears the alarm.
type CancelWakeUp struct{}

func (CancelWakeUp) service() Service { return WakeUp }

func (CancelWakeUp) apply(ch *change) Reply {
	ch.Alarm = nil
	return ch.switched(false, AllBasics)
}

// AskWakeUp interrogates the alarm.
type AskWakeUp struct{}

func (AskWakeUp) service() Service { return WakeUp }

func (AskWakeUp) apply(ch *change) Reply {
	if ch.Alarm == nil {
		return answered(notice.Inactive)
	}
	return answered(notice.WakeUp(ch.Alarm.Hour, ch.Alarm.Minute))
}

// ClaimWakeUp returns the subscriber if the caller, and nobody else, is to ring
// for the alarm now. The caller then calls TriedWakeUp.
func (d Desk) ClaimWakeUp(ctx context.Context, number Number) (claimed *Subscriber, tells []Tell, err error) {
	tells, err = d.attend(ctx, []Number{number}, func(ch *change) {
		switch claimed = nil; {
		case ch.Alarm == nil || ch.Alarm.Due.After(ch.now):
		case ch.Alarm.Tries >= d.Site.Limits.WakeUpTries:
			ch.failWakeUp("not answered")
		case ch.now.Sub(ch.Alarm.Due) > d.Site.Timers.WakeUpGrace:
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
func (d Desk) TriedWakeUp(ctx context.Context, number Number, alarm Alarm) error {
	_, err := d.attend(ctx, []Number{number}, func(ch *change) {
		if ch.Alarm != nil && ch.Alarm.At.Equal(alarm.At) {
			ch.Alarm.Tries++
			ch.Alarm.Due = ch.now.Add(d.Site.Timers.WakeUpRetry)
		}
	})
	return err
}

// EndWakeUp takes the result of a try.
func (d Desk) EndWakeUp(ctx context.Context, number Number, alarm Alarm, answered bool) ([]Tell, error) {
	return d.attend(ctx, []Number{number}, func(ch *change) {
		switch {
		case ch.Alarm == nil || !ch.Alarm.At.Equal(alarm.At):
		case answered:
			ch.endWakeUp("answered")
		case ch.Alarm.Tries >= d.Site.Limits.WakeUpTries:
			ch.failWakeUp("not answered")
		}
	})
}

// failWakeUp tells the subscriber, and the attendant who set the alarm.
func (ch *change) failWakeUp(result string) {
	for _, number := range slices.Compact([]Number{ch.Number, ch.Alarm.SetBy}) {
		if s, _ := ch.dir.Subscriber(number); s != nil { // the record stands in any case
			ch.tells = append(ch.tells, Tell{s, notice.WakeUpFailed(ch.Alarm.Hour, ch.Alarm.Minute, string(ch.Number))})
		}
	}
	ch.endWakeUp(result)
}

func (ch *change) endWakeUp(result string) {
	ch.records = append(ch.records, Record{
		Time: ch.now, Kind: WakeUpCall, Subscriber: ch.Number, Actor: ch.Alarm.SetBy, Door: ByTimer,
		Service: WakeUp, Detail: ch.Alarm.String() + " " + result,
	})
	ch.Alarm = nil
}
