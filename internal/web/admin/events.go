package admin

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"reflect"
	"slices"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
)

type resumption struct {
	After storage.Cursor `header:"Last-Event-ID" pattern:"^[0-9]{1,18}-[0-9]{1,18}$"`
}

func (a api) routeEvents() {
	route(a, "GET /events", everyone, "Follow server-sent events: each record, and for staff the calls whenever they change",
		func(ctx context.Context, in *resumption) (*huma.StreamResponse, error) {
			newest, err := a.Store.Newest(ctx)
			return &huma.StreamResponse{Body: func(stream huma.Context) {
				r, w := humago.Unwrap(stream)
				who, streams := callerOf(ctx).Identity, a.subscriberStreams
				if staff.admits(who, "") {
					streams = a.staffStreams
				}
				if !streams.open(userOf(who)) {
					problem(http.StatusTooManyRequests, "too many event streams").ServeHTTP(w, r)
					return
				}
				defer streams.close(userOf(who))
				a.stream(ctx, w, cmp.Or(in.After, newest))
			}}, err
		}, answering("text/event-stream", "An event named record has an id, and a Record as JSON for its data. "+
			"One named calls has an array of LiveCall. A comment keeps a quiet stream open."))
}

// keepAliveInterval is well under the minute after which proxies close a quiet connection.
var keepAliveInterval = 15 * time.Second

// stream ends with the client, the store or the caller's credentials.
func (s *Server) stream(ctx context.Context, w http.ResponseWriter, cursor storage.Cursor) {
	w.Header().Set("Content-Type", "text/event-stream")
	c := callerOf(ctx)
	var known []switchboard.LiveCall
	keepAlive := time.NewTicker(keepAliveInterval)
	defer keepAlive.Stop()
	for http.NewResponseController(w).Flush() == nil {
		select {
		case <-keepAlive.C:
			fmt.Fprint(w, ": keep-alive\n\n")
		default:
		}
		entries, err := s.Store.After(ctx, cursor)
		if who, _ := s.keeper.Identify(ctx, c.secret); err != nil || who == nil || who.Identity != c.Identity {
			return
		}
		for _, entry := range entries {
			if cursor = entry.ID; c.maySee(entry.Record) {
				sendEvent(w, "id: "+string(cursor)+"\nevent: record", entry.Record)
			}
		}
		if !staff.admits(c.Identity, "") {
			continue
		}
		if calls, err := s.calls(ctx); err == nil && !reflect.DeepEqual(calls, known) {
			known = calls
			sendEvent(w, "event: calls", calls)
		}
	}
}

func sendEvent[T any](w io.Writer, fields string, data T) {
	encoded, _ := json.Marshal(data) // it has no field that can fail
	fmt.Fprintf(w, "%s\ndata: %s\n\n", fields, encoded)
}

// attendantsServices are those that an attendant may control for others.
var attendantsServices = []telephony.Service{telephony.RecurringWakeUp, telephony.DND, telephony.CFU, telephony.CFB, telephony.CFNR, telephony.CFNRc, telephony.WakeUp}

func (c caller) maySee(record telephony.Record) bool {
	if c.Role == access.Administrator {
		return true
	}
	// What is older than the credentials may be about the number's last owner.
	isOwn := !record.Time.Before(c.since) && !record.BarsUnshownCaller()
	// Whether a costly target is new depends on the screening lists too.
	isAttendants := slices.Contains(attendantsServices, record.Service) && record.Kind != telephony.CostlyForwarding
	return audience{owner: isOwn, attendants: isAttendants}.admits(c.Identity, string(record.Subscriber))
}
