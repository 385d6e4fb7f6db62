package switchboard

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony/mmi"
)

// hold is *14#. It also takes a call that is waiting.
func hold(ln line, _ mmi.Code) notice.Notice {
	c, waiting := ln.state.findOffer(func(o *offer) bool { return o.Waiting && o.Callee.Number == ln.by.Number })
	switch {
	case !ln.hasActive() && !ln.holding(), ln.hasActive() && !ln.active.call.established():
		return notice.Rejected
	case !ln.hasActive() && waiting == nil, ln.hasActive() && (ln.holding() || ln.active.Link != ""):
		return notice.NotExecuted
	case ln.hasActive():
		ln.active.Held = true
		ln.notifier.tellFar(ln.active, notice.CallHeld)
	}
	if waiting != nil {
		ln.ringer.answered(c, waiting, ln.leg)
	}
	return notice.CallHeld
}

// retrieve is #14#: back to the held call, which the active one replaces.
func retrieve(ln line, _ mmi.Code) (result notice.Notice) {
	held, found := first(ln.others)
	switch {
	case len(ln.calls()) == 0:
		return notice.Rejected
	case !found || !held.call.established() || held.Link != "":
		return notice.NotExecuted
	case !ln.hasActive():
	case !ln.active.call.established():
		ln.history.drop(ln.active.call)
	case ln.active.Link != "":
		return notice.NotExecuted
	default:
		ln.active.Leg, ln.active.Held = held.Leg, held.Held
		ln.notifier.tellFar(ln.active, notice.CallHeld)
		result = notice.CallHeld
	}
	ln.take(held.end)
	ln.dropNotice()
	ln.notifier.tellFar(held, held.retrievedNotice())
	return result
}
