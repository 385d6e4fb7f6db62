package switchboard

import (
	"slices"
	"time"

	"telefonista/internal/telephony"
)

func (c *call) alerting() bool {
	return slices.ContainsFunc(c.Offers, func(o *offer) bool { return o.Alerted })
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
	Timed     *timedCall       `json:"summons,omitempty"`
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
	Sees     Display    `json:"sees,omitzero"`
	Incoming incomingID `json:"visit,omitempty"`
	// Outgoing is the id of the call that this subscriber dialled.
	Outgoing string `json:"outgoing,omitempty"`

	// Held is the keypad's hold, which frees the leg for another call.
	Held bool `json:"held,omitempty"`
	// Link is the leg that joined this call with another into a three-party call.
	Link LegID `json:"link,omitempty"`
	// WasLinked is true of a held end whose three-party call has ended, until it is retrieved.
	WasLinked bool     `json:"was_linked,omitempty"`
	Parked    *parking `json:"parked,omitempty"`
	// Conferee is the party's id in a conference.
	Conferee int  `json:"conferee,omitempty"`
	Isolated bool `json:"isolated,omitempty"`
	// Phones send BYE after a REFER even if we refused it. Until RingBackUntil, a BYE rings the
	// transferor back.
	RingBackUntil time.Time `json:"owed_until,omitzero"`
}

// callEnd is an end with its call.
type callEnd struct {
	*end
	call *call
}

// far is the other party of a two-party call, or nil.
func (p callEnd) far() *end {
	if len(p.call.Ends) != 2 || p.call.Conference != nil {
		return nil
	}
	return p.call.Ends[1-slices.Index(p.call.Ends, p.end)]
}

func (c *call) established() bool { return len(c.Ends) > 1 || c.Conference != nil }

func (c *call) caller() *end { return c.Ends[0] }

// multiparty tells whether the call is a conference or half of a three-party call.
func (c *call) multiparty() bool {
	return c.Conference != nil || slices.ContainsFunc(c.Ends, func(e *end) bool { return e.Link != "" })
}

// inApplication tells whether the PBX's dialplan has a call without ringing
// anybody for it, as in a menu or a mailbox.
func (c *call) inApplication() bool { return c.Watched && len(c.Offers) == 0 && !c.established() }
