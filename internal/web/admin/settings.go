package admin

import (
	"context"
	"errors"
	"strconv"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
)

// The bodies of the settings. A basic service is 1 voice, 2 video, 3 fax, or 0 for all.
type (
	switching struct {
		Active bool `json:"active"`
	}
	forwarding struct {
		Active  bool            `json:"active"`
		To      string          `json:"to,omitempty" maxLength:"40" doc:"Left out, the stored number"`
		Seconds int             `json:"seconds,omitempty" minimum:"5" maximum:"60"`
		Basic   telephony.Basic `json:"basic,omitempty" minimum:"0" maximum:"3"`
	}
	selecting struct {
		Active bool `json:"active"`
		List   int  `json:"list,omitempty" minimum:"1" maximum:"99"`
	}
	quieting struct {
		Active       bool            `json:"active"`
		Announcement int             `json:"announcement,omitempty" minimum:"1" maximum:"3"`
		Basic        telephony.Basic `json:"basic,omitempty" minimum:"0" maximum:"3"`
	}
	scheduling struct {
		Schedule telephony.Schedule `json:"schedule,omitempty" maxLength:"500" example:"outside mon-fri 09:00-18:00"`
		To       string             `json:"to,omitempty" maxLength:"40" doc:"For forwarding"`
	}
	programming struct {
		Program int             `json:"program,omitempty" minimum:"1" maximum:"256" doc:"Left out, all are deactivated"`
		Basic   telephony.Basic `json:"basic,omitempty" minimum:"0" maximum:"3"`
	}
	screening struct {
		Callers []string `json:"callers" maxItems:"500" doc:"Numbers, or their starts followed by *"`
		Except  bool     `json:"except,omitempty"`
		To      string   `json:"to" minLength:"1" maxLength:"40"`
	}
	target struct {
		Number string `json:"number" maxLength:"40"`
	}
	pinChange struct {
		Old string `json:"old,omitempty" maxLength:"4"`
		New string `json:"new" maxLength:"4"`
	}
	waking struct {
		Time string `json:"time" pattern:"^([01][0-9]|2[0-3]):[0-5][0-9]$" example:"07:30" doc:"In the subscriber's zone"`
	}
)

// Item names an entry of one of a subscriber's lists.
type Item struct {
	Subject
	Key string `path:"item" pattern:"^[+]?[0-9]{1,40}$"`
}

// blockedItem may be a prefix.
type blockedItem struct {
	Subject
	Key string `path:"item" pattern:"^[+]?[0-9]{1,40}[*]?$"`
}

func (in Item) index() int {
	n, _ := strconv.Atoi(in.Key) // too large a one is refused as any other
	return n
}

type itemEdit[T any] struct {
	Item
	Body T
}

// subscriberChanges keeps one subscriber from pushing everybody's records out of the store.
var subscriberChanges = pace{burst: 300, every: time.Second}

// setting routes a request to the command that the keypad would give. If the
// services refuse it, the problem names the field that is most likely to blame.
func setting[In interface{ subject() Subject }](a api, method, path string, to audience, summary, blame string, command func(context.Context, In) (telephony.Command, error)) {
	route(a, method+" /subscribers/{number}/"+path, to, summary, func(ctx context.Context, in *In) (*tagged, error) {
		subject, c := (*in).subject(), callerOf(ctx)
		if c.Role == access.Subscriber {
			if _, err := a.changes.take(ctx, userOf(c.Identity)); err != nil {
				return nil, huma.Error429TooManyRequests("too many changes; wait a moment")
			}
		}
		order := telephony.Order{For: subject.Number, If: func(s *telephony.Subscriber) bool { return subject.matches(a.Site, s, c.Identity) }}
		_, err := a.subscriber(ctx, subject.Number)
		if err == nil {
			order.Command, err = command(ctx, *in)
		}
		if err != nil {
			return nil, err
		}
		reply, err := a.Site.Control(a.Store).Run(ctx, c.actor(), order)
		if err != nil {
			return nil, err
		} else if !reply.Accepted {
			// A refused target may be a barred one, so trying targets out must leave a trace.
			if !owner.admits(c.Identity, string(subject.Number)) {
				if err := a.Store.Append(ctx, audit(ctx, subject.Number, "refused: "+path)); err != nil {
					return nil, err
				}
			}
			return nil, refusal(ctx, blame, reply.Reason, reply.Notice.Text(notice.Portuguese)+" ("+reply.Notice.Text(notice.English)+")")
		}
		a.Tell(reply.Tells)
		return a.tagged(ctx, subject.Number)
	})
}

