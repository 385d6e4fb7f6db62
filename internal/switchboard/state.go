package switchboard

import (
	"slices"
	"time"

	"telefonista/internal/features"
	"telefonista/internal/keypad"
	"telefonista/internal/notice"
)

// state is all that a group knows. Its JSON is the stored format, and timers
// are deadlines in it, so that they survive the process too.
type state struct {
	Legs  []*leg  `json:"legs"`
	Calls []*call `json:"calls,omitempty"`
	Rooms []*room `json:"rooms,omitempty"`
}

// leg is a connection to a party. It lives while it carries a call's end,
// rings for an offer, or has something to say.
type leg struct {
	ID      LegID `json:"id"`
	Inbound bool  `json:"inbound,omitempty"`
	Stage   Stage `json:"stage,omitempty"`
	// Accepted inbound legs are to be answered.
	Accepted bool `json:"accepted,omitempty"`
	// Cause is what the leg will be hung up with.
	Cause features.Cause `json:"cause,omitempty"`

	// Phone and Owner are set on a subscriber's own leg only.
	Phone    features.Phone  `json:"phone,omitempty"`
	Owner    features.Number `json:"owner,omitempty"`
	Messages bool            `json:"messages,omitempty"`
	Language notice.Language `json:"language"`
	// Deaf legs get no announcements: a fax, or a ring group's share of a call.
	Deaf bool `json:"deaf,omitempty"`

	// Text and Speech are the notice being given.
	Text        string          `json:"text,omitempty"`
	TextUntil   time.Time       `json:"text_until,omitzero"`
	Speech      []notice.Prompt `json:"speech,omitempty"`
	SpeechUntil time.Time       `json:"speech_until,omitzero"`

	// Shown and Playing are what the PBX was last told.
	Shown   Display `json:"shown,omitzero"`
	Playing *Sound  `json:"playing,omitempty"`

	// Keys in progress are not stored: they may be a PIN.
	collector keypad.Collector
	keysUntil time.Time
	// fresh marks a notice that the PBX has not been told of.
	fresh bool
	// silent is set once a tone has failed to play, so that it is not tried for ever.
	silent bool
}

// call joins its ends. While it is set up it has one, the caller's.
type call struct {
	ID    string         `json:"id"`
	Ends  []*end         `json:"ends"`
	Basic features.Basic `json:"basic,omitempty"`

	// Offers are the destinations that ring. There are two when a diverting
	// subscriber goes on ringing until the diverted-to one does.
	Offers       []*offer      `json:"offers,omitempty"`
	Consultation *consultation `json:"consultation,omitempty"`
}

// end is one party's part in a call.
type end struct {
	Leg   LegID          `json:"leg,omitempty"`
	Party features.Party `json:"party"`
	// Sees is the other party, as this one is to see it.
	Sees Display `json:"sees,omitzero"`
}

// room is a set of legs that the PBX has joined.
type room struct {
	ID      RoomID   `json:"id"`
	Members []Member `json:"members"`
}

func (s *state) empty() bool { return len(s.Legs)+len(s.Calls)+len(s.Rooms) == 0 }

func (s *state) leg(id LegID) *leg {
	return find(s.Legs, func(l *leg) bool { return l.ID == id })
}

func (s *state) has(c *call) bool { return slices.Contains(s.Calls, c) }

// place is an end with its call.
type place struct {
	*end
	call *call
}

// placesOn lists the ends that a leg carries, oldest call first.
func (s *state) placesOn(l *leg) (places []place) {
	for _, c := range s.Calls {
		for _, e := range c.Ends {
			if e.Leg == l.ID {
				places = append(places, place{e, c})
			}
		}
	}
	return places
}

// foreground is the call that a leg's party is attending to.
func (s *state) foreground(l *leg) (place, bool) {
	places := s.placesOn(l)
	if len(places) == 0 {
		return place{}, false
	}
	return places[len(places)-1], true
}

// offerOf returns the offer that a leg rings for.
func (s *state) offerOf(l *leg) (*call, *offer) {
	for _, c := range s.Calls {
		for _, o := range c.Offers {
			if slices.Contains(o.Legs, l.ID) {
				return c, o
			}
		}
	}
	return nil, nil
}

func (s *state) inUse(l *leg) bool {
	_, o := s.offerOf(l)
	return o != nil || len(s.placesOn(l)) > 0
}

func (s *state) engaged(phone features.Phone) bool {
	return slices.ContainsFunc(s.Legs, func(l *leg) bool { return l.Phone == phone && s.inUse(l) })
}

func (c *call) established() bool { return len(c.Ends) > 1 }

func (c *call) caller() *end { return c.Ends[0] }

func find[T any](items []*T, match func(*T) bool) *T {
	if i := slices.IndexFunc(items, match); i >= 0 {
		return items[i]
	}
	return nil
}

// without returns a copy, so that it is safe inside a loop over items.
func without[T comparable](items []T, item T) []T {
	return slices.DeleteFunc(slices.Clone(items), func(other T) bool { return other == item })
}
