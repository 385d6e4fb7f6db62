package switchboard

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// router sets calls up: it gets the decision and the verdict on a call, and carries them out.
type router struct {
	*env
	state    *state
	exec     executor
	notifier *notifier
	legTable *legTable
	history  *history
	handover *handover
	ringer   *ringer
	clearer  *clearer
	keys     codeRunner

	// began is when the running step started, for the decision time metric.
	began time.Time
}

// carryOut does what a verdict says.
func (rt *router) carryOut(c *call, v telephony.Verdict, dir *directory) {
	// The toll is admitted first, as a ceiling changes the verdict that is recorded.
	var charged LegID
	if v.Toll != nil {
		if charged = LegID(newID()); !rt.charges.admit(charged, v.Toll) {
			v = rt.site.AtCeiling(v)
		}
	}
	c.Basic = v.Attempt.Basic
	c.noteMissed(v)
	// The call is handed back before it is reported, so that the caller does not wait for the log.
	wentBack := v.GoesBack() && Dialable.MatchString(v.Attempt.Target) && rt.handover.mayGoBack(c) && rt.handover.handBack(c, v)
	rt.report(v)
	if !v.Attempt.ViaGroup { // a member who is skipped has missed nothing
		rt.history.passedBy(c, v.Untaken)
	}
	switch {
	case wentBack:
	case v.Action == telephony.Ring:
		rt.ringer.ring(c, v, dir.devicesOf(v.Callee))
	case v.Action == telephony.Cross:
		rt.ringer.offerRemote(c, rt.ringer.offer(c, v, calleeOf(rt.site, &v)), v.Callee)
	case len(c.Offers) > 0 && v.Action != telephony.Dial && !rt.isOwnMailbox(c, v):
		// The diverted call has failed, and the diverting subscriber rings on.
	case v.Connects():
		rt.ringer.dialOut(c, v, charged)
	case v.Action == telephony.Consult:
		rt.consult(c, v)
	default:
		rt.clearer.fail(c, v.Cause, v.Notice)
	}
}

// isOwnMailbox tells whether the subscriber who is ringing sends the call to their
// mailbox, and not the target of their diversion.
func (rt *router) isOwnMailbox(c *call, v telephony.Verdict) bool {
	return v.Action == telephony.TakeMessage && len(v.Attempt.Diversions) == len(c.Offers[0].Attempt.Diversions)
}

// report handles a verdict's side effects: records, messages, metrics and the log.
func (rt *router) report(v telephony.Verdict) {
	rt.journal.recordVerdict(&v)
	rt.notifier.tell(v.Tells...)
	CountVerdict(&v, rt.began)
	if len(v.Trace) > 0 {
		rt.log.Info("routed", "", &v)
	}
}

// order carries out a command on behalf of an in-call procedure.
func (rt *router) order(by *telephony.Subscriber, command telephony.Command) (result notice.Notice, accepted bool) {
	d, accepted := rt.decider().run(rt.ctx, by, telephony.Order{Command: command})
	rt.notifier.tell(d.Tells...)
	return d.Notice, accepted
}
