package switchboard

import "telefonista/internal/features"

// keyed takes a key from a subscriber's own leg. Nobody else's counts.
func (g *group) keyed(l *leg, key byte) {
	p, inCall := g.foreground(l)
	if l.Owner == "" || !inCall || p.call.Consultation == nil {
		return
	}
	keys := l.collector.Press(g.site.Codes, key).Code
	if keys == "" {
		return
	}
	in, err := g.site.Codes.Parse(keys)
	if by := g.subscriber(l.Owner); by != nil && err == nil {
		g.code(l, by, *in.Code)
	} else {
		g.reply(l, features.Malformed(err))
	}
}
