package switchboard

import (
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// replaced handles a phone's attended transfer by making it again ourselves, with our
// checks. If the other call is unknown to us, the PBX's new leg replaces the phone's.
func (tf *transferrer) replaced(l *leg, event Replaced) {
	tf.exec.withPhones([]telephony.Phone{legClaim(event.With)}, func(cs *callSet) {
		switch other, replacement := cs.state.leg(event.With), cs.state.leg(event.By); {
		case cs.state.leg(l.ID) == nil:
		case other != nil && other.Watched && event.Direct:
			cs.transferrer.attendedWithWatched(l, other)
		case other != nil && other.Watched:
			cs.transferrer.attendedViaReplacement(l, replacement, other)
		case other != nil:
			cs.transferrer.attendedTransfer(l, other)
		case replacement != nil:
			cs.transferrer.substitute(l, replacement)
		}
	})
}

func (tf *transferrer) attendedTransfer(one, other *leg) {
	a, activeA := tf.state.foreground(one)
	b, activeB := tf.state.foreground(other)
	tf.reconciler.destroyRoom(tf.state.roomOf(one))
	tf.reconciler.destroyRoom(tf.state.roomOf(other))
	if !activeA || !activeB {
		return // this is the second leg's event
	}
	result, by := notice.Transferred, &telephony.Subscriber{Provision: telephony.Provision{JoinsOutside: !a.Party.Outside}}
	if one.Owner != "" {
		by = tf.subscriber(one.Owner)
	}
	if by == nil || !tf.joinFarEnds(by, a, b) {
		result = notice.NotTransferred
		a.expectHangUp()
		b.expectHangUp()
	}
	tf.notifier.notify(one, result)
	tf.notifier.notify(other, result)
}

// attendedViaReplacement checks an attended transfer between a carried call and a watched
// one, which the PBX has linked through a new leg.
func (tf *transferrer) attendedViaReplacement(own, replacement, watched *leg) {
	a, activeA := tf.state.foreground(own)
	b, activeB := tf.state.foreground(watched)
	by := tf.subscriber(watched.Owner)
	if activeA && activeB && by != nil && !tf.mayLink(by, a, b) {
		tf.reconciler.destroyRoom(tf.state.roomOf(own))
		if a.far() != nil {
			a.expectHangUp()
		}
		if b.far() != nil {
			tf.undoTransfer(by, b)
		}
	} else if replacement != nil {
		tf.substitute(own, replacement)
		if activeA && activeB && b.far() != nil {
			a.Party = b.far().Party
		}
	}
}

// attendedWithWatched takes over the watched call of an attended transfer, and then makes
// the transfer itself. If that call still rings, only the PBX can finish the transfer, so
// our call is released to it instead.
func (tf *transferrer) attendedWithWatched(own, watched *leg) {
	a, activeA := tf.state.foreground(own)
	b, activeB := tf.state.foreground(watched)
	switch {
	case !activeA || !activeB:
	case b.far() != nil:
		if tf.handover.takeEnds(b.far()) {
			b.call.Watched, b.call.Sent, watched.Watched = false, nil, false
			tf.attendedTransfer(own, watched)
		}
	case a.far() != nil && tf.check("release a call", tf.pbx.Release(tf.ctx, a.far().Leg)):
		tf.state.Rooms = without(tf.state.Rooms, tf.state.roomOf(own))
		a.call.Watched, own.Watched, tf.state.leg(a.far().Leg).Watched = true, true, true
		tf.transferredByPBX(own, watched)
	}
}

func (tf *transferrer) substitute(l, replacement *leg) {
	if c, o := tf.state.offerOf(l); o != nil {
		o.Callee.Subscriber = false
		tf.ringer.alerted(c, o)
		tf.ringer.answered(c, o, replacement)
	} else if p, hasActive := tf.state.foreground(l); hasActive {
		tf.notifier.tellFar(p, notice.Notice{})
		p.Leg, p.Party, p.Incoming = replacement.ID, telephony.Party{}, ""
	}
	if r := tf.state.roomOf(l); r != nil { // the PBX has done this
		r.Members[slices.IndexFunc(r.Members, func(m Member) bool { return m.Leg == l.ID })] = Member{Leg: replacement.ID}
	}
}
