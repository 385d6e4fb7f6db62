package switchboard

import "telefonista/internal/telephony"

// connected follows an answer, and whatever else puts two legs in touch: a
// pick-up, a transfer, a parked call that is taken up.
func (tr *tracker) connected(event Connected) {
	a, b := event.Parties[0], event.Parties[1]
	tr.exec.withPhones([]telephony.Phone{legClaim(a.Leg), legClaim(b.Leg)}, func(cs *callSet) {
		for _, party := range event.Parties {
			if l := cs.state.leg(party.Leg); l != nil && !l.Watched {
				cs.unindex(a.Leg, b.Leg) // we have taken it over since
				return
			}
		}
		if !cs.tracker.answeredBy(a, b) && !cs.tracker.answeredBy(b, a) {
			cs.tracker.reconnect(a, b)
		}
		cs.tracker.holdTracersKeys(event.Parties)
	})
}

// answeredBy establishes the call that one leg was making, if there is one.
func (tr *tracker) answeredBy(caller, callee Channel) (found bool) {
	c := find(tr.state.Calls, func(c *call) bool { return c.caller().Leg == caller.Leg })
	if c == nil {
		return false
	} else if c.established() {
		return c.Ends[1].Leg == callee.Leg
	}
	answering := &end{Leg: callee.Leg}
	if o := find(c.Offers, func(o *offer) bool { return o.Legs[0] == callee.Leg }); o != nil {
		tr.timed.reached(c, o)
		answering.Party, answering.Incoming = o.Callee, o.Incoming
		if c.Missed != nil && o.Callee.Number == telephony.Number(c.Missed.Attempt.Target) {
			c.Missed = nil
		}
	} else {
		answering = tr.detach(callee)
	}
	if callee.Phone != "" { // else it may be the PBX's mailbox
		tr.state.answeredOn(c, answering.Incoming)
	}
	c.Offers, c.Ends = nil, append(c.Ends, answering)
	tr.noteConnected(c)
	if sent := c.Sent; sent != nil && sent.Attempt.TellCaller() != "" {
		c.caller().Sees = (&offer{Attempt: sent.Attempt, Callee: sent.Callee}).shownToCaller(true)
	}
	return true
}

// reconnect makes a call of two legs that had others, or that we did not know.
func (tr *tracker) reconnect(a, b Channel) {
	c := &call{ID: newID(), Watched: true, Basic: telephony.Voice, Ends: []*end{tr.detach(a), tr.detach(b)}}
	if tr.state.leg(a.Leg).Owner == "" && tr.state.leg(b.Leg).Owner == "" {
		return
	}
	tr.state.Calls = append(tr.state.Calls, c)
	tr.noteConnected(c)
}

// detach returns a leg's end, having taken it out of any call that it had.
func (tr *tracker) detach(channel Channel) *end {
	l := tr.state.leg(channel.Leg)
	if l == nil {
		party, owner := tr.decider().identify(tr.ctx, channel.Phone, channel.CallerID)
		l = tr.addWatched(channel, owner)
		if l.privacy = privacyUnknown; channel.Arrived {
			l.privacy = privacyAtArrival
		}
		return &end{Leg: channel.Leg, Party: party}
	}
	if c, o := tr.state.offerOf(l); o != nil {
		c.Offers = without(c.Offers, o)
		return &end{Leg: l.ID, Party: o.Callee, Incoming: o.Incoming}
	}
	p, found := tr.state.foreground(l)
	if !found {
		tr.state.Legs = without(tr.state.Legs, l)
		return tr.detach(channel)
	}
	tr.history.drop(p.call)
	return p.end
}

// noteConnected notes what the PBX shows two parties whom it has connected.
func (tr *tracker) noteConnected(c *call) {
	tr.readPrivacy(c.Ends[0])
	tr.readPrivacy(c.Ends[1])
	for i, e := range c.Ends {
		l := tr.state.leg(e.Leg)
		e.Sees = displayOf(c.Ends[1-i].Party, l.Language)
		if l.Stage == Up || l.Shown == (Display{}) {
			l.Shown = e.Sees // else it shows a text of ours, which settle now replaces
		}
		l.Stage, l.Accepted = Up, true
	}
	tr.claimPhones(tr.state.leg(c.Ends[0].Leg), tr.state.leg(c.Ends[1].Leg))
}
