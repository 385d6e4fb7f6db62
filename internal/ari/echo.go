package ari

import "time"

// Asterisk spaces out keys that come too fast for it, from a quick dialler or
// bunched by the network. It reports such a key when it arrives, and again when
// its turn comes. These are its figures (main/channel.c).
const (
	shortestKey = 80 * time.Millisecond
	shortestGap = 45 * time.Millisecond
	// turnSlack covers the frames at which it looks at the clock.
	turnSlack = 45 * time.Millisecond
	// longestTurn allows for a PBX that is short of processor time.
	longestTurn = time.Second
)

// stroke is one report of a key, with Asterisk's own time.
type stroke struct {
	key    byte
	length time.Duration
	at     time.Time
}

// echoes tells one channel's second reports from its first.
type echoes struct {
	// current is the last key that has had its turn.
	current stroke
	// replayed is true if it had to wait, for then its turn lasts as long as the key.
	replayed bool
	// deferred are the keys that may be waiting for theirs.
	deferred []stroke
}

// nextTurn is the latest at which Asterisk is ready for another key.
func (e *echoes) nextTurn() time.Time {
	earliest, whole := shortestGap, max(e.current.length, shortestKey)+shortestGap
	if e.replayed {
		earliest = whole
	}
	if len(e.deferred) > 0 && e.deferred[0].at.Sub(e.current.at) < earliest {
		return e.current.at.Add(longestTurn) // that one waits for certain
	}
	return e.current.at.Add(whole + turnSlack)
}

func (e *echoes) isEcho(s stroke) bool {
	for len(e.deferred) > 0 && s.at.After(e.nextTurn()) {
		e.current, e.replayed, e.deferred = e.deferred[0], false, e.deferred[1:] // it did not wait after all
	}
	switch {
	case s.at.After(e.nextTurn()):
		e.current, e.replayed = s, false
	case len(e.deferred) > 0 && e.deferred[0].key == s.key && e.deferred[0].length == s.length && s.at.Sub(e.current.at) >= shortestGap:
		e.current, e.replayed, e.deferred = s, true, e.deferred[1:]
		return true
	default:
		e.deferred = append(e.deferred, s)
	}
	return false
}
