package switchboard

import (
	"errors"
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// joinThree is *71#. The two calls stay as they are, and share their audio
// (keypad standard, 13.3.2).
func (g *group) joinThree(ln line, _ mmi.Code) notice.Notice {
	held, found := first(ln.others)
	if !found || !ln.attending() || g.mayJoin(ln.by, telephony.ThreeParty, ln.active, held) != nil {
		return notice.Rejected
	}
	for _, p := range []place{ln.active, held} {
		p.Link = ln.ID
		g.tellFar(p, notice.ConferenceActive)
	}
	return notice.ConferenceActive
}

// talkPrivately is #71#.
func (g *group) talkPrivately(ln line, _ mmi.Code) notice.Notice {
	i := slices.IndexFunc(ln.others, func(p place) bool { return p.Link != "" })
	if i < 0 || !ln.attending() || ln.active.Link == "" {
		return notice.Rejected
	}
	held := ln.others[i]
	ln.active.Link, held.Link = "", ""
	g.tellFar(ln.active, notice.ConferenceEnded)
	g.tellFar(held, notice.CallHeld)
	return notice.ConferenceEnded
}

// partnerOf returns the other half of a three-party call.
func (s *state) partnerOf(c *call) *call {
	linked := find(c.Ends, func(e *end) bool { return e.Link != "" })
	if linked == nil {
		return nil
	}
	partner, _ := first(s.places(func(e *end) bool { return e != linked && e.Link == linked.Link }))
	return partner.call
}

// reviewThreeParty lets two parties go on when the third has left, on the leg
// where the subscriber was talking.
func (g *group) reviewThreeParty() {
	for _, p := range g.places(func(e *end) bool { return e.Link != "" }) {
		if g.partnerOf(p.call) != nil {
			continue
		}
		talking := g.leg(p.Link)
		p.Link = ""
		if talking != nil && !talking.Aside {
			if _, attending := g.foreground(talking); !attending {
				p.Leg, p.Held = talking.ID, false
			}
		}
		if own := g.leg(p.Leg); p.Held || own.Aside {
			g.tellFar(p, notice.CallHeld)
		} else {
			g.notify(own, notice.ConferenceEnded)
			g.tellFar(p, notice.ConferenceEnded)
		}
	}
}

var errNotJoinable = errors.New("the calls are not two answered two-party calls")

// mayJoin checks a subscriber's wish to put the far ends of two calls in touch.
func (g *group) mayJoin(by *telephony.Subscriber, service telephony.Service, a, b place) error {
	if !a.plain(by, service) || !b.plain(by, service) || a.far().Leg == b.far().Leg {
		return errNotJoinable
	}
	return g.site.MayJoin(g.world(""), by, a.call.Basic, a.far().Party, b.far().Party)
}

// plain tells whether a call is one that a subscriber's service can join to another.
func (p place) plain(by *telephony.Subscriber, service telephony.Service) bool {
	return p.far() != nil && !p.call.multiparty() && by.Has(service, p.call.Basic)
}
