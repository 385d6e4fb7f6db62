package switchboard

import (
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// deflect is *12*number#. The subscriber rings on until the target does, and
// is told only then.
func (g *group) deflect(ln line, code mmi.Code) notice.Notice {
	c, o := g.findOffer(func(o *offer) bool { return o.Callee.Subscriber && o.Callee.Number == ln.by.Number })
	if code.Field(0) == "" {
		return notice.BadInput
	} else if o == nil || c.Summons != nil || o != c.Offers[len(c.Offers)-1] && !c.Watched {
		return notice.Rejected
	}
	w := g.world(c.caller().Leg)
	v := g.site.Deflect(w, o.Attempt, ln.by, code.Field(0))
	if !v.Connects() {
		g.report(v)
		return notice.Rejected
	}
	if c.Watched {
		return g.deflectWatched(c, o, v, w)
	}
	o.Deflector = ln.ID
	g.carryOut(c, v, w)
	return notice.Notice{}
}

// deflectWatched cannot let the subscriber ring on, as the caller must leave the
// PBX's dialplan. So it is refused while others ring for the call too.
func (g *group) deflectWatched(c *call, o *offer, v telephony.Verdict, w *world) notice.Notice {
	if slices.ContainsFunc(c.Offers, func(other *offer) bool { return other.Callee != o.Callee }) || !g.takeOver(c) {
		return notice.Rejected
	}
	g.leg(c.caller().Leg).MayGoBack = true
	g.carryOut(c, v, w)
	return notice.Accepted
}

// reviewDeflections tells those whose call has come back to them.
func (g *group) reviewDeflections() {
	for _, c := range g.Calls {
		if len(c.Offers) > 0 {
			g.answerDeflector(c.Offers[len(c.Offers)-1], notice.Rejected)
		}
	}
}

func (g *group) answerDeflector(o *offer, result notice.Notice) {
	l := g.leg(o.Deflector)
	if o.Deflector = ""; l != nil {
		g.reply(l, result)
	}
}

// redirected treats a phone's 302 as its subscriber's deflection. One from
// anywhere else is not followed.
func (g *group) redirected(l *leg, target string) {
	c, o := g.offerOf(l)
	if o == nil {
		return
	}
	var by *telephony.Subscriber
	if o.Callee.Subscriber && c.Summons == nil {
		by = g.subscriber(o.Callee.Number)
	}
	if by == nil {
		g.legFailed(c, o, l, telephony.CauseRejected)
		return
	}
	if o.Legs = without(o.Legs, l.ID); len(o.Legs) == 0 {
		c.Offers = without(c.Offers, o)
	}
	w := g.world(c.caller().Leg)
	g.carryOut(c, g.site.Deflect(w, o.Attempt, by, target), w)
}
