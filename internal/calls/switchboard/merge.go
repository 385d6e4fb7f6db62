package switchboard

import (
	"slices"

	"telefonista/internal/telephony"
)

// mergedState is what a call set hands to the one that it merges into.
type mergedState struct {
	state   *state
	pending []pendingStep
	outbox  []message
}

// is tells whether cs, which may be nil, is other or has merged into it.
func (cs *callSet) is(other *callSet) bool {
	for cs != nil && cs != other {
		cs = cs.mergedInto
	}
	return cs != nil
}

// pendingStep is a step that waits until one call set has all the calls of its phones.
type pendingStep struct {
	phones []telephony.Phone
	then   step
}

// withPhones runs then in a call set that has all the calls of these phones: at once if this
// one does, else after this one has merged into theirs. No set ever waits for another, so
// none can deadlock.
func (cs *callSet) withPhones(phones []telephony.Phone, then step) {
	if cs.claim(phones...) {
		then(cs)
		return
	}
	cs.pending = append(cs.pending, pendingStep{phones, then})
}

// mergeInto hands the state, the index entries and the queued steps to other. The mutex is held.
func (cs *callSet) mergeInto(other *callSet) {
	for _, l := range cs.state.Legs {
		cs.board.legs[l.ID] = other
	}
	for _, phone := range cs.claimed {
		cs.board.claims[phone] = other
	}
	other.claimed = append(other.claimed, cs.claimed...)
	other.merged = append(other.merged, mergedState{new(cs.state), cs.pending, cs.notifier.outbox})
	queuedSteps.Sub(float64(len(cs.queue)))
	other.postLocked(cs.queue...)
	cs.mergedInto, cs.state, cs.queue, cs.claimed, cs.pending = other, state{}, nil, nil, nil
	cs.alarm.Stop()
	cs.journal.save(cs.id, nil)
}

func (cs *callSet) absorbMerged() {
	for _, m := range cs.merged {
		cs.state.add(m.state)
		cs.pending = slices.Concat(cs.pending, m.pending)
		cs.notifier.outbox = slices.Concat(cs.notifier.outbox, m.outbox)
	}
	cs.merged = nil
}
