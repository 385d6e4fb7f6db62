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

// requestCompletion is *17# and *18#.
func requestCompletion(ln line, code mmi.Code) notice.Notice {
	command := telephony.RequestCompletion{Service: telephony.CompletionOf(code.Function), Phone: ln.Phone}
	failing, live := first(slices.DeleteFunc(ln.calls(), func(p callEnd) bool {
		return p.call.Missed == nil || p.call.Missed.Attempt.Caller.Number != ln.by.Number
	}))
	var err error
	if live {
		command.Call = failing.call.Missed
	} else if command.Call, err = ln.journal.last(ln.ctx, LastFailed(ln.by.Number)); !ln.check("read the last call", err) {
		return notice.Unavailable
	}
	result, accepted := ln.router.order(ln.by, command)
	if accepted {
		destination := telephony.Number(command.Call.Attempt.Target)
		if live {
			failing.call.Completes = destination
		}
		ln.timed.monitorQueue(destination)
	}
	return result
}
