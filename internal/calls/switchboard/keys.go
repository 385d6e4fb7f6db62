package switchboard

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/keypad"
)

// keyReader collects a subscriber's keys into codes and numbers, and runs the codes.
type keyReader struct {
	*env
	state    *state
	exec     executor
	notifier *notifier
	handover *handover
	router   *router
	inCall   *inCall
}

// keyed takes a key from a subscriber's own leg. Keys from other legs are ignored.
func (kr *keyReader) keyed(l *leg, key byte) {
	if l.Owner == "" {
		return
	}
	if kr.state.atDialTone(l) {
		kr.dialKey(l, key)
		return
	}
	p, hasActive := kr.state.foreground(l)
	outcome := kr.collect(l, key, hasActive && (p.call.multiparty() || p.mayBeTraced(l)))
	if kr.relay(l, outcome.Relay); outcome.Code != "" {
		kr.keyedCode(l, outcome.Code)
	}
}

// collect adds a key to a leg's code. Discreet keeps even its first key from the far end.
func (kr *keyReader) collect(l *leg, key byte, discreet bool) keypad.Outcome {
	l.collector.Discreet = discreet
	outcome := l.collector.Press(kr.site.Codes, key)
	l.keysUntil = time.Now().Add(kr.site.Timers.Digit)
	if l.collector.InFields() {
		l.keysUntil = time.Now().Add(kr.site.Timers.Dialling)
	}
	return outcome
}

func (kr *keyReader) keyedCode(l *leg, keys string) {
	in, err := kr.site.Codes.Parse(keys)
	if err != nil {
		kr.notifier.reply(l, kr.site.Malformed(err))
	} else if by := kr.subscriber(l.Owner); by == nil {
		kr.notifier.reply(l, notice.Unavailable)
	} else {
		kr.code(l, by, *in.Code)
	}
}

// relay plays keys that were no code to the other legs of the room, which have not heard them.
func (kr *keyReader) relay(from *leg, keys string) {
	r := kr.state.roomOf(from)
	if keys == "" || r == nil {
		return
	}
	own, others := partition(r.Members, func(m Member) bool { return m.Leg == from.ID })
	for _, m := range others {
		if own[0].Keypad && !m.Gone {
			kr.check("pass on keys", kr.pbx.SendKeys(kr.ctx, m.Leg, keys))
		}
	}
}

func (kr *keyReader) dialKey(l *leg, key byte) {
	l.dialling += string(key)
	l.Speech, l.keysUntil = nil, time.Now().Add(kr.site.Timers.Dialling)
	if kr.site.Codes.Complete(l.dialling) {
		kr.dialKeys(l)
	} else if kr.site.Plan.Read(l.dialling).Emergency() {
		l.keysUntil = time.Now().Add(kr.site.Timers.Digit)
	}
}

// dialKeys treats what was keyed at dial tone as dialled.
func (kr *keyReader) dialKeys(l *leg) {
	in, err := kr.site.Codes.Parse(l.dialling)
	l.dialling = ""
	if by := kr.subscriber(l.Owner); by != nil {
		kr.router.act(l, kr.decider().dialled(kr.ctx, by, in, err, telephony.Request{Basic: telephony.Voice, Private: l.Private, AtDialTone: true}))
	} else {
		kr.router.act(l, kr.decider().unidentified(telephony.Party{Number: l.Owner}, in))
	}
}

func (kr *keyReader) expireKeys(l *leg) {
	switch {
	case !due(&l.keysUntil):
	case l.dialling != "":
		kr.dialKeys(l)
	case l.keysHeld:
		kr.passKeys(l)
	default:
		kr.relay(l, l.collector.Flush())
	}
}
