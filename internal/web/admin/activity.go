package admin

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/speech/fault"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

// WakeUp is an alarm that is pending.
type WakeUp struct {
	Subscriber telephony.Number `json:"subscriber"`
	telephony.Alarm
}

// Queue is the completion requests toward one destination, in order.
type Queue struct {
	Destination telephony.Number `json:"destination"`
	Requests    []Request        `json:"requests"`
}

// Request has no requester if the call withheld its number.
type Request struct {
	Requester telephony.Number  `json:"requester,omitempty"`
	Service   telephony.Service `json:"service"`
	Expires   time.Time         `json:"expires"`
}

var streamCursor = regexp.MustCompile(`^(\d{1,18}-\d{1,18})?$`)

func (p Paging) checkStreamCursor() error {
	if !streamCursor.MatchString(p.Cursor) {
		return invalid("query.cursor", "this is no cursor of this list")
	}
	return nil
}

func (a api) routeActivity() {
	route(a, "GET /calls", staff, "List the live calls", func(ctx context.Context, in *Paging) (*body[storage.Page[switchboard.LiveCall]], error) {
		calls, err := a.calls(ctx)
		return paged(in, calls, err)
	})
	route(a, "GET /conferences", staff, "List the live conferences", func(ctx context.Context, in *Paging) (*body[storage.Page[switchboard.LiveCall]], error) {
		calls, err := a.calls(ctx)
		return paged(in, slices.DeleteFunc(calls, func(c switchboard.LiveCall) bool { return c.Conference == 0 }), err)
	})
	routeJobs(a, "GET /wake-ups", "List the pending wake-ups, the earliest first", telephony.WakeUpJob, func(s *telephony.Subscriber) WakeUp {
		return WakeUp{s.Number, *s.NextAlarm()}
	})
	routeJobs(a, "GET /completions", "List the completion queues", telephony.CompletionJob, func(s *telephony.Subscriber) Queue {
		queue := Queue{Destination: s.Number}
		for _, r := range s.Completion.Queue {
			queue.Requests = append(queue.Requests, Request{r.Attempt.Caller.Shown(), r.Service, r.Expires})
		}
		return queue
	})
	route(a, "GET /records", administrators, "List the usage records, the newest first", func(ctx context.Context, in *recordQuery) (*body[storage.Page[telephony.Record]], error) {
		return respond(a.records(ctx, in))
	}, func(o *huma.Operation) {
		o.Description += " With a filter a page may be short or empty, and still have a next."
	})
	routeStream(a, "GET /mcid", "List the malicious calls, the newest first", a.Store.MaliciousPage)
	route(a, "GET /explain", staff, "Say what a call would do", func(ctx context.Context, in *question) (*body[Explanation], error) {
		return respond(a.explain(ctx, in))
	})
}

// recordQuery asks for the usage records that match all that it gives.
type recordQuery struct {
	Paging
	Subscriber string               `query:"subscriber" maxLength:"64"`
	Actor      telephony.Number     `query:"actor" maxLength:"80" doc:"As the records spell it"`
	Kind       telephony.RecordKind `query:"kind" maxLength:"40"`
	Service    telephony.Service    `query:"service" maxLength:"40"`
	Door       telephony.Door       `query:"door" maxLength:"40"`
	Since      string               `query:"since" maxLength:"40" doc:"The first day in the site's time zone, as 2027-01-31, or an RFC 3339 time"`
	Until      string               `query:"until" maxLength:"40" doc:"The last day, or the time before which to stop"`
}

func (s *Server) records(ctx context.Context, in *recordQuery) (page storage.Page[telephony.Record], err error) {
	filter := redisstate.RecordFilter{Actor: in.Actor, Kind: in.Kind, Service: in.Service, Door: in.Door}
	if in.Subscriber != "" {
		filter.Subscriber = cmp.Or(s.Site.Plan.Canonical(in.Subscriber), telephony.Number(in.Subscriber))
	}
	if filter.Since, _, err = s.period(in.Since); err != nil {
		return page, invalidIn(ctx, "query.since", err)
	}
	if _, filter.Until, err = s.period(in.Until); err != nil {
		return page, invalidIn(ctx, "query.until", err)
	}
	if err := in.checkStreamCursor(); err != nil {
		return page, err
	}
	return s.Store.MatchingRecords(ctx, filter, in.Cursor, in.Limit)
}

// period reads a day of the site, or an instant. Nothing gives zero times.
func (s *Server) period(text string) (start, end time.Time, err error) {
	if day, err := time.ParseInLocation(time.DateOnly, text, s.Site.Zone(&telephony.Subscriber{})); err == nil {
		return day, day.AddDate(0, 0, 1), nil
	}
	instant, err := time.Parse(time.RFC3339, text)
	if err != nil && text != "" {
		return start, end, fault.New("%q não é uma data como 2027-01-31, nem uma hora como 2027-01-31T09:00:00Z",
			"%q is not a date such as 2027-01-31, or a time such as 2027-01-31T09:00:00Z", text)
	}
	return instant, instant, nil
}

func (s *Server) calls(ctx context.Context) ([]switchboard.LiveCall, error) {
	groups, err := s.Store.CallSets(ctx)
	return switchboard.Describe(groups), err
}

func routeJobs[T any](a api, pattern, summary string, kind telephony.JobKind, describe func(*telephony.Subscriber) T) {
	route(a, pattern, staff, summary, func(ctx context.Context, in *Paging) (*body[storage.Page[T]], error) {
		skip, err := in.skip()
		if err != nil {
			return nil, err
		}
		subscribers, more, err := a.Store.DuePage(ctx, kind, skip, in.Limit)
		page := storage.Page[T]{Items: []T{}}
		for _, s := range subscribers {
			if !s.Due(kind).IsZero() { // else it has just been done
				page.Items = append(page.Items, describe(s))
			}
		}
		if more {
			page.Next = strconv.Itoa(skip + in.Limit)
		}
		return respond(page, err)
	})
}

func routeStream[T any](a api, pattern, summary string, read func(context.Context, string, int) (storage.Page[T], error)) {
	route(a, pattern, administrators, summary, func(ctx context.Context, in *Paging) (*body[storage.Page[T]], error) {
		if err := in.checkStreamCursor(); err != nil {
			return nil, err
		}
		return respond(read(ctx, in.Cursor, in.Limit))
	})
}
