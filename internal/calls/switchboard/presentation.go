package switchboard

import (
	"cmp"
	"slices"

	"telefonista/internal/speech/notice"
)

// presentation is what a leg should be seeing and hearing. It follows from the state
// alone.
type presentation struct {
	stage   Stage
	display Display
	sound   *Sound // without an id
}

func (s *state) presentationOf(l *leg, inPath bool) presentation {
	p, hasActive := s.foreground(l)
	next := presentation{stage: l.Stage, display: l.Shown}
	if (!l.Inbound || l.Watched) && l.Stage < Up {
		return next
	}
	if l.showsTexts() {
		next.display = displayFor(l, p)
	}
	switch {
	case l.awaitsMedia():
	case l.Speech != nil:
		next.sound = &Sound{Prompts: l.Speech, Language: l.Language}
	case !l.toneFailed && !l.PhoneHold && !l.Watched:
		next.sound = s.background(l, inPath)
	}
	if next.sound != nil {
		next.sound.Mixed = inPath || l.Watched
	}
	switch {
	case l.Accepted:
		next.stage = Up
	case inPath || next.sound != nil:
		next.stage = max(l.Stage, Early)
	case hasActive && p.call.alerting():
		next.stage = max(l.Stage, Ringing)
	}
	return next
}

// awaitsMedia is true while a leg can be sent no audio. Its offer and answer
// travel in the 200 and the ACK (RFC 3261, 13.2.1).
func (l *leg) awaitsMedia() bool { return l.NoOffer && !l.Accepted && l.Stage < Up }

// background is what a leg hears when it has no announcement: dial tone, ringing tone or music.
func (s *state) background(l *leg, inPath bool) *Sound {
	p, hasActive := s.foreground(l)
	switch {
	case !hasActive:
		if l.dialling == "" && s.atDialTone(l) {
			return &Sound{Prompts: []notice.Prompt{notice.DialTone}, Language: l.Language}
		}
	case inPath:
		if far := p.far(); far != nil && !p.call.multiparty() && s.leg(far.Leg).PhoneHold {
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

func displayFor(l *leg, p callEnd) Display {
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
