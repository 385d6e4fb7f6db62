package features

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// recurringWakeUp rings on chosen days of the week, until the sleeper confirms it.
// An attendant names the subscriber in a last field.
var recurringWakeUp = Service{
	Name: string(telephony.RecurringWakeUp), Title: Text{"Despertar repetido", "Recurring wake-up"}, section: remindersSection, needsCalls: true,
	Codes: []Code{{
		Digits: "24", later: true,
		Activate: &Procedure{Fields: []string{"hh", "mm", "12345"}, Optional: 1, rare: 1, read: func(f *fields) telephony.Order {
			return telephony.Order{Command: telephony.SetRecurringWakeUp{Hour: f.required(), Minute: f.required(), Days: telephony.Weekdays(f.next())}, For: f.subscriber()}
		}},
		Deactivate: &Procedure{rare: 1, read: func(f *fields) telephony.Order {
			return telephony.Order{Command: telephony.CancelRecurringWakeUp{}, For: f.subscriber()}
		}},
		Interrogate: &Procedure{rare: 1, read: func(f *fields) telephony.Order {
			return telephony.Order{Command: keyed{telephony.RecurringWakeUp, askRecurring}, For: f.subscriber()}
		}},
	}},
	commands: []handler{handle(setRecurring), handle(cancelRecurring), handle(clearUnconfirmed)},
}

var (
	sayEveryDay = notice.Record("every-day", "todos os dias", "every day")
	sayWeekday  = map[rune]notice.Prompt{
		'1': notice.Record("monday", "segunda", "Monday"), '2': notice.Record("tuesday", "terça", "Tuesday"),
		'3': notice.Record("wednesday", "quarta", "Wednesday"), '4': notice.Record("thursday", "quinta", "Thursday"),
		'5': notice.Record("friday", "sexta", "Friday"), '6': notice.Record("saturday", "sábado", "Saturday"),
		'7': notice.Record("sunday", "domingo", "Sunday"),
	}
)

// sayingDays speaks an alarm's days after a notice.
func sayingDays(n notice.Notice, days telephony.Weekdays) notice.Notice {
	if days == telephony.EveryDay {
		return n.Say(sayEveryDay)
	}
	for _, day := range days {
		n = n.Say(sayWeekday[day])
	}
	return n
}

func setRecurring(ch *change, c telephony.SetRecurringWakeUp) telephony.Reply {
	days := telephony.Weekdays(slices.Compact(slices.Sorted(slices.Values([]byte(cmp.Or(c.Days, telephony.EveryDay))))))
	if !isTimeOfDay(c.Hour, c.Minute) || strings.Trim(string(days), string(telephony.EveryDay)) != "" {
		return refused(notice.NotActive, telephony.ReasonOutOfRange)
	}
	ch.Recurring = &telephony.Alarm{Hour: c.Hour, Minute: c.Minute, Days: days, SetBy: ch.actor.Name()}
	ch.scheduleNext(ch.Recurring)
	return ch.done(sayingDays(wakeUpSet(c.Hour, c.Minute), days), "at "+ch.Recurring.String()+" on "+string(days), telephony.AllBasics)
}

// scheduleNext moves an alarm to its next day. It rings once in a day on which the clocks repeat its time.
func (ch *change) scheduleNext(alarm *telephony.Alarm) {
	zone := ch.site.Zone(ch.Subscriber)
	last := alarm.At.In(zone).Format(time.DateOnly)
	next := nextTime(ch.now, zone, alarm.Hour, alarm.Minute)
	for !alarm.Days.Has(next.In(zone).Weekday()) || next.In(zone).Format(time.DateOnly) == last {
		next = nextTime(next, zone, alarm.Hour, alarm.Minute)
	}
	alarm.At, alarm.Due, alarm.Tries = next, next, 0
}

func cancelRecurring(ch *change, _ telephony.CancelRecurringWakeUp) telephony.Reply {
	ch.Recurring = nil
	return ch.switched(false, telephony.AllBasics)
}

func clearUnconfirmed(ch *change, _ telephony.ClearUnconfirmed) telephony.Reply {
	if ch.Recurring == nil || ch.Recurring.Unconfirmed.IsZero() {
		return rejected(telephony.ReasonNotListed)
	}
	ch.Recurring.Unconfirmed = time.Time{}
	return ch.done(notice.Accepted, "seen to", telephony.AllBasics)
}

func askRecurring(ch *change) telephony.Reply {
	alarm := ch.Recurring
	if alarm == nil {
		return answered(notice.Inactive)
	}
	return answered(sayingDays(notice.WakeUp(alarm.Hour, alarm.Minute).With(" *"+string(alarm.Days)+"*"), alarm.Days))
}
