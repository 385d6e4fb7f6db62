package features

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// wakeUp is the alarm call (keypad standard, 7). An attendant names the subscriber in a last field.
var wakeUp = Service{
	Name: string(telephony.WakeUp), Title: Text{"Despertar", "Wake-up"}, section: remindersSection, needsCalls: true,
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

func isTimeOfDay(hour, minute int) bool { return 0 <= hour && hour < 24 && 0 <= minute && minute < 60 }

func setWakeUp(ch *change, c telephony.SetWakeUp) telephony.Reply {
	if !isTimeOfDay(c.Hour, c.Minute) {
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
