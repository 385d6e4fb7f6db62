package admin

import (
	"context"
	"time"

	"telefonista/internal/telephony"
)

type (
	ringingAlso struct {
		Active   bool                `json:"active"`
		To       string              `json:"to,omitempty" maxLength:"40" doc:"Left out, the stored number"`
		Delay    *int                `json:"delay,omitempty" minimum:"0" maximum:"60" doc:"Seconds for which the phones ring alone; left out, as stored"`
		Schedule *telephony.Schedule `json:"schedule,omitempty" maxLength:"500" doc:"When it rings; empty is always; left out, as stored"`
	}
	recurring struct {
		Time string             `json:"time" pattern:"^([01][0-9]|2[0-3]):[0-5][0-9]$" example:"07:30" doc:"In the subscriber's zone"`
		Days telephony.Weekdays `json:"days,omitempty" pattern:"^[1-7]{0,7}$" example:"12345" doc:"1 is Monday; left out, every day"`
	}
)

func (a api) routeFurtherServices() {
	setting(a, "PUT", "ring-also", owner, "Ring another number too", "body.to", func(ctx context.Context, in edit[ringingAlso]) (telephony.Command, error) {
		b := in.Body
		if b.Schedule != nil {
			if err := (scheduling{Schedule: *b.Schedule}).check(ctx); err != nil {
				return nil, err
			}
		}
		return telephony.SetRingAlso{Active: b.Active, To: b.To, Delay: b.Delay, Schedule: b.Schedule}, nil
	})
	setting(a, "PUT", "missed-calls", owner, "Set the notices of missed calls", "body.email", func(_ context.Context, in edit[telephony.MissedCallNotices]) (telephony.Command, error) {
		return telephony.SetMissedCallNotices{MissedCallNotices: in.Body}, nil
	})
	setting(a, "PUT", "recurring-wake-up", staffOrOwner, "Set the recurring wake-up call", "body.time", func(_ context.Context, in edit[recurring]) (telephony.Command, error) {
		t, _ := time.Parse("15:04", in.Body.Time) // it has matched its pattern
		return telephony.SetRecurringWakeUp{Hour: t.Hour(), Minute: t.Minute(), Days: in.Body.Days}, nil
	})
	setting(a, "DELETE", "recurring-wake-up", staffOrOwner, "Cancel the recurring wake-up call", "path", func(context.Context, Subject) (telephony.Command, error) {
		return telephony.CancelRecurringWakeUp{}, nil
	})
	setting(a, "DELETE", "recurring-wake-up/unconfirmed", staff, "Take a subscriber off the list of unconfirmed wake-ups", "path", func(context.Context, Subject) (telephony.Command, error) {
		return telephony.ClearUnconfirmed{}, nil
	})
	routeJobs(a, "GET /wake-ups/unconfirmed", "List the recurring wake-ups that were not confirmed, the oldest first", telephony.UnconfirmedJob, func(s *telephony.Subscriber) WakeUp {
		return WakeUp{s.Number, *s.Recurring}
	})
}
