package switchboard

import (
	"slices"

	"telefonista/internal/telephony"
)

// state is all that a call set knows. Its JSON is the stored format, and timers are
// deadlines in it, so that they survive the process too.
type state struct {
	Legs  []*leg  `json:"legs"`
	Calls []*call `json:"calls,omitempty"`
	Rooms []*room `json:"rooms,omitempty"`
	// IncomingCalls are the subscribers' incoming calls, ringing or answered.
	IncomingCalls []*incomingCall `json:"visits,omitempty"`
	OutgoingCalls []*outgoingCall `json:"outgoing,omitempty"`
	MissedCalls   []*missedCall   `json:"missed,omitempty"`
}

// add takes in the state of a call set that has merged into this one.
func (s *state) add(other *state) {
	s.Legs = slices.Concat(s.Legs, other.Legs)
	s.Calls = slices.Concat(s.Calls, other.Calls)
	s.Rooms = slices.Concat(s.Rooms, other.Rooms)
	s.IncomingCalls = slices.Concat(s.IncomingCalls, other.IncomingCalls)
	s.OutgoingCalls = slices.Concat(s.OutgoingCalls, other.OutgoingCalls)
	s.MissedCalls = slices.Concat(s.MissedCalls, other.MissedCalls)
}

func (s *state) newCall(l *leg, caller telephony.Party) *call {
	c := &call{ID: newID(), Ends: []*end{{Leg: l.ID, Party: caller}}}
	s.Calls = append(s.Calls, c)
	return c
}
