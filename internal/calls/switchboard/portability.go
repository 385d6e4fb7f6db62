package switchboard

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// maxCallID is the highest id of a suspended call: two digits.
const maxCallID = 99

// parking marks a suspended end. It has no leg, and any phone of the same access may resume it.
type parking struct {
	ID    int       `json:"id"`
	Until time.Time `json:"until"`
}

func parkingClaim(of telephony.Number) telephony.Phone { return telephony.Phone("parked:" + of) }

func parkingClaims(of *telephony.Subscriber) []telephony.Phone {
	claims := []telephony.Phone{parkingClaim(of.Number)}
	for _, number := range of.MSN {
		claims = append(claims, parkingClaim(number))
	}
	return claims
}

func (s *state) parked(by *telephony.Subscriber, id int) (callEnd, bool) {
	return first(s.callEnds(func(e *end) bool { return e.Parked != nil && e.Parked.ID == id && by.Owns(e.Party.Number) }))
}

// park is *22*xx#.
func park(ln line, code mmi.Code) notice.Notice {
	p, id := ln.active, numberIn(code, 0)
	if !ln.hasActive() || p.Conferee == 0 && !p.plain(ln.by, telephony.Portability) {
		return notice.Rejected
	}
	if _, taken := ln.state.parked(ln.by, id); taken || id < 0 || id > maxCallID {
		return notice.BadCallID
	}
	p.Leg, p.Parked = "", &parking{ID: id, Until: time.Now().Add(ln.site.Timers.Portability)}
	p.Party.Number = ln.by.Number
	ln.notifier.tellFar(p, notice.CallHeld)
	return notice.Active
}

// unpark is #22*xx#.
func unpark(ln line, code mmi.Code) notice.Notice {
	p, found := ln.state.parked(ln.by, numberIn(code, 0))
	switch {
	case !found:
		return notice.BadCallID
	case ln.hasActive():
		return notice.Rejected
	}
	p.Parked = nil
	ln.take(p.end)
	ln.notifier.tellFar(p, notice.Notice{})
	return notice.CallResumed
}

func (cl *clearer) expireParking(c *call) {
	for _, e := range c.Ends {
		if e.Parked != nil && due(&e.Parked.Until) && cl.state.has(c) {
			cl.removeParty(callEnd{e, c}, telephony.CauseTimerExpired)
		}
	}
}
