package switchboard

import (
	"slices"

	"telefonista/internal/telephony"
)

// settle brings the PBX, the indexes, the alarm and the store in line with the state.
func (cs *callSet) settle() {
	if len(cs.pending) == 0 {
		cs.review()
	}
	// Claims are released first, so that whoever sees a call end finds its phones free.
	cs.releaseClaims()
	if len(cs.pending) > 0 {
		return // else a leg that waits for the merge would be hung up as idle
	}
	cs.reconciler.reconcile()
	cs.notifier.sendMessages()
	cs.setAlarm()
	cs.saver.save()
}

// review updates the calls that a change to another call has affected.
func (cs *callSet) review() {
	cs.transferrer.reviewThreeParty()
	cs.ringer.reviewDeflections()
	cs.ringer.reviewWaiting()
	cs.ringer.reviewQuestions()
	cs.history.reviewIncoming()
	cs.history.reviewOutgoing()
	cs.history.reviewMissed(&cs.notifier)
}

// abandon hangs up everything, without relying on the state being sound.
func (cs *callSet) abandon() {
	cs.state.Calls, cs.state.IncomingCalls, cs.state.OutgoingCalls, cs.pending, cs.notifier.outbox = nil, nil, nil, nil, nil
	for _, l := range slices.Clone(cs.state.Legs) {
		l.Cause, l.Speech, l.Question, l.dialling = telephony.CauseTemporaryFailure, nil, nil, ""
	}
	cs.settle()
}
