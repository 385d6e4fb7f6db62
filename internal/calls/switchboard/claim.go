package switchboard

import (
	"slices"
	"strings"

	"telefonista/internal/telephony"
)

// A call set claims each phone that has calls in it, so that all of a phone's calls
// are in one set. Conference ids and parked calls are claimed too, under names
// with a colon, which no phone has.

// legClaimPrefix, before a leg's id, makes a claim that resolves to the call set with that leg.
const legClaimPrefix = "leg:"

func legClaim(id LegID) telephony.Phone { return telephony.Phone(legClaimPrefix + id) }

// claimsNeeded lists what the calls occupy. A phone that is only listening to a last
// announcement counts as free.
func (s *state) claimsNeeded() (claims []telephony.Phone) {
	for _, l := range s.Legs {
		if l.Phone != "" && s.inUse(l) {
			claims = append(claims, l.Phone)
		}
	}
	for _, c := range s.Calls {
		for _, o := range c.Offers {
			claims = append(claims, o.Phones...)
		}
		for _, e := range c.Ends {
			if e.Parked != nil {
				claims = append(claims, parkingClaim(e.Party.Number))
			}
		}
		if c.Conference != nil {
			claims = append(claims, conferenceClaim(c.Conference.ID))
		}
	}
	return claims
}

// claim claims all the phones, or none if another call set has one of them.
func (cs *callSet) claim(phones ...telephony.Phone) bool {
	cs.board.mu.Lock()
	defer cs.board.mu.Unlock()
	if cs.otherSetAt(phones) != nil {
		return false
	}
	cs.absorbMerged()
	cs.claimFree(phones)
	return true
}

// claimFree claims those of the phones that no call set has. The mutex is held.
func (cs *callSet) claimFree(phones []telephony.Phone) {
	for _, phone := range phones {
		if cs.board.claims[phone] == nil {
			cs.board.claims[phone] = cs
			cs.claimed = append(cs.claimed, phone)
		}
	}
}

func (cs *callSet) otherSetAt(phones []telephony.Phone) *callSet {
	for _, phone := range phones {
		other := cs.board.claims[phone]
		if id, isLeg := strings.CutPrefix(string(phone), legClaimPrefix); isLeg {
			other = cs.board.legs[LegID(id)]
		}
		for other != nil && other.mergedInto != nil {
			other = other.mergedInto
		}
		if other != nil && other != cs {
			return other
		}
	}
	return nil
}

// releaseClaims gives up the claims that are no longer needed.
func (cs *callSet) releaseClaims() {
	cs.board.mu.Lock()
	defer cs.board.mu.Unlock()
	cs.absorbMerged()
	var freed []telephony.Phone
	needed := cs.state.claimsNeeded()
	cs.claimed, freed = partition(cs.claimed, func(phone telephony.Phone) bool { return slices.Contains(needed, phone) })
	for _, phone := range freed {
		delete(cs.board.claims, phone)
		cs.board.phoneChanged(PhoneChanged{Phone: phone})
	}
}

// presence tells whether phones are free, by the calls that we know of. Phones of another
// call set count as talking: a call to them merges the two sets, and is routed again.
// Unsettled means that the other set is running a step.
func (cs *callSet) presence(phones []telephony.Phone) (presence telephony.Presence, unsettled bool) {
	cs.board.mu.Lock()
	defer cs.board.mu.Unlock()
	cs.absorbMerged()
	if other := cs.otherSetAt(phones); other != nil {
		return telephony.Talking, other.running
	}
	calls := cs.state.endsAt(phones...)
	_, o := cs.state.findOffer(func(o *offer) bool { return overlap(o.Phones, phones) })
	if o == nil && len(calls) == 1 && (calls[0].call.established() || calls[0].call.inApplication()) {
		return telephony.Talking, false
	}
	if overlap(cs.state.claimsNeeded(), phones) {
		return telephony.Busy, false
	}
	return telephony.Free, false
}

func overlap(a, b []telephony.Phone) bool {
	return slices.ContainsFunc(a, func(phone telephony.Phone) bool { return slices.Contains(b, phone) })
}

// index sends a leg's events to this call set.
func (cs *callSet) index(id LegID) {
	cs.board.mu.Lock()
	defer cs.board.mu.Unlock()
	cs.board.legs[id] = cs
}

// unindex stops the events of those legs that the call set does not have.
func (cs *callSet) unindex(ids ...LegID) {
	cs.board.mu.Lock()
	defer cs.board.mu.Unlock()
	for _, id := range ids {
		if cs.board.legs[id].is(cs) && cs.state.leg(id) == nil {
			delete(cs.board.legs, id)
		}
	}
}
