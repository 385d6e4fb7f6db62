package ari

import (
	"context"
	"strings"
	"sync"
	"time"

	"telefonista/ari/internal/rest"
	"telefonista/internal/calls/switchboard"
)

// referContext is where the generated dialplan catches a blind transfer.
//
// Asterisk answers a REFER by making a Local pair. One half takes the phone's
// place in the bridge, upon which the phone is told of success. The other dials
// the target in this context, which does nothing and soon hangs up.
const referContext = "telefonista-refer"

// swapTimeout is how long the first event of a swap waits for the second.
const swapTimeout = 300 * time.Millisecond

// swaps combines the events that say that a channel was replaced. The new channel's
// start, the transfer that caused it and the old one's end come from three threads
// of Asterisk, in any order.
type swaps struct {
	mu       sync.Mutex
	listener switchboard.Listener
	pending  map[switchboard.LegID]*swap
}

type swap struct {
	switchboard.Replaced
	// target is that of a blind transfer.
	target string
	ended  switchboard.Event
}

func (s *swaps) reportTo(listener switchboard.Listener) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.listener, s.pending = listener, map[switchboard.LegID]*swap{}
}

// note adds what an event says about a channel.
func (s *swaps) note(replaced channel, add func(*swap)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	found := s.pending[on(replaced).Leg]
	if found == nil {
		found = &swap{Replaced: switchboard.Replaced{On: on(replaced)}}
		s.pending[found.Leg] = found
		time.AfterFunc(swapTimeout, func() {
			s.mu.Lock()
			defer s.mu.Unlock()
			s.report(found)
		})
	}
	if add(found); found.By != "" && (found.With != "" || found.target != "") {
		s.report(found)
	}
}

func (s *swaps) report(found *swap) {
	if s.pending[found.Leg] != found {
		return
	}
	delete(s.pending, found.Leg)
	switch {
	case found.By == "": // a late event of a swap that has been reported
	case found.target != "":
		s.listener.Handle(switchboard.Referred{On: found.On, Target: found.target})
	default:
		s.listener.Handle(found.Replaced)
	}
	if found.ended != nil {
		s.listener.Handle(found.ended)
	}
}

// holdsBack keeps a channel's end until its swap has been reported.
func (s *swaps) holdsBack(event switchboard.Event) bool {
	ended, isEnd := event.(switchboard.Ended)
	if !isEnd {
		return false
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	found := s.pending[ended.Leg]
	if found != nil {
		found.ended = ended
	}
	return found != nil
}

func isReferral(c channel) bool { return strings.Contains(c.Name, "@"+referContext+"-") }

// noteReplacement notes a channel that has entered our application in another's place.
func (a *pbx) noteReplacement(ctx context.Context, e *event) {
	arrived := func(s *swap) { s.By = on(e.Channel).Leg }
	if !isReferral(e.Channel) {
		a.swaps.note(e.Replaced, arrived)
		return
	}
	a.swaps.note(e.Replaced, func(s *swap) { s.target = referralTarget(e.Channel) })
	go func() {
		// Asterisk has dropped our interest in the phone's channel, which stays if
		// we refuse the transfer. This fails only if the channel has gone.
		_ = a.client.Post(ctx, rest.Path("applications", a.config.App, "subscription"), rest.Query("eventSource", "channel:"+e.Replaced.ID))
		// The reply comes once the channel is in the bridge. Ending the bridge
		// before that would tell the phone of a failure.
		_ = a.client.Post(ctx, rest.Path("channels", e.Channel.ID, "variable"), rest.Query("variable", "TELEFONISTA_ENTERED", "value", "1"))
		a.swaps.note(e.Replaced, arrived)
	}()
}

// referralTarget reads a name such as Local/203@telefonista-refer-0000002a;1.
func referralTarget(c channel) string {
	target, _, _ := strings.Cut(strings.TrimPrefix(c.Name, "Local/"), "@")
	return target
}

func (a *pbx) blindTransfer(_ context.Context, e *event) switchboard.Event {
	if e.Result == "Success" && isReferral(e.Replaced) {
		a.swaps.note(e.Channel, func(s *swap) { s.target = referralTarget(e.Replaced) })
	}
	return nil
}

func (a *pbx) attendedTransfer(_ context.Context, e *event) switchboard.Event {
	a.mu.Lock()
	watched := a.others[on(e.FirstLeg).Leg] != nil && a.others[on(e.SecondLeg).Leg] != nil
	a.mu.Unlock()
	if e.Result == "Success" && watched {
		return switchboard.Transferred{On: on(e.FirstLeg), With: on(e.SecondLeg).Leg}
	} else if e.Result == "Success" {
		a.swaps.note(e.FirstLeg, func(s *swap) { s.With = on(e.SecondLeg).Leg })
		a.swaps.note(e.SecondLeg, func(s *swap) { s.With = on(e.FirstLeg).Leg })
	}
	return nil
}
