package switchboard

import (
	"errors"
	"slices"
	"time"

	"telefonista/internal/telephony"
)

// handover moves calls between us and the PBX: it hands them back, and takes them over.
type handover struct {
	*env
	state    *state
	notifier *notifier
}

// takeOver makes a watched call one that we carry, so that settle joins its
// legs. If that fails, the PBX goes on with it. A call that still rings loses
// its offers, as the PBX gives them up.
func (ho *handover) takeOver(c *call) (ours bool) {
	if !c.Watched {
		return true
	}
	if !ho.takeEnds(c.Ends...) {
		return false
	}
	c.Watched, c.Sent, c.Offers = false, nil, nil
	return true
}

func (ho *handover) takeEnds(ends ...*end) (ours bool) {
	var legs []LegID
	for _, e := range ends {
		legs = append(legs, e.Leg)
	}
	if !ho.check("take a call over", ho.watcher.TakeOver(ho.ctx, legs...)) {
		return false
	}
	for _, id := range legs {
		l := ho.state.leg(id)
		l.Watched, l.keysHeld, l.undecided = false, false, nil
	}
	ho.log.Info("taken over", "legs", len(legs))
	return true
}

// takeOverLine takes the calls that a procedure moves, the active one first.
// With fewer than it needs the procedure will refuse, so they are left alone.
func (ho *handover) takeOverLine(ln line, moves int) (ours bool) {
	calls := ln.calls()
	if moves == 1 && !ln.hasActive() || len(calls) < moves && ln.hasActive() {
		return true
	}
	calls = calls[:min(len(calls), moves)]
	if slices.ContainsFunc(calls, func(p callEnd) bool { return p.call.Watched && !p.call.established() }) {
		return false // the PBX would give up ringing
	}
	return !slices.ContainsFunc(calls, func(p callEnd) bool { return !ho.takeOver(p.call) })
}

// mayGoBack tells whether the caller's leg is as the PBX's dialplan gave it to us.
func (ho *handover) mayGoBack(c *call) bool {
	l := ho.state.leg(c.caller().Leg)
	return l != nil && l.MayGoBack && l.Stage < Early && l.Speech == nil &&
		len(c.Offers) == 0 && c.ReturnTo == "" && len(ho.state.endsOn(l)) == 1
}

// handBack leaves a call to the PBX, and watches it from here on.
func (ho *handover) handBack(c *call, v telephony.Verdict) (done bool) {
	if !ho.watcher.TakesBack(&v) {
		return false
	}
	l, sent := ho.state.leg(c.caller().Leg), &sentBack{Attempt: v.Attempt, Callee: calleeOf(ho.site, &v), At: time.Now()}
	if v.Action == telephony.Ring {
		c.callee = v.Callee
	}
	diverted := DiversionNotice(v.Attempt, sent.Callee.Number)
	by := ho.notifier.deliveryOf(l, diverted)
	back := NewHandBack(ho.site, &v, by.Display, l.Language)
	back.Leg, back.Phone, back.Restricted = l.ID, l.Phone, l.restricted
	err := ho.watcher.HandBack(ho.ctx, back)
	if !ho.check("hand a call back", err) && !errors.Is(err, ErrGone) {
		return false
	}
	c.Watched, c.Sent, c.InBand = true, sent, false
	l.Watched, l.MayGoBack, l.Shown = true, false, back.Sees
	if by.Message {
		ho.notifier.message(l, diverted)
	}
	sent.Label = back.Label
	ho.notifier.repeatLabel(v.Callee, sent.Label)
	ho.checkTransfers(l)
	return true
}

// checkTransfers keeps a subscriber who has barring or a closed user group from
// getting round it by the PBX's own transfer keys.
func (ho *handover) checkTransfers(l *leg) {
	if l.restricted {
		ho.check("take a phone's transfers through its checks", ho.watcher.CheckTransfers(ho.ctx, l.ID))
	}
}

func (ho *handover) listenForCodes(own, peer Channel) {
	if ho.state.leg(own.Leg).Owner != "" {
		ho.check("listen for codes", ho.watcher.Watch(ho.ctx, own, peer))
	}
}
