package switchboard

import (
	"cmp"

	"telefonista/internal/telephony"
)

func (g *group) decider() Decider { return Decider{g.site, g.store, g.floods, g.log} }

func (g *group) arrive(a Arrived) {
	l := g.addLeg(a.Leg)
	l.Inbound, l.Deaf = true, a.Basic == telephony.Fax || a.Entry == FromGroup
	l.MayGoBack = a.MayGoBack && g.watcher != nil
	switch {
	case a.Entry == FromOutside && ticketPattern.MatchString(a.Dialled):
		g.redeem(l, Ticket(a.Dialled))
	case a.Origin != "" && g.watcher != nil:
		g.gather([]telephony.Phone{seatOf(a.Origin)}, func(g *group) {
			a.Attempt = cmp.Or(g.attemptFrom(a.Origin), a.Attempt)
			g.serve(l, a)
		})
	default:
		g.serve(l, a)
	}
}

func (g *group) serve(l *leg, a Arrived) {
	if g.leg(l.ID) == nil {
		return
	}
	d := g.decider().Decide(g.ctx, a)
	switch {
	case d.Caller != nil:
		g.assign(l, d.Caller, a.Phone)
		l.Private = a.CallerID.Withheld
		l.Deaf = l.Deaf || d.Caller.FaxLine && d.Route != nil
	case (a.Entry == FromTransfer || a.Entry == FromRedirect) && d.Party.Subscriber && a.Transferee != "":
		if owner := g.subscriber(d.Party.Number); owner != nil {
			g.assign(l, owner, a.Transferee)
		}
	case a.Entry == FromPhone && d.Cause == telephony.CauseTemporaryFailure:
		l.Phone = a.Phone // so that it is shown why
	}
	l.Relays = d.Party.Subscriber && (a.Entry == FromRedirect || a.Entry == FromConsultation)
	l.transferred = a.Entry == FromTransfer
	g.act(l, d)
}

// act carries a decision out on a leg.
func (g *group) act(l *leg, d Decision) {
	g.tell(d.Tells...)
	switch {
	case d.Code != nil:
		g.code(l, d.Caller, *d.Code)
	case d.Release:
		if l.Owner != "" && g.watcher != nil { // an intercom answers too soon to do this when it rings
			g.listenForCodes(Channel{Leg: l.ID, Phone: l.Phone}, Channel{})
		}
		g.release(l)
	case d.Route != nil && d.Caller != nil:
		g.gather([]telephony.Phone{l.Phone}, func(g *group) {
			if _, attending := g.foreground(l); g.leg(l.ID) != nil && !attending {
				g.place(l, d)
			}
		})
	case d.Route != nil:
		g.place(l, d)
	case d.Cause != 0:
		g.dismiss(l, d.Cause, d.Notice)
	default:
		g.reply(l, d.Notice)
	}
}

// place starts a call.
func (g *group) place(l *leg, d Decision) {
	// The call comes first, so that subscribers who call themselves are busy.
	g.route(l, g.newCall(l, d.Party), d)
}

func (g *group) route(l *leg, c *call, d Decision) {
	world := g.world(l.ID)
	verdict, release := d.Route(world)
	if world.unsettled != nil {
		// The callee may have hung up just now, so decide again after their group's events.
		g.gather(world.unsettled, func(g *group) {
			g.post(func(g *group) {
				if g.has(c) {
					g.route(l, c, d)
				}
			})
		})
		return
	}
	if release {
		g.Calls = without(g.Calls, c)
		g.release(l)
		return
	}
	if d.Caller != nil {
		c.InBand = len(g.placesAt(l.Phone)) > 1
		c.caller().Party = verdict.Attempt.Caller
		c.caller().Sees = Display{Number: g.site.Plan.Canonical(cmp.Or(d.Dialled, verdict.Attempt.Target))}
	}
	if by := verdict.Attempt.TransferredBy; by != nil && l.transferred && g.watcher != nil && !verdict.GoesBack() {
		// The PBX has let the transferor go, so the party is theirs to answer for.
		c.ReturnTo, l.Accepted = by.Number, true
	}
	g.carryOut(c, verdict, world)
}

// release gives a leg back to the PBX's own dialplan.
func (g *group) release(l *leg) {
	if g.check("release a call", g.pbx.Release(g.ctx, l.ID)) {
		g.forget(l)
	}
}
