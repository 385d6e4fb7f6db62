package switchboard

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// withConferee runs an owner's action on the party that a code names.
func (g *group) withConferee(ln line, id int, act func(place) notice.Notice) notice.Notice {
	c := g.conferenceOf(ln.by)
	switch {
	case c == nil:
		return notice.NoConference
	case c.conferee(id) == nil:
		return notice.NoSuchParty
	default:
		return act(place{c.conferee(id), c})
	}
}

// isolate is #30*Y#.
func (g *group) isolate(ln line, code mmi.Code) notice.Notice {
	return g.withConferee(ln, numberIn(code, 0), func(p place) notice.Notice {
		if !p.Isolated {
			p.Isolated = true
			g.notifyEnd(p.end, notice.Isolated)
			g.tellConferees(p.call, p.end, notice.OtherPartyIsolated)
		}
		return notice.IsolationDone
	})
}

// reattach is *30*Y#.
func (g *group) reattach(ln line, code mmi.Code) notice.Notice {
	return g.withConferee(ln, numberIn(code, 0), func(p place) notice.Notice {
		if !p.Isolated {
			return notice.PartyAlreadyAttached
		}
		p.Isolated = false
		g.notifyEnd(p.end, notice.Reattached)
		g.tellConferees(p.call, p.end, notice.OtherPartyReattached)
		return notice.PartyReattached
	})
}

// dropConferee is #29*Y#.
func (g *group) dropConferee(ln line, code mmi.Code) notice.Notice {
	return g.withConferee(ln, numberIn(code, 0), func(p place) notice.Notice {
		g.removeConferee(p, notice.OtherPartyLeft)
		if l := g.leg(p.Leg); l != nil {
			g.dismiss(l, telephony.CauseNormal, notice.Notice{})
		}
		return notice.PartyDropped
	})
}

// split is *31*X*Y#: the owner gets a call with that party alone, on this leg.
func (g *group) split(ln line, code mmi.Code) notice.Notice {
	if c := g.conferenceOf(ln.by); c == nil || c.Conference.ID != numberIn(code, 0) {
		return notice.NoSuchConference
	}
	return g.withConferee(ln, numberIn(code, 1), func(p place) notice.Notice {
		if ln.attending() {
			if ln.active.end != p.call.owner() || ln.holding() {
				return notice.InvalidState
			}
			ln.active.Held = true
		}
		g.removeConferee(p, notice.OtherPartySplit)
		p.Conferee, p.Isolated = 0, false
		c := g.newCall(ln.leg, g.site.Party(ln.by))
		c.Basic, c.Ends = p.call.Basic, append(c.Ends, p.end)
		ln.take(c.caller())
		g.introduce(c.caller(), p.Party)
		g.notifyEnd(p.end, notice.ConferenceEnded)
		return notice.SplitDone
	})
}

func (g *group) removeConferee(p place, toOthers notice.Notice) {
	p.call.Ends = without(p.call.Ends, p.end)
	g.tellConferees(p.call, nil, toOthers)
}
