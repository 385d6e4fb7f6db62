package switchboard

import (
	"cmp"
	"slices"
	"time"

	"telefonista/internal/telephony"
)

// reconciler makes the PBX match the state: rooms, stages, displays, sounds and hang-ups.
type reconciler struct {
	*env
	state    *state
	exec     executor
	legTable *legTable
}

// reconcile asks the PBX for the difference between what it was last told and the state.
func (rc *reconciler) reconcile() {
	rc.withholdEarlyMedia()
	rc.hangUpIdle()

	paths := rc.state.speechPaths()
	moves := rc.state.planRooms(paths)
	wanted := make([]presentation, len(rc.state.Legs))
	for i, l := range rc.state.Legs {
		wanted[i] = rc.state.presentationOf(l, inAny(paths, l))
		rc.stopSound(l, wanted[i], moves.moves(l.ID))
		if wanted[i].stage != l.Stage {
			rc.present(l, wanted[i])
		}
	}
	// Rooms change first, as a gap in the audio is noticed more than a late text.
	rc.moveRooms(moves)
	for i, l := range rc.state.Legs {
		rc.present(l, wanted[i])
		rc.play(l, wanted[i].sound)
	}

	rc.limitCalls()
}

// withholdEarlyMedia finds the callers who cannot have the early media that is due
// to them. The PBX is asked only then, so an ordinary call costs no request.
func (rc *reconciler) withholdEarlyMedia() {
	for _, l := range rc.state.Legs {
		if !l.offerRead && rc.state.startsEarlyMedia(l) {
			lacks, err := rc.pbx.LacksOffer(rc.ctx, l.ID)
			l.NoOffer, l.offerRead = lacks, rc.check("read a call's offer", err)
		}
		if l.awaitsMedia() {
			l.Speech = nil
		}
	}
}

func (s *state) startsEarlyMedia(l *leg) bool {
	if !l.Inbound || l.Watched || l.Accepted || l.Stage >= Early {
		return false
	}
	return s.presentationOf(l, inAny(s.speechPaths(), l)).stage == Early
}

func inAny(paths []speechPath, l *leg) bool {
	return slices.ContainsFunc(paths, func(path speechPath) bool { return hasMember(path.members, l.ID) })
}

// hangUpIdle ends the legs that are in no call and have no announcement to finish.
func (rc *reconciler) hangUpIdle() {
	for _, l := range rc.state.Legs {
		if l.Watched {
			rc.forgetIfIdle(l)
			continue
		}
		keying := !l.keysUntil.IsZero() && l.Stage == Early && time.Now().Before(l.SpeechUntil)
		if rc.state.inUse(l) || keying || l.Speech != nil && (l.Inbound || l.Stage == Up) {
			continue
		}
		if (l.NoAnnouncements || l.awaitsMedia()) && l.Text != "" {
			rc.present(l, rc.state.presentationOf(l, false)) // with no announcement, its text has not been sent yet
		}
		rc.check("hang up", rc.pbx.Hangup(rc.ctx, l.ID, cmp.Or(l.Cause, telephony.CauseNormal)))
		rc.legTable.forget(l)
	}
}

// forgetIfIdle stops watching a leg that is in no call that we know of.
func (rc *reconciler) forgetIfIdle(l *leg) {
	if rc.state.inUse(l) {
		return
	} else if l.Playing != nil {
		rc.check("stop a sound", rc.pbx.Stop(rc.ctx, l.ID, *l.Playing))
	}
	rc.legTable.forget(l)
}

// stopSound stops a sound that is no longer wanted. It also stops one that would
// hold up a change, as a PBX does one thing at a time on a leg.
func (rc *reconciler) stopSound(l *leg, next presentation, moving bool) {
	playing := l.Playing
	if playing == nil {
		return
	}
	changes := next.stage != l.Stage || next.display != l.Shown || l.repeatText
	if !playing.equal(next.sound) || l.newSpeech || moving && !playing.Mixed || changes && !playing.Mixed && !playing.Music {
		rc.check("stop a sound", rc.pbx.Stop(rc.ctx, l.ID, *playing))
		l.Playing = nil
	}
}

// present sends the display and the stage. Before answer a display can only
// travel in a response, so the stage is repeated for it.
func (rc *reconciler) present(l *leg, next presentation) {
	if l.repeatText && next.display == l.Shown {
		// A PBX does not send the same display twice, so another goes in between.
		l.Shown.Name = "…"
		rc.check("show a text", rc.pbx.Show(rc.ctx, l.ID, l.Shown))
	}
	l.repeatText = false
	shows := next.display != l.Shown
	if shows {
		rc.check("show a text", rc.pbx.Show(rc.ctx, l.ID, next.display))
		l.Shown = next.display
	}
	if next.stage != l.Stage || shows && l.Stage > Trying && l.Stage < Up && rc.pbx.RepeatsStages() {
		rc.check("signal", rc.pbx.Signal(rc.ctx, l.ID, next.stage))
		l.Stage = next.stage
	}
}

func (rc *reconciler) play(l *leg, sound *Sound) {
	l.newSpeech = false
	if sound == nil || l.Playing != nil {
		return
	}
	sound.ID = SoundID(newID())
	l.Playing = sound
	if !rc.check("play a sound", rc.pbx.Play(rc.ctx, l.ID, *sound)) {
		rc.exec.post(func(cs *callSet) { cs.handle(Played{On: On{l.ID}, Sound: sound.ID, Failed: true}) })
	}
}
