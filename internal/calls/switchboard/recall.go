package switchboard

import (
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// attendQueue runs a destination's completion queue, and starts the recall that is due, if any.
func (tc *timedCaller) attendQueue(destination telephony.Number, active bool) (ok bool) {
	if len(tc.site.Sites) > 0 && tc.site.IsRemote(tc.subscriber(destination)) {
		return true // only its own site can see its phones
	}
	turn, err := tc.control.AttendQueue(tc.ctx, monitoringDirectory{tc.directory(""), tc.queues, destination}, destination, active)
	tc.notifier.tell(turn.Tells...)
	if turn.Empty {
		tc.queues.unmonitor(destination)
	}
	if request, requester := turn.Recall, turn.Requester; request != nil {
		if requester.SpecificRecall && slices.Contains(requester.Phones, request.Phone) {
			requester.Phones = []telephony.Phone{request.Phone}
		}
		tc.log.Info("recall", "to", requester.Number, "for", destination)
		tc.exec.withPhones(requester.Phones, func(cs *callSet) {
			cs.timed.startTimedCall(timedCall{Subscriber: requester.Number, Recall: request}, requester, cs.site.Party(turn.Destination),
				notice.Recall(string(destination)), cs.site.Timers.Recall)
		})
	}
	return tc.check("attend a completion queue", err)
}

// complete makes the call that a requester has been recalled for.
func (tc *timedCaller) complete(l *leg, request telephony.CompletionRequest) {
	requester := tc.subscriber(request.Requester())
	if requester == nil {
		tc.notifier.disconnect(l, telephony.CauseTemporaryFailure, notice.Unavailable)
		return
	}
	c, dir := tc.state.newCall(l, request.Attempt.Caller), tc.directory(l.ID)
	c.Completes, c.Recalled = request.Destination(), true
	c.caller().Sees = l.Shown
	tc.notifier.speak(l, notice.Recall(string(request.Destination())).Speech()...)
	tc.router.carryOut(c, tc.site.Complete(dir, requester, request), dir)
}

// reached ends a request whose requester has got through: at the answer, or
// after a recall as soon as the destination rings.
func (tc *timedCaller) reached(c *call, o *offer) {
	if c.Completes != "" && c.Completes == o.Callee.Number {
		tc.endRecall(c.caller().Party.Number, c.Completes, telephony.Completed)
		c.Completes, c.Recalled, o.Attempt.Completion.Recalled = "", false, false
	}
}

// recallFailed keeps the request if the destination was busy again.
func (tc *timedCaller) recallFailed(c *call) {
	result := telephony.Cancelled
	if c.Missed != nil && c.Missed.Busy {
		result = telephony.DestinationBusy
		if c.Missed.Rang {
			result = telephony.DestinationDeclined
		}
	}
	tc.endRecall(c.caller().Party.Number, c.Completes, result)
}

func (tc *timedCaller) endRecall(requester, destination telephony.Number, result telephony.RecallResult) {
	tells, err := tc.control.EndRecall(tc.ctx, requester, destination, result)
	tc.check("end a recall", err)
	tc.notifier.tell(tells...)
}

// monitorQueue starts to monitor the destination of a new request.
func (tc *timedCaller) monitorQueue(destination telephony.Number) { tc.queues.recheck(destination) }
