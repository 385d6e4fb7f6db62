package switchboard

import (
	"cmp"
	"regexp"
	"time"

	"telefonista/internal/calls/metrics"
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// carryOut does what a verdict says.
func (g *group) carryOut(c *call, v telephony.Verdict, w *world) {
	outward := LegID(newID())
	if v.Toll != nil && !g.charges.admit(outward, v.Toll) {
		v = g.site.AtCeiling(v)
	}
	c.Basic = v.Attempt.Basic
	c.noteMissed(v)
	// The report comes second, as the caller waits for neither log nor record.
	wentBack := v.GoesBack() && Dialable.MatchString(v.Attempt.Target) && g.mayGoBack(c) && g.handBack(c, v)
	g.report(v)
	switch {
	case wentBack:
	case v.Action == telephony.Ring:
		g.ring(c, v, w.devicesOf(v.Callee))
	case v.Action == telephony.Cross:
		g.cross(c, g.offer(c, v, calleeOf(g.site, &v)), v.Callee)
	case len(c.Offers) > 0 && v.Action != telephony.Dial && !g.takesOver(c, v):
		// The diverted call has failed, and the diverting subscriber rings on.
	case v.Connects():
		g.dialOut(c, v, outward)
	case v.Action == telephony.Consult:
		g.consult(c, v)
	default:
		g.fail(c, v.Cause, v.Notice)
	}
}

// takesOver tells whether a mailbox is that of the subscriber who is ringing.
func (g *group) takesOver(c *call, v telephony.Verdict) bool {
	return v.Action == telephony.TakeMessage && v.Callee != nil && c.Offers[0].Callee.Number == v.Callee.Number
}

// report passes on a verdict's side effects.
func (g *group) report(v telephony.Verdict) {
	for _, record := range v.Records {
		record.Time = time.Now()
		g.journal.record(record)
	}
	g.tell(v.Tells...)
	metrics.Decided(&v, g.began)
	if len(v.Trace) > 0 {
		g.log.Info("routed", "", &v)
	}
}

// fail clears a call that never connected. Fax calls get the cause at once.
func (g *group) fail(c *call, cause telephony.Cause, why notice.Notice) {
	if c.Summons != nil {
		g.endSummons(c, nil, cause)
		return
	} else if c.ReturnTo != "" {
		g.ringBack(c, c.ReturnTo)
		return
	}
	if l := g.leg(c.caller().Leg); l != nil {
		l.Deaf = l.Deaf || c.Basic == telephony.Fax
		if l.Stage == Up && why.IsZero() {
			why = spoken(cause) // no response can carry it any more
		}
	}
	g.clear(c, cause, why)
}

func spoken(cause telephony.Cause) notice.Notice {
	switch cause {
	case telephony.CauseBusy:
		return notice.Busy
	case telephony.CauseNoAnswer, telephony.CauseNoResponse:
		return notice.NoAnswer
	case telephony.CauseUnallocated:
		return notice.UnknownNumber
	default:
		return notice.NotEstablished
	}
}

// ring offers a call to all of a subscriber's devices.
func (g *group) ring(c *call, v telephony.Verdict, devices []Device) {
	if !g.claim(v.Callee.Phones...) {
		// Another call has the phones, so decide again with that one in view.
		g.gather(v.Callee.Phones, func(g *group) {
			if g.has(c) && !c.established() {
				w := g.world(c.caller().Leg)
				g.carryOut(c, g.site.Arrive(w, v.Attempt), w)
			}
		})
		return
	}
	o := g.offer(c, v, g.site.Party(v.Callee))
	o.Phones, o.Label, o.Visit = v.Callee.Phones, g.site.Label(&v), g.beginVisit(v.Callee, v.Attempt)
	g.ringDevices(c, o, v.Callee, devices)
	if o.Label != "" && v.Callee.Messages {
		g.outbox = append(g.outbox, message{v.Callee.Phones, o.Label})
	}
	if v.Waits {
		g.wait(c, o)
	}
	g.reviewOffer(c, o)
}

func (g *group) ringDevices(c *call, o *offer, callee *telephony.Subscriber, devices []Device) {
	sees := displayOf(o.Attempt.Caller, g.site.Language(callee))
	shown := telephony.Party{Name: joinWords(o.Label, sees.Name), Number: sees.Number, Withheld: o.Attempt.Caller.Hidden()}
	for _, device := range devices {
		l := g.addLeg(LegID(newID()))
		g.assign(l, callee, device.Phone)
		l.Shown, l.Deaf = Display{shown.Name, shown.Number}, c.Basic == telephony.Fax
		g.dial(o, l, Dial{Device: &device, Callee: callee.Number, Caller: shown, Diversions: telephony.Released(o.Attempt.Diversions), Peer: c.caller().Leg})
	}
}

// Dialable is what may go into a PBX's dial string.
var Dialable = regexp.MustCompile(`^[0-9A-Za-z*#+]{1,40}$`)

// dialOut offers a call to the PBX's own dialplan.
func (g *group) dialOut(c *call, v telephony.Verdict, id LegID) {
	if !Dialable.MatchString(v.Attempt.Target) {
		g.charges.release(id)
		g.carryOut(c, telephony.Verdict{Attempt: v.Attempt, Cause: telephony.CauseInvalidNumber, Notice: notice.BadInput}, nil)
		return
	}
	o, l := g.offer(c, v, calleeOf(g.site, &v)), g.leg(c.caller().Leg)
	dial := g.decider().DialOut(g.ctx, &v)
	dial.Peer, dial.Sole = c.caller().Leg, l != nil && l.Stage < Up && !l.Accepted
	outward := g.addLeg(id)
	if v.Toll != nil {
		outward.Charge = &v.Toll.Charge
	}
	g.dial(o, outward, dial)
	g.reviewOffer(c, o)
}

func (g *group) dial(o *offer, l *leg, dial Dial) {
	dial.Leg, dial.Attempt = l.ID, o.Attempt
	if g.check("dial", g.pbx.Dial(g.ctx, dial)) {
		o.Legs = append(o.Legs, l.ID)
		return
	}
	// The leg is left without a use, and so is hung up in case it came to be.
	o.Cause = cmp.Or(o.Cause, telephony.CauseNoRoute)
}
