package admin

import (
	"context"
	"regexp"
	"slices"
	"strconv"
	"time"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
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
	routeStream(a, "GET /records", "List the usage records, the newest first", a.Store.RecordsPage)
	routeStream(a, "GET /mcid", "List the malicious calls, the newest first", a.Store.MaliciousPage)
	route(a, "GET /explain", staff, "Say what a call would do", func(ctx context.Context, in *question) (*body[Explanation], error) {
		return respond(a.explain(ctx, in))
	})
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
