package switchboard

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// callSet is the calls that share a subscriber, with their legs. It runs their
// steps one at a time, and leaves the work of each step to its parts.
type callSet struct {
	env
	board *Board
	id    CallSetID

	// The board's mutex guards these. There is a goroutine only while running is true.
	queue   []step
	running bool
	// claimed lists this set's keys in Board.claims.
	claimed []telephony.Phone
	// mergedInto is the set that this one has merged into.
	mergedInto *callSet
	// merged holds what other sets have handed over, until absorbMerged takes it in.
	merged []mergedState

	// The rest belongs to the step that is running.
	state   state
	pending []pendingStep
	alarm   *time.Timer

	// A part may use those listed before it. The few calls the other way go through
	// the interfaces at the end of this file.
	notifier    notifier
	legTable    legTable
	history     history
	saver       saver
	reconciler  reconciler
	handover    handover
	ringer      ringer
	clearer     clearer
	router      router
	timed       timedCaller
	tracker     tracker
	transferrer transferrer
	inCall      inCall
	keys        keyReader
}

func (b *Board) newCallSet(id CallSetID) *callSet {
	cs := &callSet{board: b, id: id, env: b.env}
	cs.log, cs.phonePresence = b.log.With("call", id), cs.presence
	cs.wire()
	cs.alarm = time.AfterFunc(time.Hour, func() { cs.post((*callSet).expire) })
	cs.alarm.Stop()
	b.callSets[id] = cs
	callSetsGauge.Set(float64(len(b.callSets)))
	return cs
}

// wire gives each part its dependencies.
func (cs *callSet) wire() {
	cs.notifier = notifier{env: &cs.env, state: &cs.state}
	cs.legTable = legTable{env: &cs.env, state: &cs.state, exec: cs}
	cs.history = history{env: &cs.env, state: &cs.state}
	cs.saver = saver{env: &cs.env, state: &cs.state, id: cs.id}
	cs.reconciler = reconciler{env: &cs.env, state: &cs.state, exec: cs, legTable: &cs.legTable}
	cs.handover = handover{env: &cs.env, state: &cs.state, notifier: &cs.notifier}
	cs.ringer = ringer{
		env: &cs.env, state: &cs.state, exec: cs, notifier: &cs.notifier,
		legTable: &cs.legTable, history: &cs.history, clearer: &cs.clearer, router: &cs.router,
		timed: &cs.timed,
	}
	cs.clearer = clearer{
		state: &cs.state, notifier: &cs.notifier, legTable: &cs.legTable, history: &cs.history,
		ringer: &cs.ringer, timed: &cs.timed,
	}
	cs.router = router{
		env: &cs.env, state: &cs.state, exec: cs, notifier: &cs.notifier,
		legTable: &cs.legTable, handover: &cs.handover, ringer: &cs.ringer, clearer: &cs.clearer,
		history: &cs.history, keys: &cs.keys,
	}
	cs.timed = timedCaller{
		env: &cs.env, state: &cs.state, exec: cs, notifier: &cs.notifier,
		ringer: &cs.ringer, router: &cs.router, queues: cs.board,
	}
	cs.tracker = tracker{
		env: &cs.env, state: &cs.state, exec: cs, legTable: &cs.legTable,
		history: &cs.history, handover: &cs.handover, timed: &cs.timed,
	}
	cs.transferrer = transferrer{
		env: &cs.env, state: &cs.state, exec: cs, notifier: &cs.notifier,
		reconciler: &cs.reconciler, handover: &cs.handover, ringer: &cs.ringer, router: &cs.router,
		tracker: &cs.tracker,
	}
	cs.inCall = inCall{
		env: &cs.env, state: &cs.state, exec: cs, notifier: &cs.notifier,
		history: &cs.history, handover: &cs.handover, ringer: &cs.ringer, clearer: &cs.clearer,
		router: &cs.router, timed: &cs.timed, transferrer: &cs.transferrer,
	}
	cs.keys = keyReader{
		env: &cs.env, state: &cs.state, exec: cs, notifier: &cs.notifier,
		handover: &cs.handover, router: &cs.router, inCall: &cs.inCall,
	}
}

// codeRunner is the key reader, for a code that was dialled as a call.
type codeRunner interface {
	code(l *leg, by *telephony.Subscriber, code mmi.Code)
}

// verdictRunner is the router, to which the ringer returns when an offer fails.
type verdictRunner interface {
	carryOut(c *call, v telephony.Verdict, dir *directory)
}

// timedResults is the timed caller, which must learn how its calls turn out.
type timedResults interface {
	endTimedCall(c *call, answered *leg, cause telephony.Cause)
	reached(c *call, o *offer)
	recallFailed(c *call)
}

// callFailer is the clearer, for a call that cannot be offered.
type callFailer interface {
	fail(c *call, cause telephony.Cause, why notice.Notice)
}
