package switchboard

import (
	"errors"
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// A watched call has the same legs, ends and offers as one that we carry, but
// they follow the PBX's events in place of leading it.

// inApplication tells whether the PBX's dialplan has a call without ringing
// anybody for it, as in a menu or a mailbox.
func (c *call) inApplication() bool { return c.Watched && len(c.Offers) == 0 && !c.established() }

func (g *group) handleWatched(l *leg, event Event) {
	switch event := event.(type) {
	case Ended:
		g.watchedEnded(l, event.Cause)
	case Redirected:
		g.redirectedPastUs(l)
	case Keyed:
		g.watchedKey(l, event.Key)
	case PutAside:
		g.putAside(l, event.Aside)
	case Transferred:
		g.gather([]telephony.Phone{seatOf(event.With)}, func(g *group) { g.transferredByPBX(g.leg(l.ID), g.leg(event.With)) })
	case Played:
		l.played(event)
	}
}

func (g *group) addWatched(channel Channel, owner *telephony.Subscriber) *leg {
	l := g.addLeg(channel.Leg)
	if l.Watched = true; owner != nil {
		g.assign(l, owner, channel.Phone)
		g.checkTransfers(l)
	}
	return l
}

// confirm asks the PBX about a party that we know only from its events, which
// do not say whether it may be shown. The leg may have ended unseen, too.
func (g *group) confirm(e *end) {
	l := g.leg(e.Leg)
	if !l.unconfirmed {
		return
	}
	withheld, err := g.watcher.Withholds(g.ctx, l.ID)
	gone := errors.Is(err, ErrGone)
	// A caller's hang-up can be reported before the ringing that it ends.
	if l.unconfirmed = false; !gone || !l.arrived {
		e.Party.Withheld, e.Party.Restricted = withheld, !g.check("read a party's privacy", err)
	}
	if gone {
		g.post(func(g *group) { g.handle(Ended{On: On{l.ID}}) })
	}
}

// offered notes that the PBX rings a leg, for a call of ours or one of its own.
func (g *group) offered(event Offered) {
	c := find(g.Calls, func(c *call) bool { return c.Watched && !c.established() && c.caller().Leg == event.Caller.Leg })
	callee := g.calleeAt(c, event.Callee.Phone)
	if caller := g.leg(event.Caller.Leg); c == nil && (callee == nil || caller != nil && !caller.Watched) {
		g.unindex(event.Caller.Leg, event.Callee.Leg)
		return
	} else if c == nil {
		c = &call{ID: newID(), Watched: true, Basic: telephony.Voice, Ends: []*end{g.detach(event.Caller)}}
		g.Calls = append(g.Calls, c)
		g.confirm(c.caller())
	}
	l := g.addWatched(event.Callee, callee)
	o := &offer{Attempt: telephony.Attempt{Caller: c.caller().Party, Basic: c.Basic}, Legs: []LegID{l.ID}}
	if c.Sent != nil {
		o.Attempt, l.Shown.Name = c.Sent.Attempt, c.Sent.Label
	}
	switch {
	case callee != nil:
		o.Callee, o.Phones, o.Visit = g.site.Party(callee), []telephony.Phone{l.Phone}, g.visitOf(c, callee, o.Attempt)
	case c.Sent != nil && !c.Sent.Callee.Subscriber:
		o.Callee = c.Sent.Callee
	default:
		o.Callee = strangerOn(g.site, event.Callee.Phone, event.Callee.CallerID)
	}
	c.Offers = append(c.Offers, o)
	g.listenForCodes(event.Caller, event.Callee)
	g.listenForCodes(event.Callee, event.Caller)
	g.takeSeats(l, g.leg(event.Caller.Leg))
}

// calleeAt returns the subscriber who is rung at a phone for a call, which may be nil.
func (g *group) calleeAt(c *call, phone telephony.Phone) *telephony.Subscriber {
	if c != nil && c.callee != nil && slices.Contains(c.callee.Phones, phone) {
		return c.callee
	}
	_, callee := g.decider().identify(g.ctx, phone, telephony.CallerID{})
	return callee
}

// visitOf lets the phones of one subscriber share a visit.
func (g *group) visitOf(c *call, callee *telephony.Subscriber, attempt telephony.Attempt) visitID {
	if o := find(c.Offers, func(o *offer) bool { return o.Callee.Subscriber && o.Callee.Number == callee.Number }); o != nil {
		return o.Visit
	}
	return g.beginVisit(callee, attempt)
}

func (g *group) listenForCodes(own, peer Channel) {
	if g.leg(own.Leg).Owner != "" {
		g.check("listen for codes", g.watcher.Watch(g.ctx, own, peer))
	}
}

// takeSeats brings the calls of some legs' phones into one group.
func (g *group) takeSeats(legs ...*leg) {
	var phones []telephony.Phone
	for _, l := range legs {
		if l.Phone != "" {
			phones = append(phones, l.Phone)
		}
	}
	g.gather(phones, func(*group) {})
}

// connected follows an answer, and whatever else puts two legs in touch: a
// pick-up, a transfer, a parked call that is taken up.
func (g *group) connected(event Connected) {
	a, b := event.Parties[0], event.Parties[1]
	g.gather([]telephony.Phone{seatOf(a.Leg), seatOf(b.Leg)}, func(g *group) {
		for _, party := range event.Parties {
			if l := g.leg(party.Leg); l != nil && !l.Watched {
				g.unindex(a.Leg, b.Leg) // we have taken it over since
				return
			}
		}
		if !g.answeredBy(a, b) && !g.answeredBy(b, a) {
			g.reconnect(a, b)
		}
	})
}

// answeredBy establishes the call that one leg was making, if there is one.
func (g *group) answeredBy(caller, callee Channel) (found bool) {
	c := find(g.Calls, func(c *call) bool { return c.caller().Leg == caller.Leg })
	if c == nil {
		return false
	} else if c.established() {
		return c.Ends[1].Leg == callee.Leg
	}
	answering := &end{Leg: callee.Leg}
	if o := find(c.Offers, func(o *offer) bool { return o.Legs[0] == callee.Leg }); o != nil {
		g.reached(c, o)
		answering.Party, answering.Visit = o.Callee, o.Visit
		if c.Missed != nil && o.Callee.Number == telephony.Number(c.Missed.Attempt.Target) {
			c.Missed = nil
		}
	} else {
		answering = g.detach(callee)
	}
	if v := g.visit(answering.Visit); v != nil {
		v.Answered = true
	}
	c.Offers, c.Ends = nil, append(c.Ends, answering)
	g.introduceWatched(c)
	if sent := c.Sent; sent != nil && sent.Attempt.TellCaller() != "" {
		c.caller().Sees = (&offer{Attempt: sent.Attempt, Callee: sent.Callee}).shownToCaller(true)
	}
	return true
}

// reconnect makes a call of two legs that had others, or that we did not know.
func (g *group) reconnect(a, b Channel) {
	c := &call{ID: newID(), Watched: true, Basic: telephony.Voice, Ends: []*end{g.detach(a), g.detach(b)}}
	if g.leg(a.Leg).Owner == "" && g.leg(b.Leg).Owner == "" {
		return
	}
	g.Calls = append(g.Calls, c)
	g.introduceWatched(c)
}

// detach returns a leg's end, having taken it out of any call that it had.
func (g *group) detach(channel Channel) *end {
	l := g.leg(channel.Leg)
	if l == nil {
		party, owner := g.decider().identify(g.ctx, channel.Phone, channel.CallerID)
		l = g.addWatched(channel, owner)
		l.unconfirmed, l.arrived = true, channel.Arrived
		return &end{Leg: channel.Leg, Party: party}
	}
	if c, o := g.offerOf(l); o != nil {
		c.Offers = without(c.Offers, o)
		return &end{Leg: l.ID, Party: o.Callee, Visit: o.Visit}
	}
	p, found := g.foreground(l)
	if !found {
		g.Legs = without(g.Legs, l)
		return g.detach(channel)
	}
	g.drop(p.call)
	return p.end
}

// introduceWatched notes what the PBX shows two parties whom it has connected.
func (g *group) introduceWatched(c *call) {
	g.confirm(c.Ends[0])
	g.confirm(c.Ends[1])
	for i, e := range c.Ends {
		l := g.leg(e.Leg)
		e.Sees = displayOf(c.Ends[1-i].Party, l.Language)
		if l.Stage == Up || l.Shown == (Display{}) {
			l.Shown = e.Sees // else it shows a text of ours, which settle now replaces
		}
		l.Stage, l.Accepted = Up, true
	}
	g.takeSeats(g.leg(c.Ends[0].Leg), g.leg(c.Ends[1].Leg))
}

// redirectedPastUs ends a call that a phone's 302 has sent straight to a channel
// of the PBX, past the dialplan and so past its subscriber's checks.
func (g *group) redirectedPastUs(l *leg) {
	if c, o := g.offerOf(l); o != nil && l.restricted {
		g.check("hang up", g.pbx.Hangup(g.ctx, c.caller().Leg, telephony.CauseRejected))
	}
}

// cameBack lets go of a watched leg that the PBX has sent to us as a new call.
func (g *group) cameBack(id LegID) {
	if l := g.leg(id); l != nil && l.Watched {
		g.watchedEnded(l, 0)
	}
}

// watchedEnded ends a leg's part. What becomes of the others is the dialplan's to say.
func (g *group) watchedEnded(l *leg, cause telephony.Cause) {
	g.forget(l)
	if c, o := g.offerOf(l); o != nil {
		c.Offers = without(c.Offers, o)
		if c.Missed != nil && cause == telephony.CauseBusy && o.Callee.Number == telephony.Number(c.Missed.Attempt.Target) {
			c.Missed.Busy = true
		}
		if v := g.visit(o.Visit); v != nil && cause == telephony.CauseAnsweredElse {
			v.Watched = false // somebody has taken it
		}
	}
	for _, p := range g.placesOn(l) {
		g.drop(p.call)
	}
}

// transferredByPBX checks a phone's attended transfer, which the PBX has made
// already. If it is refused, the parties are parted, and ring the transferor back.
func (g *group) transferredByPBX(one, other *leg) {
	if one == nil || other == nil || one.Owner == "" {
		return
	}
	a, attendsA := g.foreground(one)
	b, attendsB := g.foreground(other)
	by := g.subscriber(one.Owner)
	if !attendsA || !attendsB || by == nil {
		return
	}
	if !a.call.established() {
		a, b = b, a
	}
	switch {
	case a.far() == nil:
	case g.mayTransfer(by, a, b):
		b.call.JoinedBy = by.Number
		g.noteTransfer(a, b)
	case b.far() != nil:
		g.undoTransfer(by, a, b)
	default:
		g.undoTransfer(by, a)
	}
}

// mayTransfer checks two calls of which the second may be unanswered, or in the PBX's own application.
func (g *group) mayTransfer(by *telephony.Subscriber, a, b place) bool {
	if b.far() != nil {
		return g.mayJoin(by, telephony.Transfer, a, b) == nil
	}
	return a.plain(by, telephony.Transfer) && g.mayMeetCallees(by, a, b.call)
}

func (g *group) noteTransfer(a, b place) {
	party := a.far()
	g.Calls = without(g.Calls, a.call)
	if other := b.far(); other != nil {
		b.call.Ends = []*end{party, other}
		g.introduceWatched(b.call)
		g.introduce(party, other.Party)
		g.introduce(other, party.Party)
		g.tellIfWanted(other, notice.Transferred)
		g.tellIfWanted(party, notice.Transferred)
		return
	}
	b.call.Ends, b.call.Missed, b.call.Completes = []*end{party}, nil, ""
	for _, o := range b.call.Offers {
		if v := g.visit(o.Visit); v != nil {
			v.Attempt.Caller = party.Party
		}
	}
}

func (g *group) undoTransfer(by *telephony.Subscriber, calls ...place) {
	var parties []*end
	for _, p := range calls {
		parties = append(parties, p.far())
	}
	if !g.takeEnds(parties...) {
		return
	}
	for _, p := range calls {
		p.call.Watched, p.call.Sent, p.call.Ends = false, nil, []*end{p.far()}
		g.ringBack(p.call, by.Number)
	}
}

// tellIfWanted gives a notice that the PBX alone would not.
func (g *group) tellIfWanted(e *end, n notice.Notice) {
	if l := g.leg(e.Leg); l != nil && l.Notices {
		g.notifyEnd(e, n)
	}
}
