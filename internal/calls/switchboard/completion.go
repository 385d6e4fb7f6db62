package switchboard

import (
	"slices"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// keypadDelay is how long a call rings before its caller gets early media, in
// which to key *18#. Most calls that are answered at once are spared the cost.
const keypadDelay = time.Second

// noteMissed adds what a verdict says of the subscriber who was dialled.
func (c *call) noteMissed(v telephony.Verdict) {
	if v.Missed != nil {
		rang := c.Missed != nil && c.Missed.Rang
		c.Missed = v.Missed
		c.Missed.Rang = c.Missed.Rang || rang
	}
	if v.Action == telephony.Ring && c.caller().Party.Subscriber && v.Callee.Completion.Request(c.caller().Party.Number) != nil {
		c.Completes = v.Callee.Number
	}
}

// drop takes a call away, and remembers it if it failed its caller.
func (g *group) drop(c *call) {
	g.Calls = without(g.Calls, c)
	if caller := c.caller().Party; caller.Subscriber && (c.Missed != nil || !c.established()) {
		var missed telephony.PastCall // hides an earlier one
		if c.Missed != nil {
			missed = *c.Missed
		}
		missed.Ended = time.Now()
		g.journal.remember(lastFailed(caller.Number), missed)
	}
}

// requestCompletion is *17# and *18#.
func (g *group) requestCompletion(ln line, code mmi.Code) notice.Notice {
	command := telephony.RequestCompletion{Service: telephony.CompletionOf(code.Function), Phone: ln.Phone}
	failing, live := first(slices.DeleteFunc(ln.calls(), func(p place) bool {
		return p.call.Missed == nil || p.call.Missed.Attempt.Caller.Number != ln.by.Number
	}))
	var err error
	if live {
		command.Call = failing.call.Missed
	} else if command.Call, err = g.journal.last(g.ctx, lastFailed(ln.by.Number)); !g.check("read the last call", err) {
		return notice.Unavailable
	}
	result, accepted := g.order(ln.by, command)
	if accepted {
		destination := telephony.Number(command.Call.Attempt.Target)
		if live {
			failing.call.Completes = destination
		}
		g.mu.Lock()
		defer g.mu.Unlock()
		g.giveTurn(destination, false) // so that it is watched from now on
	}
	return result
}

// attendQueue gives a destination's queue a turn.
func (g *group) attendQueue(destination telephony.Number, active bool) (ok bool) {
	if len(g.site.Sites) > 0 && g.site.IsRemote(g.subscriber(destination)) {
		return true // only its own site can see its phones
	}
	turn, err := g.desk.AttendQueue(g.ctx, watching{g.world(""), destination}, destination, active)
	g.tell(turn.Tells...)
	if turn.Empty {
		g.unwatch(destination)
	}
	if request, requester := turn.Recall, turn.Requester; request != nil {
		if requester.SpecificRecall && slices.Contains(requester.Phones, request.Phone) {
			requester.Phones = []telephony.Phone{request.Phone}
		}
		g.log.Info("recall", "to", requester.Number, "for", destination)
		g.gather(requester.Phones, func(g *group) {
			g.summon(summons{Subscriber: requester.Number, Recall: request}, requester, g.site.Party(turn.Destination),
				notice.Recall(string(destination)), g.site.Timers.Recall)
		})
	}
	return g.check("attend a completion queue", err)
}

// complete makes the call that a requester has been recalled for.
func (g *group) complete(l *leg, request telephony.CompletionRequest) {
	requester := g.subscriber(request.Requester())
	if requester == nil {
		g.dismiss(l, telephony.CauseTemporaryFailure, notice.Unavailable)
		return
	}
	c, w := g.newCall(l, request.Attempt.Caller), g.world(l.ID)
	c.Completes, c.Recalled = request.Destination(), true
	c.caller().Sees = l.Shown
	g.speak(l, notice.Recall(string(request.Destination())).Speech()...)
	g.carryOut(c, g.site.Complete(w, requester, request), w)
}

// reached ends a request whose requester has got through: at the answer, or
// after a recall as soon as the destination rings.
func (g *group) reached(c *call, o *offer) {
	if c.Completes != "" && c.Completes == o.Callee.Number {
		g.endRecall(c.caller().Party.Number, c.Completes, telephony.Completed)
		c.Completes, c.Recalled, o.Attempt.Completion.Recalled = "", false, false
	}
}

// recallFailed keeps the request if the destination was busy again.
func (g *group) recallFailed(c *call) {
	result := telephony.Cancelled
	if c.Missed != nil && c.Missed.Busy {
		result = telephony.DestinationBusy
		if c.Missed.Rang {
			result = telephony.DestinationDeclined
		}
	}
	g.endRecall(c.caller().Party.Number, c.Completes, result)
}

func (g *group) endRecall(requester, destination telephony.Number, result telephony.RecallResult) {
	tells, err := g.desk.EndRecall(g.ctx, requester, destination, result)
	g.check("end a recall", err)
	g.tell(tells...)
}
