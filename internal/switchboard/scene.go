package switchboard

import (
	"cmp"
	"slices"

	"telefonista/internal/notice"
)

// scene is what a leg should be seeing and hearing. It follows from the state
// alone.
type scene struct {
	stage   Stage
	display Display
	sound   *Sound // without an id
}

// circles lists the sets of legs that should hear each other.
func (s *state) circles() (circles [][]LegID) {
	for _, c := range s.Calls {
		if voices := s.voices(c); len(voices) > 1 {
			circles = append(circles, voices)
		}
	}
	return circles
}

// voices lists the legs that take part in a call's audio.
func (s *state) voices(c *call) (legs []LegID) {
	for _, e := range c.Ends {
		legs = append(legs, e.Leg)
	}
	if early := s.earlyMedia(c); early != nil {
		legs = append(legs, early.ID)
	}
	return legs
}

// earlyMedia returns the leg whose announcements or ringing the caller is to
// hear. Subscribers' phones have none to give: they could talk for free.
func (s *state) earlyMedia(c *call) *leg {
	if len(c.Offers) != 1 || c.Offers[0].Callee.Subscriber {
		return nil
	}
	return find(s.Legs, func(l *leg) bool { return l.Stage == Early && slices.Contains(c.Offers[0].Legs, l.ID) })
}

func (s *state) sceneOf(l *leg, inCircle bool) scene {
	p, inCall := s.foreground(l)
	next := scene{stage: l.Stage, display: l.Shown}
	if l.Phone != "" && (l.Inbound || l.Stage == Up) {
		next.display = displayFor(l, p)
	}
	alerting := inCall && slices.ContainsFunc(p.call.Offers, func(o *offer) bool { return o.Alerted })
	switch {
	case !l.Inbound && l.Stage < Up:
		return next
	case l.Speech != nil:
		next.sound = &Sound{Prompts: l.Speech, Language: l.Language, Mixed: inCircle}
	case inCircle || l.silent:
	case alerting && l.Stage >= Early:
		// The phone has stopped making its own.
		next.sound = &Sound{Prompts: []notice.Prompt{notice.Ringback}, Language: l.Language}
	}
	switch {
	case l.Accepted:
		next.stage = Up
	case inCircle || next.sound != nil:
		next.stage = max(l.Stage, Early)
	case alerting:
		next.stage = max(l.Stage, Ringing)
	}
	return next
}

func displayFor(l *leg, p place) Display {
	display := l.Shown
	if p.end != nil && (p.call.established() || l.Stage > Trying || p.Sees.Name != "" || l.Text != "") {
		display = p.Sees
	}
	if l.Text != "" {
		display.Name = l.Text
		if p.end == nil {
			display.Number = cmp.Or(display.Number, l.Owner)
		}
	}
	return display
}

func (a *Sound) equal(b *Sound) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Music == b.Music && a.Mixed == b.Mixed && slices.Equal(a.Prompts, b.Prompts)
}
