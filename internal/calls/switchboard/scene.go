package switchboard

import (
	"cmp"
	"slices"

	"telefonista/internal/speech/notice"
)

// scene is what a leg should be seeing and hearing. It follows from the state
// alone.
type scene struct {
	stage   Stage
	display Display
	sound   *Sound // without an id
}

// circle is a set of legs that should hear each other.
type circle struct {
	members    []Member
	multiparty bool
}

func (s *state) circles() (circles []circle) {
	for i, c := range s.Calls {
		if c.Watched {
			continue
		}
		voices := s.voices(c)
		if partner := s.partnerOf(c); partner != nil {
			if slices.Index(s.Calls, partner) < i {
				continue
			}
			voices = append(voices, s.voices(partner)...)
		}
		if len(voices) > 1 {
			circles = append(circles, circle{voices, c.multiparty() || len(voices) > 2})
		}
	}
	return circles
}

// voices lists the legs that take part in a call's audio. One that its phone
// has put aside stays with a single other party, as a PBX lets a phone
// transfer only a call that is joined.
func (s *state) voices(c *call) (voices []Member) {
	for _, e := range c.Ends {
		if l := s.leg(e.Leg); l != nil && !e.Held && !e.Isolated && (!l.Aside || !c.multiparty()) {
			// Before answer a PBX can pass keys on, but not play them.
			voices = append(voices, Member{Leg: l.ID, Keypad: l.Owner != "" && !l.Deaf && c.established()})
		}
	}
	if early := s.earlyMedia(c); early != nil {
		voices = append(voices, Member{Leg: early.ID})
	}
	return voices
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
	if (!l.Inbound || l.Watched) && l.Stage < Up {
		return next
	}
	if l.showsTexts() {
		next.display = displayFor(l, p)
	}
	if l.Speech != nil {
		next.sound = &Sound{Prompts: l.Speech, Language: l.Language}
	} else if !l.silent && !l.Aside && !l.Watched {
		next.sound = s.background(l, inCircle)
	}
	if next.sound != nil {
		next.sound.Mixed = inCircle || l.Watched
	}
	switch {
	case l.Accepted:
		next.stage = Up
	case inCircle || next.sound != nil:
		next.stage = max(l.Stage, Early)
	case inCall && p.call.alerting():
		next.stage = max(l.Stage, Ringing)
	}
	return next
}

// background is what a leg hears while nobody speaks to it.
func (s *state) background(l *leg, inCircle bool) *Sound {
	p, inCall := s.foreground(l)
	switch {
	case !inCall:
		if l.dialling == "" && s.atDialTone(l) {
			return &Sound{Prompts: []notice.Prompt{notice.DialTone}, Language: l.Language}
		}
	case inCircle:
		if far := p.far(); far != nil && !p.call.multiparty() && s.leg(far.Leg).Aside {
			return &Sound{Music: true}
		}
	case p.call.alerting():
		// In early media a phone makes no ringing tone of its own.
		if l.Stage >= Early || p.call.InBand {
			return &Sound{Prompts: []notice.Prompt{notice.Ringback}, Language: l.Language}
		}
	case p.call.established() || l.Stage == Up && len(p.call.Offers) > 0 && p.call.Offers[0].Waiting:
		return &Sound{Music: true}
	}
	return nil
}

func (c *call) alerting() bool {
	return slices.ContainsFunc(c.Offers, func(o *offer) bool { return o.Alerted })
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
