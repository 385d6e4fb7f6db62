package switchboard

import (
	"telefonista/internal/features"
	"telefonista/internal/keypad"
	"telefonista/internal/notice"
)

// deflect is *12*number#. The subscriber rings on until the target does, and
// is told only then.
func (g *group) deflect(ln line, code keypad.Code) notice.Notice {
	c, o := g.findOffer(func(o *offer) bool { return o.Callee.Subscriber && o.Callee.Number == ln.by.Number })
	if code.Field(0) == "" {
		return notice.BadInput
	} else if o == nil || c.Summons != nil || o != c.Offers[len(c.Offers)-1] {
		return notice.Rejected
	}
	w := g.world(c.caller().Leg)
	v := g.site.Deflect(w, o.Attempt, ln.by, code.Field(0))
	if !v.Connects() {
		g.report(v)
		return notice.Rejected
	}
	o.Deflector = ln.ID
	g.carryOut(c, v, w)
	return notice.Notice{}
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
	var by *features.Subscriber
	if o.Callee.Subscriber && c.Summons == nil {
		by = g.subscriber(o.Callee.Number)
	}
	if by == nil {
		g.legFailed(c, o, l, features.CauseRejected)
		return
	}
	if o.Legs = without(o.Legs, l.ID); len(o.Legs) == 0 {
		c.Offers = without(c.Offers, o)
	}
	w := g.world(c.caller().Leg)
	g.carryOut(c, g.site.Deflect(w, o.Attempt, by, target), w)
}
