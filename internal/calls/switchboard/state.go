package switchboard

import (
	"slices"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/keypad"
)

// state is all that a group knows. Its JSON is the stored format, and timers
// are deadlines in it, so that they survive the process too.
type state struct {
	Legs  []*leg  `json:"legs"`
	Calls []*call `json:"calls,omitempty"`
	Rooms []*room `json:"rooms,omitempty"`
	// Visits are the subscribers' incoming calls, ringing or answered.
	Visits []*visit `json:"visits,omitempty"`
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
	Cause telephony.Cause `json:"cause,omitempty"`
	// Aside is true while the phone's own hold key is down.
	Aside bool `json:"aside,omitempty"`

	// Watched legs are the PBX's. We learn what they do, and can only show them
	// texts and whisper to them until we take them over.
	Watched bool `json:"watched,omitempty"`
	// MayGoBack is true while the PBX's dialplan can take the leg back.
	MayGoBack bool `json:"may_go_back,omitempty"`

	// Phone and Owner are set on a subscriber's own leg only.
	Phone    telephony.Phone  `json:"phone,omitempty"`
	Owner    telephony.Number `json:"owner,omitempty"`
	Messages bool             `json:"messages,omitempty"`
	Notices  bool             `json:"notices,omitempty"`
	Language notice.Language  `json:"language"`
	// Relays is true if the PBX passes the leg's display on to a subscriber's phone.
	Relays bool `json:"relays,omitempty"`
	// Private is true if the phone asked not to be shown, which holds for every call that it makes on the leg.
	Private bool `json:"private,omitempty"`
	// Charge is set on a leg by which a subscriber diverts a call to the outside.
	Charge *telephony.Charge `json:"charge,omitempty"`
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
	dialling  string // at dial tone
	keysUntil time.Time
	// recentKeys are the last run of keys on a watched leg.
	recentKeys string
	lastKey    time.Time
	// keysHeld is true while a KeyHolder keeps its keys from the far end.
	keysHeld bool
	// restricted marks the leg of a subscriber whose outgoing checks can refuse a call.
	restricted bool
	// unconfirmed marks a watched leg that we know only from an event.
	unconfirmed bool
	// arrived marks such a leg whose privacy is known from an earlier arrival.
	arrived bool
	// transferred marks a leg that the PBX's own transfer has just sent here.
	transferred bool
	// fresh marks a notice that the PBX has not been told of.
	fresh bool
	// again marks a text that repeats the one on display.
	again bool
	// silent is set once a tone has failed to play, so that it is not tried for ever.
	silent bool
}

// call joins its ends. While it is set up it has one, the caller's.
type call struct {
	ID    string          `json:"id"`
	Ends  []*end          `json:"ends"`
	Basic telephony.Basic `json:"basic,omitempty"`

	// Watched calls are carried by the PBX, and Sent is what we last told it of one.
	Watched bool      `json:"watched,omitempty"`
	Sent    *sentBack `json:"sent,omitempty"`

	// callee saves reading the profile again when the PBX rings it.
	callee *telephony.Subscriber

	// Offers are the destinations that ring. There are two when a diverting
	// subscriber goes on ringing until the diverted-to one does.
	Offers       []*offer      `json:"offers,omitempty"`
	Consultation *consultation `json:"consultation,omitempty"`
	// InBand ringing is early media, in which the caller's keys reach us.
	InBand   bool      `json:"in_band,omitempty"`
	InBandAt time.Time `json:"in_band_at,omitzero"`
	// ReturnTo is the subscriber who gets a transferred caller back if it fails.
	ReturnTo telephony.Number `json:"return_to,omitempty"`
	// JoinedBy is the subscriber whose diversion or transfer has put the parties in touch.
	JoinedBy telephony.Number `json:"joined_by,omitempty"`
	// Limited is true once the PBX has been told when to end the call, and LimitAt is when that falls due.
	Limited bool      `json:"limited,omitempty"`
	LimitAt time.Time `json:"limit_at,omitzero"`
	// Missed is what the caller could ask to have completed.
	Missed *telephony.PastCall `json:"missed,omitempty"`
	// Completes is the destination of a request that this call may fulfil, and
	// Recalled says that it was made for that.
	Completes telephony.Number `json:"completes,omitempty"`
	Recalled  bool             `json:"recalled,omitempty"`
	Summons   *summons         `json:"summons,omitempty"`
	// Conference makes the first end the owner's.
	Conference *conference `json:"conference,omitempty"`
}

