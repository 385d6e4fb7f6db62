package switchboard

import (
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// joinThree is *71#. The two calls stay as they are, and share their audio
// (keypad standard, 13.3.2).
func joinThree(ln line, _ mmi.Code) notice.Notice {
	held, found := first(ln.others)
	if !found || !ln.hasActive() || ln.transferrer.mayJoin(ln.by, telephony.ThreeParty, ln.active, held) != nil {
		return notice.Rejected
	}
	for _, p := range []callEnd{ln.active, held} {
		p.Link = ln.ID
		ln.notifier.tellFar(p, notice.ConferenceActive)
	}
	return notice.ConferenceActive
}

// talkPrivately is #71#.
func talkPrivately(ln line, _ mmi.Code) notice.Notice {
	i := slices.IndexFunc(ln.others, func(p callEnd) bool { return p.Link != "" })
	if i < 0 || !ln.hasActive() || ln.active.Link == "" {
		return notice.Rejected
	}
	held := ln.others[i]
	ln.active.Link, held.Link = "", ""
	ln.notifier.tellFar(ln.active, notice.ConferenceEnded)
	ln.notifier.tellFar(held, notice.CallHeld)
	return notice.ConferenceEnded
}

// partnerOf returns the other half of a three-party call.
func (s *state) partnerOf(c *call) *call {
	linked := find(c.Ends, func(e *end) bool { return e.Link != "" })
	if linked == nil {
		return nil
	}
	partner, _ := first(s.callEnds(func(e *end) bool { return e != linked && e.Link == linked.Link }))
	return partner.call
}

// reviewThreeParty lets two parties go on when the third has left, on the leg
// where the subscriber was talking.
func (tf *transferrer) reviewThreeParty() {
	for _, p := range tf.state.callEnds(func(e *end) bool { return e.Link != "" }) {
		if tf.state.partnerOf(p.call) != nil {
			continue
		}
		talking := tf.state.leg(p.Link)
		p.Link = ""
		if talking != nil && !talking.PhoneHold {
			if _, hasActive := tf.state.foreground(talking); !hasActive {
				p.Leg, p.Held = talking.ID, false
			}
		}
		if own := tf.state.leg(p.Leg); p.Held || own.PhoneHold {
			p.WasLinked = true
			tf.notifier.tellFar(p, notice.CallHeld)
		} else {
			tf.notifier.notify(own, notice.ConferenceEnded)
			tf.notifier.tellFar(p, notice.ConferenceEnded)
		}
	}
}

// retrievedNotice is for the far party of a call that comes off hold. If it was
// half of a three-party call, they learn only now that this is over (13.3.2.2.1).
func (e *end) retrievedNotice() (n notice.Notice) {
	if e.WasLinked {
		e.WasLinked, n = false, notice.ConferenceEnded
	}
	return n
}
