package switchboard

import (
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// deflect is *12*number#. The subscriber rings on until the target does, and
// is told only then.
func deflect(ln line, code mmi.Code) notice.Notice {
	c, o := ln.state.findOffer(func(o *offer) bool { return o.Callee.Subscriber && o.Callee.Number == ln.by.Number })
	if code.Field(0) == "" {
		return notice.BadInput
	} else if o == nil || c.Timed != nil || o != c.Offers[len(c.Offers)-1] && !c.Watched {
		return notice.Rejected
	}
	dir := ln.directory(c.caller().Leg)
	v := ln.site.Deflect(dir, o.Attempt, ln.by, code.Field(0))
	if !v.Connects() {
		ln.router.report(v)
		return notice.Rejected
	}
	if c.Watched {
		return deflectWatched(ln, c, o, v, dir)
	}
	o.Deflector = ln.ID
	ln.router.carryOut(c, v, dir)
	return notice.Notice{}
}

// deflectWatched cannot let the subscriber ring on, as the caller must leave the
// PBX's dialplan. So it is refused while others ring for the call too.
func deflectWatched(ln line, c *call, o *offer, v telephony.Verdict, dir *directory) notice.Notice {
	if slices.ContainsFunc(c.Offers, func(other *offer) bool { return other.Callee != o.Callee }) || !ln.handover.takeOver(c) {
		return notice.Rejected
	}
	ln.state.leg(c.caller().Leg).MayGoBack = true
	ln.router.carryOut(c, v, dir)
	return notice.Accepted
}

// reviewDeflections tells the subscribers whose deflection has failed, and for whom the call rings on.
func (rg *ringer) reviewDeflections() {
	for _, c := range rg.state.Calls {
		if len(c.Offers) > 0 {
			rg.notifier.answerDeflector(c.Offers[len(c.Offers)-1], notice.Rejected)
		}
	}
}

// redirected treats a phone's 302 as its subscriber's deflection. One from
// anywhere else is not followed.
func (rg *ringer) redirected(l *leg, target string) {
	c, o := rg.state.offerOf(l)
	if o == nil {
		return
	}
	var by *telephony.Subscriber
	if o.Callee.Subscriber && c.Timed == nil && !o.isSecond(l) {
		by = rg.subscriber(o.Callee.Number)
	}
	if by == nil {
		rg.legFailed(c, o, l, telephony.CauseRejected)
		return
	}
	if o.Legs = without(o.Legs, l.ID); len(o.Legs) == 0 {
		c.Offers = without(c.Offers, o)
	}
	dir := rg.directory(c.caller().Leg)
	rg.router.carryOut(c, rg.site.Redirect(dir, o.Attempt, by, target, o.Alerted), dir)
}
