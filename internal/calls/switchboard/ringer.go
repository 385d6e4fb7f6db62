package switchboard

import (
	"cmp"
	"regexp"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// ringer offers calls to their destinations, and follows each offer until it is answered or fails.
type ringer struct {
	*env
	state    *state
	exec     executor
	notifier *notifier
	legTable *legTable
	history  *history
	clearer  callFailer
	router   verdictRunner
	timed    timedResults
}

// ring offers a call to all of a subscriber's devices.
func (rg *ringer) ring(c *call, v telephony.Verdict, devices []Device) {
	if !rg.exec.claim(v.Callee.Phones...) {
		// Another call set has the phones, so merge with it and route again.
		rg.exec.withPhones(v.Callee.Phones, func(cs *callSet) {
			if cs.state.has(c) && !c.established() {
				dir := cs.directory(c.caller().Leg)
				cs.router.carryOut(c, cs.site.Arrive(dir, v.Attempt), dir)
			}
		})
		return
	}
	o := rg.offer(c, v, rg.site.Party(v.Callee))
	o.Phones, o.Label, o.Incoming = v.Callee.Phones, rg.site.Label(&v), rg.history.beginIncoming(c, v.Callee, v.Attempt)
	if v.RingsAlso && len(devices) == 0 {
		o.Cause = telephony.CauseAbsent // in case the other number does not ring either
	}
	rg.ringDevices(c, o, v.Callee, devices)
	rg.notifier.repeatLabel(v.Callee, o.Label)
	if v.Waits {
		rg.wait(c, o)
	}
	rg.reviewOffer(c, o)
}

func (rg *ringer) ringDevices(c *call, o *offer, callee *telephony.Subscriber, devices []Device) {
	sees := displayOf(o.Attempt.Caller, rg.site.Language(callee))
	shown := telephony.Party{Name: joinWords(o.Label, sees.Name), Number: sees.Number, Withheld: o.Attempt.Caller.Hidden()}
	for _, device := range devices {
		l := rg.legTable.addLeg(LegID(newID()))
		rg.legTable.assign(l, callee, device.Phone)
		l.Shown, l.NoAnnouncements = Display{shown.Name, shown.Number}, c.Basic == telephony.Fax
		rg.dial(o, l, Dial{Device: &device, Callee: callee.Number, Caller: shown, Diversions: telephony.Released(o.Attempt.Diversions), Peer: c.caller().Leg})
	}
}

// Dialable is what may go into a PBX's dial string.
var Dialable = regexp.MustCompile(`^[0-9A-Za-z*#+]{1,40}$`)

// dialOut offers a call to the PBX's own dialplan. The id is set if a toll has been admitted for the new leg.
func (rg *ringer) dialOut(c *call, v telephony.Verdict, id LegID) {
	if !Dialable.MatchString(v.Attempt.Target) {
		rg.charges.release(id)
		rg.router.carryOut(c, telephony.Verdict{Attempt: v.Attempt, Cause: telephony.CauseInvalidNumber, Notice: notice.BadInput}, nil)
		return
	}
	o, l := rg.offer(c, v, calleeOf(rg.site, &v)), rg.state.leg(c.caller().Leg)
	dial := rg.decider().DialOut(rg.ctx, &v)
	dial.Peer, dial.Sole = c.caller().Leg, l != nil && l.Stage < Up && !l.Accepted
	outward := rg.legTable.addLeg(cmp.Or(id, LegID(newID())))
	if v.Toll != nil {
		outward.Charge = &v.Toll.Charge
	}
	rg.dial(o, outward, dial)
	rg.reviewOffer(c, o)
}

func (rg *ringer) dial(o *offer, l *leg, dial Dial) {
	dial.Leg, dial.Attempt = l.ID, o.Attempt
	if rg.check("dial", rg.pbx.Dial(rg.ctx, dial)) {
		o.Legs = append(o.Legs, l.ID)
		return
	}
	// Settle hangs the unused leg up, in case the PBX made it despite the error.
	o.Cause = cmp.Or(o.Cause, telephony.CauseNoRoute)
}