// end is one party's part in a call. A leg carries at most two, and at most
// one that is not held.
type end struct {
	// Leg is empty while the end is parked.
	Leg   LegID           `json:"leg,omitempty"`
	Party telephony.Party `json:"party"`
	// Sees is the other party, as this one is to see it.
	Sees  Display `json:"sees,omitzero"`
	Visit visitID `json:"visit,omitempty"`

	// Held is the keypad's hold, which frees the leg for another call.
	Held bool `json:"held,omitempty"`
	// Link is the leg that joined this call with another into a three-party call.
	Link   LegID    `json:"link,omitempty"`
	Parked *parking `json:"parked,omitempty"`
	// Conferee is the party's id in a conference.
	Conferee int  `json:"conferee,omitempty"`
	Isolated bool `json:"isolated,omitempty"`
	// OwedUntil: a hang-up before then is a phone's answer to a failed transfer.
	OwedUntil time.Time `json:"owed_until,omitzero"`
}

// room is a set of legs that the PBX has joined.
type room struct {
	Room
	Members []Member `json:"members"`
	// doubtful members may not be in it, as the PBX failed their join.
	doubtful []Member
}

func (s *state) empty() bool { return len(s.Legs)+len(s.Calls)+len(s.Rooms)+len(s.Visits) == 0 }

func (s *state) leg(id LegID) *leg {
	return find(s.Legs, func(l *leg) bool { return l.ID == id })
}

func (s *state) has(c *call) bool { return slices.Contains(s.Calls, c) }

// place is an end with its call.
type place struct {
	*end
	call *call
}

// far is the other party of a two-party call, or nil.
func (p place) far() *end {
	if len(p.call.Ends) != 2 || p.call.Conference != nil {
		return nil
	}
	return p.call.Ends[1-slices.Index(p.call.Ends, p.end)]
}

// places lists the ends that match, oldest call first.
func (s *state) places(match func(*end) bool) (places []place) {
	for _, c := range s.Calls {
		for _, e := range c.Ends {
			if match(e) {
				places = append(places, place{e, c})
			}
		}
	}
	return places
}

func (s *state) placesOn(l *leg) []place {
	return s.places(func(e *end) bool { return e.Leg == l.ID })
}

func (s *state) placesAt(phones ...telephony.Phone) []place {
	return s.places(func(e *end) bool {
		l := s.leg(e.Leg)
		return l != nil && slices.Contains(phones, l.Phone)
	})
}

// foreground is the call that a leg's party is attending to.
func (s *state) foreground(l *leg) (place, bool) {
	return first(s.places(func(e *end) bool { return e.Leg == l.ID && !e.Held }))
}

// atDialTone tells whether a leg is up with no call to attend to, but has a use.
func (s *state) atDialTone(l *leg) bool {
	_, attending := s.foreground(l)
	return !attending && (l.dialling != "" || len(s.placesOn(l)) > 0)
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
	return o != nil || l.dialling != "" || len(s.placesOn(l)) > 0
}

func (c *call) established() bool { return len(c.Ends) > 1 || c.Conference != nil }

func (c *call) caller() *end { return c.Ends[0] }

// multiparty tells whether the call is a conference or half of a three-party call.
func (c *call) multiparty() bool {
	return c.Conference != nil || slices.ContainsFunc(c.Ends, func(e *end) bool { return e.Link != "" })
}
