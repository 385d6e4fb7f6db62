package switchboard

import (
	"slices"

	"telefonista/internal/telephony"
)

// line is a subscriber's calls, seen from the leg on which a code came. It is
// the same whether they share that leg or the phone has a line for each.
type line struct {
	*leg
	*inCall
	by *telephony.Subscriber
	// active is the call in which the code was keyed. It has no end if the
	// code was dialled, as a call or at dial tone.
	active callEnd
	// others are the phone's other calls: those on this leg, then the newest.
	others []callEnd
}

// inCall is what the in-call procedures may use.
type inCall struct {
	*env
	state       *state
	exec        executor
	notifier    *notifier
	history     *history
	handover    *handover
	ringer      *ringer
	clearer     *clearer
	router      *router
	timed       *timedCaller
	transferrer *transferrer
}

func (kr *keyReader) lineOf(l *leg, by *telephony.Subscriber) line {
	ln := line{leg: l, inCall: kr.inCall, by: by}
	ln.active, _ = kr.state.foreground(l)
	calls := without(kr.state.endsAt(l.Phone), ln.active)
	slices.Reverse(calls)
	ln.others = slices.Concat(partition(calls, func(p callEnd) bool { return p.Leg == l.ID }))
	return ln
}

func (ln line) hasActive() bool { return ln.active.end != nil }

// calls lists all of them, the active one first.
func (ln line) calls() []callEnd {
	if !ln.hasActive() {
		return ln.others
	}
	return append([]callEnd{ln.active}, ln.others...)
}

// holding tells whether the leg has a held call already. It cannot have two.
func (ln line) holding() bool { return len(ln.others) > 0 && ln.others[0].Leg == ln.ID }

// take makes an end the active one on the leg, which must have none.
func (ln line) take(e *end) {
	e.Leg, e.Held, ln.Accepted = ln.ID, false, true
}
