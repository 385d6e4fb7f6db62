package switchboard

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"
	"time"

	"telefonista/internal/telephony"
)

// settle brings the PBX, the indexes, the alarm and the store in line with the state.
func (g *group) settle() {
	if len(g.errands) == 0 {
		g.review()
	}
	// Seats come first: whoever sees a call end must find its phones free.
	g.vacate()
	if len(g.errands) > 0 {
		return // a leg may be waiting for the merge to give it a use
	}
	g.hangUpIdle()

	circles := g.circles()
	moves := g.planRooms(circles)
	scenes := make([]scene, len(g.Legs))
	for i, l := range g.Legs {
		scenes[i] = g.sceneOf(l, slices.ContainsFunc(circles, func(c circle) bool { return hasMember(c.members, l.ID) }))
		g.hush(l, scenes[i], moves.moves(l.ID))
		if scenes[i].stage != l.Stage {
			g.present(l, scenes[i])
		}
	}
	// Audio moves before texts and announcements, which nobody is waiting for.
	g.moveRooms(moves)
	for i, l := range g.Legs {
		g.present(l, scenes[i])
		g.play(l, scenes[i].sound)
	}

	g.limitCalls()
	g.sendMessages()
	g.setAlarm()
	g.save()
}

// review draws the consequences that one call's change has for others.
func (g *group) review() {
	g.reviewThreeParty()
	g.reviewDeflections()
	g.reviewWaiting()
	g.reviewVisits()
}

// hangUpIdle ends the legs that have no use and nothing left to say.
func (g *group) hangUpIdle() {
	for _, l := range g.Legs {
		if l.Watched {
			g.forgetIfIdle(l)
			continue
		}
		keying := !l.keysUntil.IsZero() && l.Stage == Early && time.Now().Before(l.SpeechUntil)
		if g.inUse(l) || keying || l.Speech != nil && (l.Inbound || l.Stage == Up) {
			continue
		}
		if l.Deaf && l.Text != "" {
			g.present(l, g.sceneOf(l, false)) // its text has had no announcement to travel with
		}
		g.check("hang up", g.pbx.Hangup(g.ctx, l.ID, cmp.Or(l.Cause, telephony.CauseNormal)))
		g.forget(l)
	}
}

// forgetIfIdle stops watching a leg that is in no call that we know of.
func (g *group) forgetIfIdle(l *leg) {
	if g.inUse(l) {
		return
	} else if l.Playing != nil {
		g.check("stop a sound", g.pbx.Stop(g.ctx, l.ID, *l.Playing))
	}
	g.forget(l)
}

// hush stops a sound that is no longer wanted. It also stops one that would
// hold up a change, as a PBX does one thing at a time on a leg.
func (g *group) hush(l *leg, next scene, moving bool) {
	playing := l.Playing
	if playing == nil {
		return
	}
	changes := next.stage != l.Stage || next.display != l.Shown || l.again
	if !playing.equal(next.sound) || l.fresh || moving && !playing.Mixed || changes && !playing.Mixed && !playing.Music {
		g.check("stop a sound", g.pbx.Stop(g.ctx, l.ID, *playing))
		l.Playing = nil
	}
}

// present sends the display and the stage. Before answer a display can only
// travel in a response, so the stage is repeated for it.
func (g *group) present(l *leg, next scene) {
	if l.again && next.display == l.Shown {
		// A PBX sends no display that it has just sent.
		l.Shown.Name = "…"
		g.check("show a text", g.pbx.Show(g.ctx, l.ID, l.Shown))
	}
	l.again = false
	shows := next.display != l.Shown
	if shows {
		g.check("show a text", g.pbx.Show(g.ctx, l.ID, next.display))
		l.Shown = next.display
	}
	if next.stage != l.Stage || shows && l.Stage > Trying && l.Stage < Up && g.pbx.RepeatsStages() {
		g.check("signal", g.pbx.Signal(g.ctx, l.ID, next.stage))
		l.Stage = next.stage
	}
}

func (g *group) play(l *leg, sound *Sound) {
	l.fresh = false
	if sound == nil || l.Playing != nil {
		return
	}
	sound.ID = SoundID(newID())
	l.Playing = sound
	if !g.check("play a sound", g.pbx.Play(g.ctx, l.ID, *sound)) {
		g.post(func(g *group) { g.handle(Played{On: On{l.ID}, Sound: sound.ID, Failed: true}) })
	}
}

func (g *group) save() {
	var encoded []byte
	if !g.empty() {
		var err error
		if encoded, err = json.Marshal(g.state); !g.check("encode the calls", err) {
			return
		}
	}
	carries := slices.ContainsFunc(g.Legs, func(l *leg) bool { return !l.Watched })
	switch {
	case bytes.Equal(encoded, g.saved):
	case carries || g.savedCarrying:
		g.journal.save(g.id, encoded)
	default:
		g.journal.saveWatched(g.id, encoded)
	}
	g.saved, g.savedCarrying = encoded, carries
}
