package switchboard

import (
	"slices"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// offer is a call ringing at one destination.
type offer struct {
	Attempt telephony.Attempt `json:"attempt"`
	Callee  telephony.Party   `json:"callee"`
	Legs    []LegID           `json:"legs"`
	// Phones are those of a subscriber, ringing or not.
	Phones []telephony.Phone `json:"phones,omitempty"`
	// Label stands before the caller's name, and Greeting is spoken on answer.
	Label    string          `json:"label,omitempty"`
	Greeting []notice.Prompt `json:"greeting,omitempty"`
	Incoming incomingID      `json:"visit,omitempty"`
	// Remote offers are to another site, which runs the callee's services.
	Remote bool `json:"remote,omitempty"`
	// AlsoAt is when another number is to ring too, and Also its leg from then on.
	AlsoAt time.Time  `json:"also_at,omitzero"`
	Also   *secondLeg `json:"also,omitempty"`
	// Forwarded is true once the no-reply time has sent the call on.
	Forwarded bool `json:"forwarded,omitempty"`
	// Mailbox is set if the callee is one: it is the cause that the caller gets if there is none.
	Mailbox telephony.Cause `json:"mailbox,omitempty"`
	// Alerted is true once somebody is being rung.
	Alerted bool `json:"alerted,omitempty"`
	// Cause is the one that ranks highest among those that its legs have ended with.
	Cause     telephony.Cause `json:"cause,omitempty"`
	NoReplyAt time.Time       `json:"no_reply_at,omitzero"`
	Until     time.Time       `json:"until"`

	// A Waiting offer needs no leg. The next waiting tone is due at ToneAt. Once the subscriber
	// is free, their phones are rung at RingAt.
	Waiting bool      `json:"waiting,omitempty"`
	ToneAt  time.Time `json:"tone_at,omitzero"`
	RingAt  time.Time `json:"ring_at,omitzero"`
	// Deflector is the leg that waits for the result of its *12…#.
	Deflector LegID `json:"deflector,omitempty"`
}

func (rg *ringer) offer(c *call, v telephony.Verdict, callee telephony.Party) *offer {
	o := &offer{Attempt: v.Attempt, Callee: callee, Until: time.Now().Add(rg.site.Timers.Ring)}
	if c.ReturnTo != "" {
		o.Until = time.Now().Add(rg.site.Timers.RingBack)
	}
	if v.Action == telephony.TakeMessage {
		o.Mailbox = v.Cause
	}
	if v.RingsAlso {
		o.AlsoAt = time.Now().Add(v.AlsoDelay)
	}
	if v.NoReply > 0 {
		o.NoReplyAt = time.Now().Add(v.NoReply)
	}
	c.Offers = append(c.Offers, o)
	return o
}

// shownToCaller hides a diversion's target from the caller as far as the diverting
// subscribers ask. Under TellDiverted, a subscriber is shown once they answer.
func (o *offer) shownToCaller(answered bool) Display {
	party, tell := o.Callee, o.Attempt.TellCaller()
	if tell == telephony.TellNothing || tell == telephony.TellDiverted && (!answered || !party.Subscriber) {
		party = o.Attempt.Diversions[slices.IndexFunc(o.Attempt.Diversions, func(d telephony.Diversion) bool { return d.By.Subscriber })].By
	}
	if party.Hidden() {
		return Display{}
	}
	return Display{party.Name, party.Number}
}
