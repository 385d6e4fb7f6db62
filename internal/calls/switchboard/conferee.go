package switchboard

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// withConferee runs an owner's action on the party that a code names.
func withConferee(ln line, id int, act func(callEnd) notice.Notice) notice.Notice {
	c := ln.state.conferenceOf(ln.by)
	switch {
	case c == nil:
		return notice.NoConference
	case c.conferee(id) == nil:
		return notice.NoSuchParty
	default:
		return act(callEnd{c.conferee(id), c})
	}
}

// isolate is #30*Y#.
func isolate(ln line, code mmi.Code) notice.Notice {
	return withConferee(ln, numberIn(code, 0), func(p callEnd) notice.Notice {
		if !p.Isolated {
			p.Isolated = true
			ln.notifier.notifyEnd(p.end, notice.Isolated)
			ln.notifier.tellConferees(p.call, p.end, notice.OtherPartyIsolated)
		}
		return notice.IsolationDone
	})
}

// reattach is *30*Y#.
func reattach(ln line, code mmi.Code) notice.Notice {
	return withConferee(ln, numberIn(code, 0), func(p callEnd) notice.Notice {
		if !p.Isolated {
			return notice.PartyAlreadyAttached
		}
		p.Isolated = false
		ln.notifier.notifyEnd(p.end, notice.Reattached)
		ln.notifier.tellConferees(p.call, p.end, notice.OtherPartyReattached)
		return notice.PartyReattached
	})
}

// dropConferee is #29*Y#.
func dropConferee(ln line, code mmi.Code) notice.Notice {
	return withConferee(ln, numberIn(code, 0), func(p callEnd) notice.Notice {
		ln.clearer.removeConferee(p, notice.OtherPartyLeft)
		if l := ln.state.leg(p.Leg); l != nil {
			ln.notifier.disconnect(l, telephony.CauseNormal, notice.Notice{})
		}
		return notice.PartyDropped
	})
}

// split is *31*X*Y#: the owner gets a call with that party alone, on this leg.
func split(ln line, code mmi.Code) notice.Notice {
	if c := ln.state.conferenceOf(ln.by); c == nil || c.Conference.ID != numberIn(code, 0) {
		return notice.NoSuchConference
	}
	return withConferee(ln, numberIn(code, 1), func(p callEnd) notice.Notice {
		if ln.hasActive() {
			if ln.active.end != p.call.owner() || ln.holding() {
				return notice.InvalidState
			}
			ln.active.Held = true
		}
		ln.clearer.removeConferee(p, notice.OtherPartySplit)
		p.Conferee, p.Isolated = 0, false
		c := ln.state.newCall(ln.leg, ln.site.Party(ln.by))
		c.Basic, c.Ends = p.call.Basic, append(c.Ends, p.end)
		ln.take(c.caller())
		ln.notifier.setConnectedParty(c.caller(), p.Party)
		ln.notifier.notifyEnd(p.end, notice.ConferenceEnded)
		return notice.SplitDone
	})
}
