package switchboard

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// hold is *14#. It also takes a call that is waiting.
func (g *group) hold(ln line, _ mmi.Code) notice.Notice {
	c, waiting := g.findOffer(func(o *offer) bool { return o.Waiting && o.Callee.Number == ln.by.Number })
	switch {
	case !ln.attending() && !ln.holding(), ln.attending() && !ln.active.call.established():
		return notice.Rejected
	case !ln.attending() && waiting == nil, ln.attending() && (ln.holding() || ln.active.Link != ""):
		return notice.NotExecuted
	case ln.attending():
		ln.active.Held = true
		g.tellFar(ln.active, notice.CallHeld)
	}
	if waiting != nil {
		g.answered(c, waiting, ln.leg)
	}
	return notice.CallHeld
}

// retrieve is #14#: back to the held call, which the active one replaces.
func (g *group) retrieve(ln line, _ mmi.Code) (result notice.Notice) {
	held, found := first(ln.others)
	switch {
	case len(ln.calls()) == 0:
		return notice.Rejected
	case !found || !held.call.established() || held.Link != "":
		return notice.NotExecuted
	case !ln.attending():
	case !ln.active.call.established():
		g.drop(ln.active.call)
	case ln.active.Link != "":
		return notice.NotExecuted
	default:
		ln.active.Leg, ln.active.Held = held.Leg, held.Held
		g.tellFar(ln.active, notice.CallHeld)
		result = notice.CallHeld
	}
	ln.take(held.end)
	ln.dropNotice()
	g.tellFar(held, notice.Notice{})
	return result
}

func (g *group) putAside(l *leg, aside bool) {
	if l.Aside == aside {
		return
	}
	l.Aside = aside
	switch p, attending := g.foreground(l); {
	case !attending || p.call.multiparty():
	case p.call.Watched && (p.far() == nil || !g.leg(p.far().Leg).Notices):
	case aside:
		g.tellFar(p, notice.CallHeld)
	default:
		g.tellFar(p, notice.Notice{})
	}
}

// tellFar replaces the notice of the other party of a two-party call.
func (g *group) tellFar(p place, n notice.Notice) {
	far := p.far()
	if far == nil {
		return
	}
	if l := g.leg(far.Leg); l != nil && !far.Held {
		l.dropNotice()
	}
	g.notifyEnd(far, n)
}

// owed tells whether the other party expects this one back.
func (p place) owed() bool {
	return p.far() != nil && !p.call.multiparty() && (p.Held || time.Now().Before(p.OwedUntil))
}

// ringBack offers a party who is left alone to the subscriber who is to blame.
// It is the subscriber's own call, so no service stands in its way.
func (g *group) ringBack(c *call, to telephony.Number) {
	c.ReturnTo, c.Offers, c.Missed = "", nil, nil
	callee := g.subscriber(to)
	if callee == nil {
		g.fail(c, telephony.CauseTemporaryFailure, notice.Notice{})
		return
	}
	g.gather(callee.Phones, func(g *group) {
		if !g.has(c) {
			return
		}
		attempt := telephony.Attempt{Caller: c.caller().Party, Basic: c.Basic, Target: string(to)}
		attempt.TransferredBy = new(g.site.Party(callee)) // so that their forwarding joins no outsiders without the right
		o := g.offer(c, telephony.Verdict{Attempt: attempt}, g.site.Party(callee))
		o.Phones, o.Waiting, o.Until = callee.Phones, true, time.Now().Add(g.site.Timers.RingBack)
		o.Label, o.Greeting = notice.HeldCallRingback.Text(g.site.Language(callee)), notice.HeldCallRingback.Speech()
		o.Visit = g.beginVisit(callee, attempt)
		if len(g.placesAt(o.Phones...)) > 0 {
			g.ringAfresh(c, o) // on a second line
		}
	})
}
