package admin

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

// clickedCalls keeps a stolen session from ringing a phone without end.
var clickedCalls = pace{burst: 10, every: 6 * time.Second}

type historyListing struct {
	Number telephony.Number   `path:"number" maxLength:"40"`
	Kind   telephony.CallKind `query:"kind" enum:"made,received,missed"`
	Paging
}

func (a api) routeHistory() {
	route(a, "GET /subscribers/{number}/history", owner, "List a subscriber's calls, newest first",
		func(ctx context.Context, in *historyListing) (*body[storage.Page[telephony.HistoryEntry]], error) {
			calls, err := a.history(ctx, in.Number, in.Kind)
			return paged(&in.Paging, calls, err)
		})
	route(a, "DELETE /subscribers/{number}/history", owner, "Clear a subscriber's call history", func(ctx context.Context, in *Subject) (*nothing, error) {
		if _, err := a.subscriber(ctx, in.Number); err != nil {
			return nil, err
		}
		return nil, errors.Join(a.Store.ForgetHistory(ctx, in.Number), a.Store.Append(ctx, audit(ctx, in.Number, "history cleared")))
	})
	route(a, "POST /subscribers/{number}/calls", owner, "Ring the subscriber's phones, and on answer call a number with their checks", a.call,
		func(o *huma.Operation) { o.DefaultStatus = http.StatusAccepted })
}

// history returns a subscriber's calls of one kind, or with none of all.
func (s *Server) history(ctx context.Context, of telephony.Number, kind telephony.CallKind) ([]telephony.HistoryEntry, error) {
	if _, err := s.subscriber(ctx, of); err != nil {
		return nil, err
	}
	calls, err := s.Store.History(ctx, of)
	return slices.DeleteFunc(calls, func(call telephony.HistoryEntry) bool { return kind != "" && call.Kind != kind }), err
}

func (s *Server) call(ctx context.Context, in *edit[target]) (*nothing, error) {
	caller, err := s.subscriber(ctx, in.Number)
	if err != nil {
		return nil, err
	}
	if reason := s.refusesCall(ctx, caller, in.Body.Number); reason != "" {
		return nil, refusal(ctx, "body.number", reason, reason.Words().In(languageOf(ctx)))
	} else if _, err := s.clicks.take(ctx, user(caller.Number)); err != nil {
		return nil, huma.Error429TooManyRequests("too many calls; wait a moment")
	}
	to := telephony.Number(s.Site.ToDial(s.Site.Plan.Canonical(in.Body.Number)))
	if s.Site.IsRemote(caller) || s.Call(caller, to) != nil {
		return nil, huma.Error503ServiceUnavailable("this server cannot ring that subscriber's phones")
	}
	return nil, s.Store.Append(ctx, audit(ctx, in.Number, "call asked for"))
}

// refusesCall saves ringing a phone for a call that its own checks would refuse.
func (s *Server) refusesCall(ctx context.Context, caller *telephony.Subscriber, to string) telephony.Reason {
	digits, isNumber := numbering.Clean(to)
	v := s.Site.Place(telephony.Stored(ctx, s.Store), caller, telephony.Request{Target: digits})
	switch {
	case !isNumber:
		return telephony.ReasonNotANumber
	case s.Site.Plan.Canonical(digits) == caller.Number:
		return telephony.ReasonOwnNumber
	case s.Site.Plan.Read(digits).Emergency():
		return telephony.ReasonEmergencyNumber
	case v.Action == telephony.Refuse && v.Callee == nil && len(v.Attempt.Diversions) == 0:
		return telephony.ReasonBarredNumber
	default:
		return ""
	}
}
