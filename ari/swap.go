package ari

import (
	"context"
	"strings"
	"sync"
	"time"

	"telefonista/internal/calls/switchboard"
)

// referContext is where the generated dialplan catches a blind transfer.
//
// Asterisk answers a REFER by making a Local pair. One half takes the phone's
// place in the bridge, upon which the phone is told of success. The other dials
// the target in this context, which does nothing and soon hangs up.
const referContext = "telefonista-refer"

// swapPatience is how long one half of the news of a swap waits for the other.
const swapPatience = 300 * time.Millisecond

// swaps puts together the news that a channel was replaced. Its stand-in's
// start, the transfer that caused it and its own end come from three threads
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
	news := s.pending[on(replaced).Leg]
	if news == nil {
		news = &swap{Replaced: switchboard.Replaced{On: on(replaced)}}
		s.pending[news.Leg] = news
		time.AfterFunc(swapPatience, func() {
			s.mu.Lock()
			defer s.mu.Unlock()
			s.report(news)
		})
	}
	if add(news); news.By != "" && (news.With != "" || news.target != "") {
		s.report(news)
	}
}

func (s *swaps) report(news *swap) {
	if s.pending[news.Leg] != news {
		return
	}
	delete(s.pending, news.Leg)
	switch {
	case news.By == "": // the late half of what has been reported
	case news.target != "":
		s.listener.Handle(switchboard.Referred{On: news.On, Target: news.target})
	default:
		s.listener.Handle(news.Replaced)
	}
	if news.ended != nil {
		s.listener.Handle(news.ended)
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
	news := s.pending[ended.Leg]
	if news != nil {
		news.ended = ended
	}
	return news != nil
}

func isReferral(c channel) bool { return strings.Contains(c.Name, "@"+referContext+"-") }

// standsIn notes a channel that has entered our application in another's place.
func (a *Asterisk) standsIn(ctx context.Context, e *event) {
	arrived := func(s *swap) { s.By = on(e.Channel).Leg }
	if !isReferral(e.Channel) {
		a.swaps.note(e.Replaced, arrived)
		return
	}
	a.swaps.note(e.Replaced, func(s *swap) { s.target = referralTarget(e.Channel) })
	go func() {
		// Asterisk has dropped our interest in the phone's channel, which stays if
		// we refuse the transfer. This fails only if the channel has gone.
		_ = a.client.post(ctx, path("applications", a.config.App, "subscription"), query("eventSource", "channel:"+e.Replaced.ID))
		// The reply comes once the channel is in the bridge. Ending the bridge
		// before that would tell the phone of a failure.
		_ = a.client.post(ctx, path("channels", e.Channel.ID, "variable"), query("variable", "TELEFONISTA_ENTERED", "value", "1"))
		a.swaps.note(e.Replaced, arrived)
	}()
}

// referralTarget reads a name such as Local/203@telefonista-refer-0000002a;1.
func referralTarget(c channel) string {
	target, _, _ := strings.Cut(strings.TrimPrefix(c.Name, "Local/"), "@")
	return target
}

func (a *Asterisk) referred(_ context.Context, e *event) switchboard.Event {
	if e.Result == "Success" && isReferral(e.Replaced) {
		a.swaps.note(e.Channel, func(s *swap) { s.target = referralTarget(e.Replaced) })
	}
	return nil
}

func (a *Asterisk) spliced(_ context.Context, e *event) switchboard.Event {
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
