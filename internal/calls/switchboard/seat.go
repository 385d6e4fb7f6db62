package switchboard

import (
	"slices"
	"strings"

	"telefonista/internal/telephony"
)

// A seat says that a phone has calls, all of them in one group. What else must
// be found or be unique across groups has a seat too, under a name with a
// colon, which no phone has.

// legSeat, before a leg's id, stands for the group that has the leg.
const legSeat = "leg:"

func seatOf(id LegID) telephony.Phone { return telephony.Phone(legSeat + id) }

// seatsNeeded lists what the state occupies. A phone that only hears out an
// announcement is free.
func (s *state) seatsNeeded() (seats []telephony.Phone) {
	for _, l := range s.Legs {
		if l.Phone != "" && s.inUse(l) {
			seats = append(seats, l.Phone)
		}
	}
	for _, c := range s.Calls {
		for _, o := range c.Offers {
			seats = append(seats, o.Phones...)
		}
		for _, e := range c.Ends {
			if e.Parked != nil {
				seats = append(seats, parkingSeat(e.Party.Number))
			}
		}
		if c.Conference != nil {
			seats = append(seats, conferenceSeat(c.Conference.ID))
		}
	}
	return seats
}

// claim seats the phones in this group, unless one of them sits in another.
func (g *group) claim(phones ...telephony.Phone) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.otherGroupAt(phones) != nil {
		return false
	}
	g.inherit()
	g.seat(phones)
	return true
}

// seat takes those of the seats that are free.
func (g *group) seat(phones []telephony.Phone) {
	for _, phone := range phones {
		if g.seats[phone] == nil {
			g.seats[phone] = g
			g.seated = append(g.seated, phone)
		}
	}
}

func (g *group) otherGroupAt(phones []telephony.Phone) *group {
	for _, phone := range phones {
		other := g.seats[phone]
		if id, isLeg := strings.CutPrefix(string(phone), legSeat); isLeg {
			other = g.legs[LegID(id)]
		}
		for other != nil && other.heir != nil {
			other = other.heir
		}
		if other != nil && other != g {
			return other
		}
	}
	return nil
}

// vacate frees the seats that are no longer needed.
func (g *group) vacate() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.inherit()
	var freed []telephony.Phone
	needed := g.seatsNeeded()
	g.seated, freed = partition(g.seated, func(phone telephony.Phone) bool { return slices.Contains(needed, phone) })
	for _, phone := range freed {
		delete(g.seats, phone)
		g.phoneChanged(PhoneChanged{Phone: phone})
	}
}

// presence is how some phones stand with us. Those of another group count as
// talking: offering them a call merges the groups, and asks again.
func (g *group) presence(phones []telephony.Phone) (presence telephony.Presence, unsettled bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.inherit()
	if other := g.otherGroupAt(phones); other != nil {
		return telephony.Talking, other.running
	}
	calls := g.placesAt(phones...)
	if _, o := g.findOffer(func(o *offer) bool { return overlap(o.Phones, phones) }); o == nil && len(calls) == 1 && (calls[0].call.established() || calls[0].call.inApplication()) {
		return telephony.Talking, false
	}
	if overlap(g.seatsNeeded(), phones) {
		return telephony.Busy, false
	}
	return telephony.Free, false
}

func overlap(a, b []telephony.Phone) bool {
	return slices.ContainsFunc(a, func(phone telephony.Phone) bool { return slices.Contains(b, phone) })
}