func either(on bool, start, stop telephony.Command) (telephony.Command, error) {
	if on {
		return start, nil
	}
	return stop, nil
}

var conditions = []telephony.Condition{telephony.Always, telephony.WhenBusy, telephony.WhenNoReply, telephony.WhenUnreachable}

func (a api) routeSettings() {
	for _, when := range conditions {
		setting(a, "PUT", "forwarding/"+string(when), staffOrOwner, "Set forwarding", "body.to", func(_ context.Context, in edit[forwarding]) (telephony.Command, error) {
			b := in.Body
			return either(b.Active, telephony.StartForwarding{When: when, Basic: b.Basic, To: b.To, Seconds: b.Seconds}, telephony.StopForwarding{When: when, Basic: b.Basic, To: b.To, Seconds: b.Seconds})
		})
		if when != telephony.WhenUnreachable {
			setting(a, "PUT", "selective/"+string(when), owner, "Set selective forwarding", "body.list", func(_ context.Context, in edit[selecting]) (telephony.Command, error) {
				return either(in.Body.Active, telephony.StartSelective{When: when, List: in.Body.List}, telephony.StopSelective{When: when})
			})
		}
	}
	setting(a, "PUT", "dnd", staffOrOwner, "Set do not disturb", "body.active", func(_ context.Context, in edit[quieting]) (telephony.Command, error) {
		return telephony.SetDND{Basic: in.Body.Basic, DNDState: telephony.DNDState{Active: in.Body.Active, Announcement: in.Body.Announcement}}, nil
	})
	setting(a, "PUT", "schedules/dnd", staffOrOwner, "Schedule do not disturb", "body.schedule", func(ctx context.Context, in edit[scheduling]) (telephony.Command, error) {
		return telephony.ScheduleDND{Schedule: in.Body.Schedule}, in.Body.check(ctx)
	})
	setting(a, "PUT", "schedules/forwarding", staffOrOwner, "Schedule forwarding", "body.to", func(ctx context.Context, in edit[scheduling]) (telephony.Command, error) {
		return telephony.ScheduleForwarding{Schedule: in.Body.Schedule, To: in.Body.To}, in.Body.check(ctx)
	})
	setting(a, "PUT", "wake-up", staffOrOwner, "Set the wake-up call", "body.time", func(_ context.Context, in edit[waking]) (telephony.Command, error) {
		t, _ := time.Parse("15:04", in.Body.Time) // it has matched its pattern
		return telephony.SetWakeUp{Hour: t.Hour(), Minute: t.Minute()}, nil
	})
	setting(a, "DELETE", "wake-up", staffOrOwner, "Cancel the wake-up call", "path", func(context.Context, Subject) (telephony.Command, error) { return telephony.CancelWakeUp{}, nil })

	setting(a, "PUT", "acr", owner, "Set anonymous call rejection", "body.active", func(_ context.Context, in edit[switching]) (telephony.Command, error) {
		return telephony.Switch{Service: telephony.ACR, Active: in.Body.Active}, nil
	})
	setting(a, "PUT", "call-waiting", owner, "Set call waiting", "body.active", func(_ context.Context, in edit[switching]) (telephony.Command, error) {
		return telephony.Switch{Service: telephony.CW, Active: in.Body.Active}, nil
	})
	setting(a, "PUT", "pin", owner, "Change the PIN, or with no old one choose the first", "body.old", func(_ context.Context, in edit[pinChange]) (telephony.Command, error) {
		return telephony.ChangePIN{Old: telephony.Secret(in.Body.Old), New: telephony.Secret(in.Body.New), Again: telephony.Secret(in.Body.New)}, nil
	})
	for _, direction := range []telephony.Direction{telephony.Outgoing, telephony.Incoming} {
		setting(a, "POST", "barring/"+string(direction), administrators, "Add a program to the subscriber's own barring, or lift them all", "body.program",
			func(_ context.Context, in edit[programming]) (telephony.Command, error) {
				return either(in.Body.Program != 0, telephony.StartBarring{Direction: direction, Program: in.Body.Program, Basic: in.Body.Basic},
					telephony.StopBarring{Direction: direction, Basic: in.Body.Basic})
			})
	}
	for _, service := range []telephony.Service{telephony.CCBS, telephony.CCNR} {
		setting(a, "DELETE", string(service)+"/{item}", administrators, "Cancel a completion request toward a number", "path.item", func(_ context.Context, in Item) (telephony.Command, error) {
			return telephony.CancelCompletion{Service: service, Destination: telephony.Number(in.Key)}, nil
		})
	}
	a.routeLists()
	a.routeFurtherServices()
}

