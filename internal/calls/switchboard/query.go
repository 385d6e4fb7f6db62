package switchboard

import (
	"slices"

	"telefonista/internal/telephony"
)

func (s *state) empty() bool { return len(s.Legs)+len(s.Calls)+len(s.Rooms)+len(s.IncomingCalls) == 0 }

func (s *state) leg(id LegID) *leg {
	return find(s.Legs, func(l *leg) bool { return l.ID == id })
}

func (s *state) has(c *call) bool { return slices.Contains(s.Calls, c) }

// callEnds lists the ends that match, oldest call first.
func (s *state) callEnds(match func(*end) bool) (ends []callEnd) {
	for _, c := range s.Calls {
		for _, e := range c.Ends {
			if match(e) {
				ends = append(ends, callEnd{e, c})
			}
		}
	}
	return ends
}

func (s *state) endsOn(l *leg) []callEnd {
	return s.callEnds(func(e *end) bool { return e.Leg == l.ID })
}

func (s *state) endsAt(phones ...telephony.Phone) []callEnd {
	return s.callEnds(func(e *end) bool {
		l := s.leg(e.Leg)
		return l != nil && slices.Contains(phones, l.Phone)
	})
}

// foreground returns the end on a leg that is not held.
func (s *state) foreground(l *leg) (callEnd, bool) {
	return first(s.callEnds(func(e *end) bool { return e.Leg == l.ID && !e.Held }))
}

// atDialTone tells whether a leg has no active call, but holds one or is dialling.
func (s *state) atDialTone(l *leg) bool {
	_, hasActive := s.foreground(l)
	return !hasActive && (l.dialling != "" || len(s.endsOn(l)) > 0)
}

// findOffer returns the oldest offer that matches.
func (s *state) findOffer(match func(*offer) bool) (*call, *offer) {
	for _, c := range s.Calls {
		if o := find(c.Offers, match); o != nil {
			return c, o
		}
	}
	return nil, nil
}

// offerOf returns the offer that a leg rings for.
func (s *state) offerOf(l *leg) (*call, *offer) {
	return s.findOffer(func(o *offer) bool { return slices.Contains(o.Legs, l.ID) })
}

func (s *state) inUse(l *leg) bool {
	_, o := s.findOffer(func(o *offer) bool { return o.Deflector == l.ID || slices.Contains(o.Legs, l.ID) })
	return o != nil || l.dialling != "" || l.Question != nil || len(s.endsOn(l)) > 0
}

// ringsAlready tells whether another offer is ahead at the same phones.
func (s *state) ringsAlready(o *offer) bool {
	_, ahead := s.findOffer(func(other *offer) bool {
		return other != o && overlap(other.Phones, o.Phones) && (len(other.Legs) > 0 || !other.RingAt.IsZero())
	})
	return ahead != nil
}
