package features

import (
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

// Place is a place in the order of checks. Checks at the same place run in the
// order of their services.
type Place string

// The places for added services.
const (
	// OnDialling is on every leg that a subscriber dials, diverts or transfers,
	// after their barring and closed user groups. An emergency call never comes here.
	OnDialling Place = "on-dialling"
	// BeforeForwarding is at the called subscriber, after barring, the block list
	// and anonymous call rejection.
	BeforeForwarding Place = "before-forwarding"
	// BeforeRinging is after unconditional forwarding and do not disturb, and
	// before the phones are found free, busy or unreachable.
	BeforeRinging Place = "before-ringing"
)

// The places of our own services.
const (
	atOutgoingBarring    Place = "outgoing-barring"
	atCallersGroup       Place = "callers-group"
	atCalleesGroup       Place = "callees-group"
	atIncomingBarring    Place = "incoming-barring"
	atBlockList          Place = "block-list"
	atAnonymousRejection Place = "anonymous-rejection"
	atForwarding         Place = "forwarding"
	atDoNotDisturb       Place = "do-not-disturb"
)

// hop is one leg of a call's way: as it was dialled, or after a diversion.
type hop struct {
	// by makes the leg, with request. It is nil for a call from outside.
	by      *telephony.Subscriber
	request telephony.Request
	target  numbering.Reading
	// callee is nil if the target is no subscriber.
	callee *telephony.Subscriber
}

// outgoing is the order of checks on every leg made by or for a subscriber.
func (r *router) outgoing(by *telephony.Subscriber, target numbering.Reading, request telephony.Request) *telephony.Verdict {
	if target.Emergency() {
		return r.emergency(target)
	}
	callee, err := r.lookUp(target)
	if err != nil {
		return r.unavailable(target, err)
	}
	h := hop{by, request, target, callee}
	if v := r.check(h, atOutgoingBarring, atCallersGroup, OnDialling); v != nil {
		return v
	}
	return r.incoming(h)
}

// incoming is the order of checks at whatever the call reaches.
func (r *router) incoming(h hop) *telephony.Verdict {
	callee := h.callee
	r.Callee, r.Group = callee, nil
	if callee != nil && callee.FaxLine {
		r.Attempt.Basic = telephony.Fax
	}
	if v := r.check(h, atCalleesGroup); v != nil {
		return v
	}
	if callee == nil {
		return r.toPBX(h.target)
	}
	if r.Attempt.DivertedBy(callee.Number) {
		return r.loop(callee)
	}
	if v := r.check(h, atIncomingBarring, atBlockList, atAnonymousRejection, BeforeForwarding, atForwarding, atDoNotDisturb, BeforeRinging); v != nil {
		return v
	}
	if r.IsRemote(callee) {
		return r.cross(callee)
	}
	r.Carry = r.carryTo(callee)
	switch presence := r.presence(callee); {
	case presence == telephony.Unreachable && r.ringsAlso(callee):
		return r.ring(callee, false)
	case presence == telephony.Unreachable:
		return r.unreachable(callee)
	case presence == telephony.Free || r.leavesSecondCall(callee):
		return r.ring(callee, presence != telephony.Free)
	case presence == telephony.Talking:
		return r.talking(callee)
	default:
		return r.busy(callee)
	}
}

// check returns the verdict of the first check that decides, or nil.
func (r *router) check(h hop, places ...Place) *telephony.Verdict {
	for _, place := range places {
		for _, check := range r.services.checks[place] {
			if v := check.apply(r, h); v != nil {
				return v
			}
		}
	}
	return nil
}

// Restricts tells whether a subscriber's outgoing checks can refuse a call.
func (s *services) Restricts(by *telephony.Subscriber) bool {
	return len(by.ActivePrograms(telephony.Outgoing))+len(by.Groups.Memberships)+len(s.checks[OnDialling]) > 0
}
