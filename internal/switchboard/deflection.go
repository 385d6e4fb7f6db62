package switchboard

import "telefonista/internal/features"

// redirected treats a phone's 302 as its subscriber's deflection. One from
// anywhere else is not followed.
func (g *group) redirected(l *leg, target string) {
	c, o := g.offerOf(l)
	if o == nil {
		return
	}
	var by *features.Subscriber
	if o.Callee.Subscriber {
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
