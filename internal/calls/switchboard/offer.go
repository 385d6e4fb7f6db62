package switchboard

import (
	"cmp"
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
	Visit    visitID         `json:"visit,omitempty"`
	// Remote offers are to another site, which runs the callee's services.
	Remote bool `json:"remote,omitempty"`
	// Alerted is true once somebody is being rung.
	Alerted bool `json:"alerted,omitempty"`
	// Cause is the most telling one that a leg has ended with.
	Cause     telephony.Cause `json:"cause,omitempty"`
	NoReplyAt time.Time       `json:"no_reply_at,omitzero"`
	Until     time.Time       `json:"until"`

	// A Waiting offer needs no leg. The subscriber hears of it at ToneAt, or
	// being free is rung at RingAt.
	Waiting bool      `json:"waiting,omitempty"`
	ToneAt  time.Time `json:"tone_at,omitzero"`
	RingAt  time.Time `json:"ring_at,omitzero"`
	// Deflector is the leg that waits for the result of its *12…#.
	Deflector LegID `json:"deflector,omitempty"`
}

func (g *group) offer(c *call, v telephony.Verdict, callee telephony.Party) *offer {
	o := &offer{Attempt: v.Attempt, Callee: callee, Until: time.Now().Add(g.site.Timers.Ring)}
	if c.ReturnTo != "" {
		o.Until = time.Now().Add(g.site.Timers.RingBack)
	}
	if v.NoReply > 0 {
		o.NoReplyAt = time.Now().Add(v.NoReply)
	}
	c.Offers = append(c.Offers, o)
	return o
}

func (g *group) progressed(l *leg, stage Stage) {
	c, o := g.offerOf(l)
	if o == nil || l.Stage >= stage {
		return
	}
	l.Stage = stage
	if !o.Alerted {
		g.alerted(c, o)
	}
	if stage == Up {
		g.answered(c, o, l)
	}
}

// alerted lets go of the subscribers who diverted the call, and tells the caller.
func (g *group) alerted(c *call, o *offer) {
	o.Alerted = true
	superseded := c.Offers[:slices.Index(c.Offers, o)]
	c.Offers = c.Offers[len(superseded):]
	for _, earlier := range superseded {
		g.answerDeflector(earlier, notice.Accepted)
	}
	if o.Remote && c.Missed != nil && len(o.Attempt.Diversions) == 0 {
		c.Missed.Rang = true
	}
	if c.Recalled {
		g.reached(c, o)
	}
	caller := g.leg(c.caller().Leg)
	if caller == nil {
		return
	}
	// A PBX that starts early media only once must keep that for a diversion's text.
	if c.Missed != nil && o.Attempt.Completion.OnNoReply && !caller.Deaf && (g.pbx.RepeatsStages() || o.NoReplyAt.IsZero()) {
		c.InBandAt = time.Now().Add(keypadDelay)
	}
	c.caller().Sees = o.shownToCaller(false)
	if text := DiversionNotice(o.Attempt, o.Callee.Number); !text.IsZero() {
		g.tellCaller(c, caller, text)
	}
}

// tellCaller shows a text while the call rings. Where no response can be
// repeated for it, it goes with the start of early media, or else the answer.
func (g *group) tellCaller(c *call, caller *leg, n notice.Notice) {
	g.display(caller, n)
	switch {
	case g.pbx.RepeatsStages() || caller.Text == "":
	case caller.Stage == Ringing:
		c.InBand = true
	case caller.Stage == Early:
		caller.TextUntil = time.Time{}
	}
}

// shownToCaller keeps a diversion's target from the caller as far as the
// diverting subscribers ask. A colleague who answers is no secret.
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

func (g *group) answered(c *call, o *offer, l *leg) {
	for _, id := range o.Legs {
		if id != l.ID {
			g.leg(id).Cause = telephony.CauseAnsweredElse // so that it logs no missed call
		}
	}
	if c.Summons != nil {
		g.endSummons(c, l, 0)
		return
	}
	g.reached(c, o)
	if c.Missed != nil && (o.Callee.Subscriber || o.Remote) && len(o.Attempt.Diversions) == 0 {
		c.Missed = nil
	}
	c.Offers, c.ReturnTo, c.InBandAt = nil, "", time.Time{}
	c.caller().Sees = o.shownToCaller(true)
	if payer := o.Attempt.Payer(); payer != nil {
		c.JoinedBy = payer.Number
	}
	c.Ends = append(c.Ends, &end{Leg: l.ID, Party: o.Callee, Sees: displayOf(c.caller().Party, l.Language), Visit: o.Visit})
	if v := g.visit(o.Visit); v != nil {
		v.Answered = true
	}
	g.speak(l, o.Greeting...)
	if caller := g.leg(c.caller().Leg); caller != nil {
		caller.Accepted, caller.Speech = true, nil
		if caller.Text != "" && caller.TextUntil.IsZero() {
			caller.TextUntil = time.Now().Add(g.site.Timers.Display)
		}
	}
}

func (g *group) legFailed(c *call, o *offer, l *leg, cause telephony.Cause) {
	o.Legs = without(o.Legs, l.ID)
	if o.Waiting && l.Stage == Trying && cause != telephony.CauseRejected {
		return // a phone with one line
	}
	// One phone's busy or decline speaks for the subscriber; another's silence does not.
	if o.Cause != telephony.CauseBusy && (o.Cause != telephony.CauseRejected || cause == telephony.CauseBusy) {
		o.Cause = cause
	}
	g.reviewOffer(c, o)
}

// reviewOffer moves the call on if nothing rings for the offer any more.
func (g *group) reviewOffer(c *call, o *offer) {
	if len(o.Legs) > 0 || o.Waiting && o.Cause == 0 {
		return
	}
	superseded := o != c.Offers[len(c.Offers)-1]
	c.Offers = without(c.Offers, o)
	if superseded {
		return
	} else if o.Remote {
		c.noteRemoteEnd(o)
	}
	if !o.Callee.Subscriber || c.Summons != nil || !g.proceed(c, o, o.outcome()) {
		g.carryOut(c, telephony.Verdict{Attempt: o.Attempt, Cause: cmp.Or(o.Cause, telephony.CauseNoAnswer)}, nil)
	}
}

func (o *offer) outcome() telephony.Outcome {
	switch {
	case o.Cause == telephony.CauseBusy:
		return telephony.FoundBusy
	case o.Cause == telephony.CauseRejected:
		return telephony.Declined
	case o.Alerted || o.Cause == 0:
		return telephony.Unanswered
	default:
		return telephony.FoundUnreachable
	}
}

// proceed asks the callee's services what to do after an outcome.
func (g *group) proceed(c *call, o *offer, outcome telephony.Outcome) (asked bool) {
	callee := g.subscriber(o.Callee.Number)
	if callee == nil {
		return false
	}
	w := g.world(c.caller().Leg)
	g.carryOut(c, g.site.Proceed(w, o.Attempt, callee, outcome), w)
	return true
}

func (g *group) expireOffers(c *call) {
	for _, o := range c.Offers {
		if !g.has(c) || !slices.Contains(c.Offers, o) {
			continue
		}
		due(&o.ToneAt) // the review gives the next tone
		switch {
		case due(&o.Until):
			o.Legs, o.Cause = nil, telephony.CauseNoAnswer
			g.reviewOffer(c, o)
		case due(&o.RingAt):
			o.Waiting = false
			g.ringAfresh(c, o)
			g.reviewOffer(c, o)
		case due(&o.NoReplyAt) && o == c.Offers[len(c.Offers)-1]:
			g.proceed(c, o, telephony.Unanswered)
		}
	}
}
