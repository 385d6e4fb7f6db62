package switchboard

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// timedCaller makes the calls that nobody dials: recalls and wake-ups.
type timedCaller struct {
	*env
	state    *state
	exec     executor
	notifier *notifier
	ringer   *ringer
	router   *router

	queues queueMonitor
}

// timedCall marks a call that the switchboard itself makes to a subscriber: a wake-up, a
// recall, or the start of a call by a click. It has no leg for its caller, and no service diverts or stops it.
type timedCall struct {
	Subscriber telephony.Number             `json:"subscriber"`
	Alarm      *telephony.Alarm             `json:"alarm,omitempty"`
	Recall     *telephony.CompletionRequest `json:"recall,omitempty"`
	// Dials is the number that the subscriber has clicked.
	Dials telephony.Number `json:"dials,omitempty"`
}

// startTimedCall rings a subscriber's phones, which the call set must have claimed.
func (tc *timedCaller) startTimedCall(s timedCall, callee *telephony.Subscriber, shown telephony.Party, label notice.Notice, ring time.Duration) {
	c := &call{ID: newID(), Ends: []*end{{Party: shown}}, Basic: telephony.Voice, Timed: &s}
	tc.state.Calls = append(tc.state.Calls, c)
	dir := tc.directory("")
	presence := dir.Presence(callee)
	o := tc.ringer.offer(c, telephony.Verdict{Attempt: telephony.Attempt{Caller: shown, Basic: c.Basic}}, tc.site.Party(callee))
	o.Phones, o.Label, o.Until = callee.Phones, label.Text(tc.site.Language(callee)), time.Now().Add(ring)
	if tc.site.IsRemote(callee) && s.Recall != nil {
		o.Attempt.Caller.Name, o.Attempt.Completion.Recall = o.Label, true
		o.Phones = nil
		tc.ringer.offerRemote(c, o, callee)
		return
	}
	if presence == telephony.Free {
		tc.ringer.ringDevices(c, o, callee, dir.devices)
	} else {
		o.Cause = telephony.CauseBusy
	}
	if s.Alarm != nil {
		tc.check("count a wake-up", tc.control.TriedWakeUp(tc.ctx, s.Subscriber, *s.Alarm))
	}
	tc.ringer.reviewOffer(c, o)
}

// endTimedCall acts on the leg that has answered, or on the cause for which none did.
func (tc *timedCaller) endTimedCall(c *call, answered *leg, cause telephony.Cause) {
	tc.state.Calls = without(tc.state.Calls, c)
	switch s := c.Timed; {
	case s.Alarm != nil:
		tc.endWakeUp(s, answered)
	case s.Recall == nil && answered != nil:
		tc.dialFor(s, answered)
	case s.Recall == nil:
	case answered != nil:
		tc.complete(answered, *s.Recall)
	case cause == telephony.CauseBusy:
		tc.endRecall(s.Subscriber, s.Recall.Destination(), telephony.RequesterBusy)
	default:
		tc.endRecall(s.Subscriber, s.Recall.Destination(), telephony.Cancelled)
	}
}
