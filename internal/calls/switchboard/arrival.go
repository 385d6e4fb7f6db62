package switchboard

import (
	"cmp"

	"telefonista/internal/telephony"
)

func (rt *router) arrive(a Arrived) {
	l := rt.legTable.addLeg(a.Leg)
	l.Inbound, l.NoAnnouncements = true, a.Basic == telephony.Fax || a.Entry == FromRingGroup
	l.MayGoBack = a.MayGoBack && rt.watcher != nil
	switch {
	case a.Entry == FromOutside && ticketPattern.MatchString(a.Dialled):
		rt.arriveRemote(l, Ticket(a.Dialled))
	case a.Origin != "" && rt.watcher != nil:
		rt.exec.withPhones([]telephony.Phone{legClaim(a.Origin)}, func(cs *callSet) {
			a.Attempt = cmp.Or(cs.state.attemptFrom(a.Origin), a.Attempt)
			cs.router.serve(l, a)
		})
	default:
		rt.serve(l, a)
	}
}

func (rt *router) serve(l *leg, a Arrived) {
	if rt.state.leg(l.ID) == nil {
		return
	}
	d := rt.decider().Decide(rt.ctx, a)
	switch {
	case d.Caller != nil:
		rt.legTable.assign(l, d.Caller, a.Phone)
		l.Private = a.CallerID.Withheld
		l.NoAnnouncements = l.NoAnnouncements || d.Caller.FaxLine && d.Route != nil
	case (a.Entry == FromTransfer || a.Entry == FromRedirect) && d.Party.Subscriber && a.Transferee != "":
		if owner := rt.subscriber(d.Party.Number); owner != nil {
			rt.legTable.assign(l, owner, a.Transferee)
		}
	case a.Entry == FromPhone && d.Cause == telephony.CauseTemporaryFailure:
		l.Phone = a.Phone // so that the phone is shown the reason
	}
	l.Relays = d.Party.Subscriber && (a.Entry == FromRedirect || a.Entry == FromConsultation)
	l.transferred = a.Entry == FromTransfer
	rt.act(l, d)
}

// act carries a decision out on a leg.
func (rt *router) act(l *leg, d Decision) {
	rt.notifier.tell(d.Tells...)
	switch {
	case d.Code != nil:
		rt.keys.code(l, d.Caller, *d.Code)
	case d.Release:
		if l.Owner != "" && rt.watcher != nil { // done now, as an intercom answers before we see it ring
			rt.handover.listenForCodes(Channel{Leg: l.ID, Phone: l.Phone}, Channel{})
		}
		rt.legTable.release(l)
	case d.Route != nil && d.Caller != nil:
		rt.exec.withPhones([]telephony.Phone{l.Phone}, func(cs *callSet) {
			if _, hasActive := cs.state.foreground(l); cs.state.leg(l.ID) != nil && !hasActive {
				cs.router.placeCall(l, d)
			}
		})
	case d.Route != nil:
		rt.placeCall(l, d)
	case d.Cause != 0:
		rt.notifier.disconnect(l, d.Cause, d.Notice)
	default:
		rt.notifier.reply(l, d.Notice)
	}
}

// placeCall starts a call.
func (rt *router) placeCall(l *leg, d Decision) {
	// The call is created before routing, so that subscribers who call themselves are busy.
	c := rt.state.newCall(l, d.Party)
	if rt.exec.hasQueued() { // a quick redial must not overtake the end of the call before it
		rt.exec.post(routeLater(l, c, d))
	} else {
		rt.route(l, c, d)
	}
}

func routeLater(l *leg, c *call, d Decision) step {
	return func(cs *callSet) {
		if cs.state.has(c) {
			cs.router.route(l, c, d)
		}
	}
}

func (rt *router) route(l *leg, c *call, d Decision) {
	dir := rt.directory(l.ID)
	verdict, release := d.Route(dir)
	if dir.unsettled != nil {
		// The callee may have just hung up, so decide again once their call set has handled its events.
		rt.exec.withPhones(dir.unsettled, func(cs *callSet) { cs.post(routeLater(l, c, d)) })
		return
	}
	if release {
		rt.state.Calls = without(rt.state.Calls, c)
		rt.legTable.release(l)
		return
	}
	if d.Caller != nil {
		c.InBand = len(rt.state.endsAt(l.Phone)) > 1
		c.caller().Party = verdict.Attempt.Caller
		c.caller().Sees = Display{Number: rt.site.Plan.Canonical(cmp.Or(verdict.Dialled, verdict.Attempt.Target))}
		rt.history.beginOutgoing(c, c.caller().Sees.Number, &verdict)
	}
	if by := verdict.Attempt.TransferredBy; by != nil && l.transferred && rt.watcher != nil && !verdict.GoesBack() {
		// The PBX has already dropped the transferor, so ring them back if this call fails.
		c.ReturnTo, l.Accepted = by.Number, true
	}
	rt.carryOut(c, verdict, dir)
}
