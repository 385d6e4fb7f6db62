package switchboard

import (
	"slices"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// transfer is *13#.
func (g *group) transfer(ln line, _ mmi.Code) notice.Notice {
	calls := ln.calls()
	switch {
	case len(calls) == 0:
		return notice.Rejected
	case len(calls) == 1 || !g.handOver(ln.by, calls[0], calls[1]):
		return notice.NotTransferred
	default:
		return notice.Transferred
	}
}

// handOver makes one call of a subscriber's two, of which one may still ring
// (keypad standard, 4.3.1).
func (g *group) handOver(by *telephony.Subscriber, a, b place) (done bool) {
	if !a.call.established() {
		a, b = b, a
	}
	if !b.call.established() {
		return g.handOverRinging(by, a, b)
	}
	if g.mayJoin(by, telephony.Transfer, a, b) != nil {
		return false
	}
	ends := []*end{a.far(), b.far()}
	g.Calls, a.call.Ends, a.call.JoinedBy = without(g.Calls, b.call), ends, by.Number
	for i, e := range ends {
		g.introduce(e, ends[1-i].Party)
		g.notifyEnd(e, notice.Transferred)
	}
	return true
}

func (g *group) handOverRinging(by *telephony.Subscriber, answered, ringing place) (done bool) {
	if !answered.plain(by, telephony.Transfer) || len(ringing.call.Offers) == 0 || !g.mayMeetCallees(by, answered, ringing.call) {
		return false
	}
	party := answered.far()
	for _, o := range ringing.call.Offers {
		o.Attempt.Caller, o.Attempt.TransferredBy, o.Attempt.Override = party.Party, new(g.site.Party(by)), telephony.Override{}
		o.Until = time.Now().Add(g.site.Timers.RingBack)
		if v := g.visit(o.Visit); v != nil {
			v.Attempt.Caller = party.Party
		}
	}
	g.Calls = without(g.Calls, answered.call)
	party.Sees = ringing.Sees
	ringing.call.Ends, ringing.call.ReturnTo = []*end{party}, by.Number
	ringing.call.Missed, ringing.call.Completes, ringing.call.Recalled = nil, "", false
	g.notifyEnd(party, notice.Transferred)
	return true
}

// mayMeetCallees checks the far end of one call against all who ring for another.
func (g *group) mayMeetCallees(by *telephony.Subscriber, answered place, ringing *call) bool {
	party := answered.far().Party
	return !slices.ContainsFunc(ringing.Offers, func(o *offer) bool {
		isSame := o.Callee.Subscriber && party.Subscriber && o.Callee.Number == party.Number
		return isSame || g.site.MayJoin(g.world(""), by, answered.call.Basic, party, o.Callee) != nil
	})
}

// introduce makes a new party the one whom an end sees, and would trace.
func (g *group) introduce(e *end, other telephony.Party) {
	language := g.site.Language(nil)
	if l := g.leg(e.Leg); l != nil {
		language = l.Language
	}
	e.Sees = displayOf(other, language)
	if v := g.visit(e.Visit); v != nil {
		v.Attempt.Caller = other
	}
}

// referred is a phone's blind transfer. A trunk may not make one.
func (g *group) referred(l *leg, target string) {
	g.dissolve(g.roomOf(l))
	p, attending := g.foreground(l)
	result := notice.NotTransferred
	if attending && p.far() != nil && !p.call.multiparty() && !p.Party.Outside {
		result = g.sendOn(l, p, target)
	}
	if result != notice.Transferred && attending {
		p.expectHangUp()
	}
	g.notify(l, result)
}

// sendOn sends the far end of a call to a number, if it can be rung there.
func (g *group) sendOn(l *leg, p place, target string) notice.Notice {
	in, err := g.site.Codes.Parse(target)
	if err != nil || !in.IsPlain() {
		return notice.Rejected
	}
	request, _ := g.site.Request(in) // only codes can be malformed
	request.Basic = p.call.Basic
	party, w := p.far(), g.world(p.far().Leg)
	var v telephony.Verdict
	if l.Owner == "" {
		v = g.site.Arrive(w, telephony.Attempt{Caller: party.Party, Basic: request.Basic, Target: request.Target})
	} else if by := g.subscriber(l.Owner); by != nil {
		v = g.site.Transfer(w, by, party.Party, request)
	}
	if !v.Connects() {
		g.report(v)
		return notice.NotTransferred
	}
	p.call.Ends, p.call.ReturnTo = []*end{party}, l.Owner
	g.notifyEnd(party, notice.Transferred)
	g.carryOut(p.call, v, w)
	return notice.Transferred
}

// reflexHangUp is how soon a phone hangs up by itself after a transfer that it
// believes to have succeeded.
const reflexHangUp = time.Second

func (p place) expectHangUp() { p.OwedUntil = time.Now().Add(reflexHangUp) }

// replaced redoes a phone's attended transfer as our own, with its checks. If
// the other call is not ours, the PBX's leg stays in the phone's place.
func (g *group) replaced(l *leg, event Replaced) {
	g.gather([]telephony.Phone{seatOf(event.With)}, func(g *group) {
		switch other, standIn := g.leg(event.With), g.leg(event.By); {
		case g.leg(l.ID) == nil:
		case other != nil && other.Watched && event.Direct:
			g.joinedToWatched(l, other)
		case other != nil && other.Watched:
			g.splicedWithWatched(l, standIn, other)
		case other != nil:
			g.spliced(l, other)
		case standIn != nil:
			g.substitute(l, standIn)
		}
	})
}

func (g *group) spliced(one, other *leg) {
	a, attendsA := g.foreground(one)
	b, attendsB := g.foreground(other)
	g.dissolve(g.roomOf(one))
	g.dissolve(g.roomOf(other))
	if !attendsA || !attendsB {
		return // this is the second leg's event
	}
	result, by := notice.Transferred, &telephony.Subscriber{Provision: telephony.Provision{JoinsOutside: !a.Party.Outside}}
	if one.Owner != "" {
		by = g.subscriber(one.Owner)
	}
	if by == nil || !g.handOver(by, a, b) {
		result = notice.NotTransferred
		a.expectHangUp()
		b.expectHangUp()
	}
	g.notify(one, result)
	g.notify(other, result)
}

// splicedWithWatched checks an attended transfer between a call of ours and one
// of the PBX's, which it has linked through a stand-in.
func (g *group) splicedWithWatched(own, standIn, watched *leg) {
	a, attendsA := g.foreground(own)
	b, attendsB := g.foreground(watched)
	by := g.subscriber(watched.Owner)
	if attendsA && attendsB && by != nil && !g.mayLink(by, a, b) {
		g.dissolve(g.roomOf(own))
		if a.far() != nil {
			a.expectHangUp()
		}
		if b.far() != nil {
			g.undoTransfer(by, b)
		}
	} else if standIn != nil {
		g.substitute(own, standIn)
		if attendsA && attendsB && b.far() != nil {
			a.Party = b.far().Party
		}
	}
}

// joinedToWatched takes over the watched call of an attended transfer, which is
// then redone as ours. If that call still rings, only the PBX can finish the
// transfer, so it gets our call instead.
func (g *group) joinedToWatched(own, watched *leg) {
	a, attendsA := g.foreground(own)
	b, attendsB := g.foreground(watched)
	switch {
	case !attendsA || !attendsB:
	case b.far() != nil:
		if g.takeEnds(b.far()) {
			b.call.Watched, b.call.Sent, watched.Watched = false, nil, false
			g.spliced(own, watched)
		}
	case a.far() != nil && g.check("release a call", g.pbx.Release(g.ctx, a.far().Leg)):
		g.Rooms = without(g.Rooms, g.roomOf(own))
		a.call.Watched, own.Watched, g.leg(a.far().Leg).Watched = true, true, true
		g.transferredByPBX(own, watched)
	}
}

func (g *group) mayLink(by *telephony.Subscriber, a, b place) bool {
	if a.far() == nil {
		a, b = b, a
	}
	return a.far() == nil || g.mayTransfer(by, a, b)
}

func (g *group) substitute(l, standIn *leg) {
	if c, o := g.offerOf(l); o != nil {
		o.Callee.Subscriber = false
		g.alerted(c, o)
		g.answered(c, o, standIn)
	} else if p, attending := g.foreground(l); attending {
		g.tellFar(p, notice.Notice{})
		p.Leg, p.Party, p.Visit = standIn.ID, telephony.Party{}, ""
	}
	if r := g.roomOf(l); r != nil { // the PBX has done this
		r.Members[slices.IndexFunc(r.Members, func(m Member) bool { return m.Leg == l.ID })] = Member{Leg: standIn.ID}
	}
}
