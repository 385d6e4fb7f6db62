package switchboard

import (
	"errors"
	"slices"

	"telefonista/internal/telephony"
)

// tracker follows the watched calls. They have the same legs, ends and offers as
// the calls that we carry, but these only record what the PBX reports.
type tracker struct {
	*env
	state    *state
	exec     executor
	legTable *legTable
	history  *history
	handover *handover
	timed    *timedCaller
}

func (tr *tracker) addWatched(channel Channel, owner *telephony.Subscriber) *leg {
	l := tr.legTable.addLeg(channel.Leg)
	if l.Watched = true; owner != nil {
		tr.legTable.assign(l, owner, channel.Phone)
		tr.handover.checkTransfers(l)
	}
	return l
}

// readPrivacy asks the PBX whether a party may be shown, which its events do not say. This
// also reveals a leg that has ended unseen.
func (tr *tracker) readPrivacy(e *end) {
	l := tr.state.leg(e.Leg)
	if l.privacy == privacyKnown {
		return
	}
	withheld, err := tr.watcher.Withholds(tr.ctx, l.ID)
	gone := errors.Is(err, ErrGone)
	// A caller's hang-up can be reported before the ringing that it ends.
	if !gone || l.privacy == privacyUnknown {
		e.Party.Withheld, e.Party.Restricted = withheld, !tr.check("read a party's privacy", err)
	}
	l.privacy = privacyKnown
	if gone {
		tr.exec.post(func(cs *callSet) { cs.handle(Ended{On: On{l.ID}}) })
	}
}

// offered notes that the PBX rings a leg, for a call of ours or one of its own.
func (tr *tracker) offered(event Offered) {
	c := find(tr.state.Calls, func(c *call) bool { return c.Watched && !c.established() && c.caller().Leg == event.Caller.Leg })
	callee := tr.calleeAt(c, event.Callee.Phone)
	if caller := tr.state.leg(event.Caller.Leg); c == nil && (callee == nil || caller != nil && !caller.Watched) {
		tr.exec.unindex(event.Caller.Leg, event.Callee.Leg)
		return
	} else if c == nil {
		c = &call{ID: newID(), Watched: true, Basic: telephony.Voice, Ends: []*end{tr.detach(event.Caller)}}
		tr.state.Calls = append(tr.state.Calls, c)
		tr.readPrivacy(c.caller())
	}
	l := tr.addWatched(event.Callee, callee)
	o := &offer{Attempt: telephony.Attempt{Caller: c.caller().Party, Basic: c.Basic}, Legs: []LegID{l.ID}}
	if c.Sent != nil {
		o.Attempt, l.Shown.Name, c.Sent.Offered = c.Sent.Attempt, c.Sent.Label, true
	}
	switch {
	case callee != nil:
		o.Callee, o.Phones, o.Incoming = tr.site.Party(callee), []telephony.Phone{l.Phone}, tr.history.incomingFor(c, callee, o.Attempt)
	case c.Sent != nil && !c.Sent.Callee.Subscriber:
		o.Callee = c.Sent.Callee
	default:
		o.Callee = unknownParty(tr.site, event.Callee.Phone, event.Callee.CallerID)
	}
	c.Offers = append(c.Offers, o)
	tr.claimPhones(l, tr.state.leg(event.Caller.Leg)) // first, as the callee may dial while the PBX is asked
	tr.handover.listenForCodes(event.Caller, event.Callee)
	tr.handover.listenForCodes(event.Callee, event.Caller)
}

// calleeAt returns the subscriber who is rung at a phone for a call, which may be nil.
func (tr *tracker) calleeAt(c *call, phone telephony.Phone) *telephony.Subscriber {
	if c != nil && c.callee != nil && slices.Contains(c.callee.Phones, phone) {
		return c.callee
	}
	_, callee := tr.decider().identify(tr.ctx, phone, telephony.CallerID{})
	return callee
}

// claimPhones brings the calls of some legs' phones into one call set.
func (tr *tracker) claimPhones(legs ...*leg) {
	var phones []telephony.Phone
	for _, l := range legs {
		if l.Phone != "" {
			phones = append(phones, l.Phone)
		}
	}
	tr.exec.withPhones(phones, func(*callSet) {})
}

// redirectedPastUs ends a call that a phone's 302 has sent straight to a channel
// of the PBX, past the dialplan and so past its subscriber's checks.
func (tr *tracker) redirectedPastUs(l *leg) {
	if c, o := tr.state.offerOf(l); o != nil && l.restricted {
		tr.check("hang up", tr.pbx.Hangup(tr.ctx, c.caller().Leg, telephony.CauseRejected))
	}
}

// cameBack stops watching a leg that the PBX has sent to us as a new call.
func (tr *tracker) cameBack(id LegID) {
	if l := tr.state.leg(id); l != nil && l.Watched {
		tr.watchedEnded(l, 0)
	}
}

// watchedEnded removes a watched leg and its calls. The PBX's dialplan decides what happens
// to the other legs.
func (tr *tracker) watchedEnded(l *leg, cause telephony.Cause) {
	tr.legTable.forget(l)
	if c, o := tr.state.offerOf(l); o != nil {
		c.Offers = without(c.Offers, o)
		if c.Missed != nil && cause == telephony.CauseBusy && o.Callee.Number == telephony.Number(c.Missed.Attempt.Target) {
			c.Missed.Busy = true
		}
		if v := tr.state.incomingCall(o.Incoming); v != nil {
			v.stoppedRinging(cause)
		}
	}
	for _, p := range tr.state.endsOn(l) {
		if cause == telephony.CauseAnsweredElse { // the leg was a ring group's share
			tr.state.answeredOn(p.call, "")
		}
		tr.history.drop(p.call)
	}
}
