package switchboard

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/keypad"
)

// keyed takes a key from a subscriber's own leg. Nobody else's counts.
func (g *group) keyed(l *leg, key byte) {
	if l.Owner == "" {
		return
	}
	if g.atDialTone(l) {
		g.dialKey(l, key)
		return
	}
	p, attending := g.foreground(l)
	outcome := g.collect(l, key, attending && p.call.multiparty())
	if g.relay(l, outcome.Relay); outcome.Code != "" {
		g.keyedCode(l, outcome.Code)
	}
}

// collect adds a key to a leg's code. Discreet keeps even its first key from the far end.
func (g *group) collect(l *leg, key byte, discreet bool) keypad.Outcome {
	l.collector.Discreet = discreet
	outcome := l.collector.Press(g.site.Codes, key)
	l.keysUntil = time.Now().Add(g.site.Timers.Digit)
	if l.collector.InFields() {
		l.keysUntil = time.Now().Add(g.site.Timers.Dialling)
	}
	return outcome
}

func (g *group) keyedCode(l *leg, keys string) {
	in, err := g.site.Codes.Parse(keys)
	if err != nil {
		g.reply(l, g.site.Malformed(err))
	} else if by := g.subscriber(l.Owner); by == nil {
		g.reply(l, notice.Unavailable)
	} else {
		g.code(l, by, *in.Code)
	}
}

// relay plays keys to those whom the PBX has kept them from.
func (g *group) relay(from *leg, keys string) {
	r := g.roomOf(from)
	if keys == "" || r == nil {
		return
	}
	own, others := partition(r.Members, func(m Member) bool { return m.Leg == from.ID })
	for _, m := range others {
		if own[0].Keypad && !m.Gone {
			g.check("pass on keys", g.pbx.SendKeys(g.ctx, m.Leg, keys))
		}
	}
}

func (g *group) dialKey(l *leg, key byte) {
	l.dialling += string(key)
	l.Speech, l.keysUntil = nil, time.Now().Add(g.site.Timers.Dialling)
	if g.site.Codes.Complete(l.dialling) {
		g.dialKeys(l)
	} else if g.site.Plan.Read(l.dialling).Emergency() {
		l.keysUntil = time.Now().Add(g.site.Timers.Digit)
	}
}

// dialKeys treats what was keyed at dial tone as dialled.
func (g *group) dialKeys(l *leg) {
	in, err := g.site.Codes.Parse(l.dialling)
	l.dialling = ""
	if by := g.subscriber(l.Owner); by != nil {
		g.act(l, g.decider().dialled(g.ctx, by, in, err, telephony.Request{Basic: telephony.Voice, Private: l.Private, AtDialTone: true}))
	} else {
		g.act(l, g.decider().unidentified(telephony.Party{Number: l.Owner}, in))
	}
}

func (g *group) expireKeys(l *leg) {
	switch {
	case !due(&l.keysUntil):
	case l.dialling != "":
		g.dialKeys(l)
	case l.keysHeld:
		g.holdKeys(l, l.collector.Flush())
	default:
		g.relay(l, l.collector.Flush())
	}
}