func (b scheduling) check(ctx context.Context) error {
	if bad, unread := errors.AsType[*telephony.ScheduleError](b.Schedule.Check()); unread {
		return refusal(ctx, "body.schedule", telephony.ReasonBadSchedule, bad.Words().In(languageOf(ctx)))
	}
	return nil
}

func (a api) routeLists() {
	setting(a, "PUT", "screening/{item}", owner, "Set a screening list", "body.to", func(ctx context.Context, in itemEdit[screening]) (telephony.Command, error) {
		list := telephony.ScreeningList{Except: in.Body.Except, To: in.Body.To}
		for _, caller := range in.Body.Callers {
			entry, err := telephony.ScreeningEntry(a.Site.Plan, caller)
			if err != nil {
				return nil, invalid("body.callers", words(strconv.Quote(caller)+" não é um número, nem o início de um seguido de *", err.Error()).In(languageOf(ctx)))
			}
			list.Callers = append(list.Callers, entry)
		}
		if list.Callers == nil {
			return nil, invalid("body.callers", words("a lista precisa de um número", "a list needs a caller").In(languageOf(ctx)))
		}
		return telephony.SetScreening{Number: in.index(), List: list}, nil
	})
	setting(a, "DELETE", "screening/{item}", owner, "Delete a screening list", "path.item", func(_ context.Context, in Item) (telephony.Command, error) {
		return telephony.SetScreening{Number: in.index()}, nil
	})
	setting(a, "POST", "block-list", owner, "Block a number, or all that start with some digits", "body.number", func(_ context.Context, in edit[target]) (telephony.Command, error) {
		return telephony.BlockNumber{Number: in.Body.Number}, nil
	})
	setting(a, "DELETE", "block-list/{item}", owner, "Unblock a number", "path.item", func(_ context.Context, in blockedItem) (telephony.Command, error) {
		return telephony.Unblock{Number: in.Key}, nil
	})
	setting(a, "DELETE", "block-list/withheld", owner, "Unblock all withheld numbers", "path", func(context.Context, Subject) (telephony.Command, error) {
		return telephony.UnblockWithheld{}, nil
	})
	setting(a, "PUT", "abbreviations/{item}", owner, "Store a short number", "body.number", func(_ context.Context, in itemEdit[target]) (telephony.Command, error) {
		return telephony.StoreAbbreviation{Short: in.index(), Number: in.Body.Number}, nil
	})
	setting(a, "DELETE", "abbreviations/{item}", owner, "Delete a short number", "path.item", func(_ context.Context, in Item) (telephony.Command, error) {
		return telephony.DeleteAbbreviation{Short: in.index()}, nil
	})
}
