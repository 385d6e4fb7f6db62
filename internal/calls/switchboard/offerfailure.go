package switchboard

import (
	"cmp"
	"slices"
	"time"

	"telefonista/internal/telephony"
)

func (rg *ringer) legFailed(c *call, o *offer, l *leg, cause telephony.Cause) {
	o.Legs = without(o.Legs, l.ID)
	if o.isSecond(l) { // how it failed says nothing of the callee
		rg.reviewOffer(c, o)
		return
	}
	if o.Waiting && l.Stage == Trying && cause != telephony.CauseRejected {
		return // a phone with one line refuses the second call, which goes on waiting
	}
	// Of several phones' causes, busy wins over declined, and declined over any other.
	if o.Cause != telephony.CauseBusy && (o.Cause != telephony.CauseRejected || cause == telephony.CauseBusy) {
		o.Cause = cause
	}
	rg.reviewOffer(c, o)
}

// reviewOffer moves the call on if nothing rings for the offer any more.
func (rg *ringer) reviewOffer(c *call, o *offer) {
	// Phones that are away leave the other number to ring at once.
	if !o.AlsoAt.IsZero() && len(o.Legs) == 0 && !o.Alerted && o.Cause != telephony.CauseBusy && o.Cause != telephony.CauseRejected {
		rg.ringAlso(c, o)
	}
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
	cause := cmp.Or(o.Mailbox, o.Cause, telephony.CauseNoAnswer)
	switch {
	case c.Timed == nil && !o.Callee.Subscriber && o.Mailbox == 0:
		dir := rg.directory(c.caller().Leg)
		rg.router.carryOut(c, rg.site.DialFailed(dir, o.Attempt, cause), dir)
	case c.Timed != nil || !o.Callee.Subscriber || !rg.proceed(c, o, o.outcome()):
		rg.router.carryOut(c, telephony.Verdict{Attempt: o.Attempt, Cause: cause}, nil)
	}
}

func (o *offer) outcome() telephony.Outcome {
	switch {
	case o.Cause == telephony.CauseBusy:
		return telephony.FoundBusy
	case o.Cause == telephony.CauseRejected:
		return telephony.Declined
	case o.Forwarded:
		return telephony.NotForwarded
	case o.Alerted || o.Cause == 0:
		return telephony.Unanswered
	default:
		return telephony.FoundUnreachable
	}
}

// proceed asks the callee's services what to do after an outcome.
func (rg *ringer) proceed(c *call, o *offer, outcome telephony.Outcome) (asked bool) {
	callee := rg.subscriber(o.Callee.Number)
	if callee == nil {
		return false
	}
	dir := rg.directory(c.caller().Leg)
	rg.router.carryOut(c, rg.site.Proceed(dir, o.Attempt, callee, outcome), dir)
	return true
}

func (rg *ringer) expireOffers(c *call) {
	for _, o := range c.Offers {
		if !rg.state.has(c) || !slices.Contains(c.Offers, o) {
			continue
		}
		due(&o.ToneAt) // the review gives the next tone
		if due(&o.AlsoAt) {
			rg.ringAlso(c, o)
		}
		switch {
		case due(&o.Until):
			o.Legs, o.Cause = nil, telephony.CauseNoAnswer
			rg.reviewOffer(c, o)
		case due(&o.RingAt):
			o.Waiting = false
			rg.ringAfresh(c, o)
			rg.reviewOffer(c, o)
		case due(&o.NoReplyAt) && o == c.Offers[len(c.Offers)-1]:
			rg.noReply(c, o)
		}
	}
}

// noReply acts on the no-reply time. If the forwarding fails, the subscriber
// rings on for that time again before their mailbox takes the call.
func (rg *ringer) noReply(c *call, o *offer) {
	switch {
	case !o.Callee.Subscriber:
		o.Legs, o.Cause = nil, telephony.CauseNoAnswer
		rg.reviewOffer(c, o)
	case o.Forwarded:
		rg.proceed(c, o, telephony.NotForwarded)
	default:
		if o.Forwarded = true; rg.site.Voicemail.NoReply != "" {
			o.NoReplyAt = time.Now().Add(rg.site.Timers.NoReply)
		}
		rg.proceed(c, o, telephony.Unanswered)
	}
}
