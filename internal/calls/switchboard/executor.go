package switchboard

import (
	"runtime/debug"
	"time"

	"telefonista/internal/telephony"
)

// step is one piece of a call set's work. Its argument is the set that runs it, which after
// a merge is not the one that it was posted to.
type step func(*callSet)

// executor is all that a part may ask of its call set. A step that it passes
// must use the set that it is given, and not the part's own fields.
type executor interface {
	post(s step)
	hasQueued() bool
	withPhones(phones []telephony.Phone, then step)
	claim(phones ...telephony.Phone) bool
	index(id LegID)
	unindex(ids ...LegID)
}

func (cs *callSet) post(s step) {
	cs.board.mu.Lock()
	defer cs.board.mu.Unlock()
	cs.postLocked(s)
}

func (cs *callSet) hasQueued() bool {
	cs.board.mu.Lock()
	defer cs.board.mu.Unlock()
	return len(cs.queue) > 0
}

func (cs *callSet) postLocked(steps ...step) {
	for cs.mergedInto != nil {
		cs = cs.mergedInto
	}
	if cs.board.closed && !cs.running {
		return
	}
	cs.queue = append(cs.queue, steps...)
	queuedSteps.Add(float64(len(steps)))
	if !cs.running {
		cs.running = true
		cs.board.working.Go(cs.run)
	}
}

func (cs *callSet) run() {
	for s := cs.next(); s != nil; s = cs.next() {
		if cs.board.inCharge() {
			cs.router.began = time.Now()
			cs.perform(s)
		}
	}
}

// perform runs a step. A panic clears only the calls of this set.
func (cs *callSet) perform(s step) {
	defer func() {
		if fault := recover(); fault != nil {
			cs.log.Error("panic: clearing the calls of this group", "fault", fault, "stack", string(debug.Stack()))
			cs.abandon()
		}
	}()
	s(cs)
	cs.settle()
}

// next returns the next step, or nil when the goroutine must end.
func (cs *callSet) next() step {
	cs.board.mu.Lock()
	defer cs.board.mu.Unlock()
	cs.absorbMerged()
	if len(cs.pending) > 0 {
		p := cs.pending[0]
		other := cs.otherSetAt(p.phones)
		if other == nil {
			cs.pending = cs.pending[1:]
			return func(cs *callSet) { cs.withPhones(p.phones, p.then) }
		}
		cs.mergeInto(other)
	}
	if len(cs.queue) == 0 {
		cs.running = false
		if cs.mergedInto != nil || cs.state.empty() {
			delete(cs.board.callSets, cs.id)
			callSetsGauge.Set(float64(len(cs.board.callSets)))
		}
		return nil
	}
	s := cs.queue[0]
	cs.queue = cs.queue[1:]
	queuedSteps.Dec()
	return s
}
