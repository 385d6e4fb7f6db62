package switchboard

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// maxCallID is the highest id of a suspended call: two digits.
const maxCallID = 99

// parking is an end without a leg, that a phone of its access may take up.
type parking struct {
	ID    int       `json:"id"`
	Until time.Time `json:"until"`
}

func parkingSeat(of telephony.Number) telephony.Phone { return telephony.Phone("parked:" + of) }

func parkingSeats(of *telephony.Subscriber) []telephony.Phone {
	seats := []telephony.Phone{parkingSeat(of.Number)}
	for _, number := range of.MSN {
		seats = append(seats, parkingSeat(number))
	}
	return seats
}

func (s *state) parked(by *telephony.Subscriber, id int) (place, bool) {
	return first(s.places(func(e *end) bool { return e.Parked != nil && e.Parked.ID == id && by.Owns(e.Party.Number) }))
}

// park is *22*xx#.
func (g *group) park(ln line, code mmi.Code) notice.Notice {
	p, id := ln.active, numberIn(code, 0)
	if !ln.attending() || p.Conferee == 0 && !p.plain(ln.by, telephony.Portability) {
		return notice.Rejected
	}
	if _, taken := g.parked(ln.by, id); taken || id < 0 || id > maxCallID {
		return notice.BadCallID
	}
	p.Leg, p.Parked = "", &parking{ID: id, Until: time.Now().Add(g.site.Timers.Portability)}
	p.Party.Number = ln.by.Number
	g.tellFar(p, notice.CallHeld)
	return notice.Active
}

// unpark is #22*xx#.
func (g *group) unpark(ln line, code mmi.Code) notice.Notice {
	p, found := g.parked(ln.by, numberIn(code, 0))
	switch {
	case !found:
		return notice.BadCallID
	case ln.attending():
		return notice.Rejected
	}
	p.Parked = nil
	ln.take(p.end)
	g.tellFar(p, notice.Notice{})
	return notice.CallResumed
}

func (g *group) expireParking(c *call) {
	for _, e := range c.Ends {
		if e.Parked != nil && due(&e.Parked.Until) && g.has(c) {
			g.withdraw(place{e, c}, telephony.CauseTimerExpired)
		}
	}
}
