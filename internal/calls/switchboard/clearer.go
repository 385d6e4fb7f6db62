package switchboard

import (
	"cmp"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// clearer ends calls, and takes out of them the parties who have left.
type clearer struct {
	state    *state
	notifier *notifier
	legTable *legTable
	history  *history
	ringer   *ringer
	timed    timedResults
}

func (cl *clearer) removeConferee(p callEnd, toOthers notice.Notice) {
	p.call.Ends = without(p.call.Ends, p.end)
	cl.notifier.tellConferees(p.call, nil, toOthers)
}

func (cl *clearer) ended(l *leg, cause telephony.Cause) {
	cl.legTable.forget(l)
	if c, o := cl.state.offerOf(l); o != nil {
		cl.ringer.legFailed(c, o, l, cause)
		return
	}
	for _, p := range cl.state.endsOn(l) {
		switch {
		case !cl.state.has(p.call):
		case l.Owner != "" && p.ringsBack():
			p.call.Ends = without(p.call.Ends, p.end)
			cl.ringer.ringBack(p.call, l.Owner)
		default:
			cl.removeParty(p, cmp.Or(cause, telephony.CauseNormal))
		}
	}
}

// removeParty takes a party out of a call. Only a conference can go on without it.
func (cl *clearer) removeParty(p callEnd, cause telephony.Cause) {
	if p.Conferee != 0 {
		cl.removeConferee(p, notice.OtherPartyLeft)
		cl.notifier.notifyEnd(p.call.owner(), notice.PartyLeft(p.Conferee))
		return
	}
	cl.clear(p.call, cause, notice.Notice{})
}

// clear ends a call, telling its parties why. Each leg is hung up after the announcement,
// unless it carries another call.
func (cl *clearer) clear(c *call, cause telephony.Cause, why notice.Notice) {
	cl.history.drop(c)
	if refused := c.Consultation; refused != nil {
		if cl.history.passedBy(c, refused.Untaken); refused.Notice != "" {
			cl.notifier.outbox = append(cl.notifier.outbox, message{phones: refused.Phones, text: refused.Notice})
		}
	}
	if c.Recalled {
		cl.timed.recallFailed(c)
	}
	if cause == telephony.CauseAnsweredElse {
		cl.state.answeredOn(c, "")
	}
	for _, o := range c.Offers {
		for _, id := range o.Legs {
			if l := cl.state.leg(id); l != nil && cause == telephony.CauseAnsweredElse {
				l.Cause = cause // so that its phone counts no missed call
			}
		}
	}
	for _, e := range c.Ends {
		if l := cl.state.leg(e.Leg); l != nil {
			cl.notifier.disconnect(l, cause, why)
		}
	}
}

// fail clears a call that never connected. Fax calls get the cause at once.
func (cl *clearer) fail(c *call, cause telephony.Cause, why notice.Notice) {
	if c.Timed != nil {
		cl.timed.endTimedCall(c, nil, cause)
		return
	} else if c.ReturnTo != "" {
		cl.ringer.ringBack(c, c.ReturnTo)
		return
	}
	if l := cl.state.leg(c.caller().Leg); l != nil {
		l.NoAnnouncements = l.NoAnnouncements || c.Basic == telephony.Fax
		if l.Stage == Up && why.IsZero() {
			why = spoken(cause) // the leg is answered, so the cause must be spoken
		}
	}
	cl.clear(c, cause, why)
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
