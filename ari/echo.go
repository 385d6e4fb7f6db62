package ari

import "time"

// Asterisk spaces out keys that come too fast for it, from a quick dialler or
// bunched by the network. It reports such a key when it arrives, reads no other
// while it waits, and reports it again when its turn comes. These are its
// figures (main/channel.c).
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
	echo   bool
}

// echoes tells one channel's second reports from its first.
type echoes struct{ previous, last stroke }

func (e *echoes) isEcho(s stroke) bool {
	s.echo = !e.last.echo && s.key == e.last.key && s.length == e.last.length && e.isTurnOfLast(s.at)
	e.previous, e.last = e.last, s
	return s.echo
}

// isTurnOfLast tells whether the last key can have waited for the previous one until a time.
func (e *echoes) isTurnOfLast(at time.Time) bool {
	// Asterisk lets a key pass, or plays it out whole, as it does any that has waited.
	least, most := shortestGap, max(e.previous.length, shortestKey)+shortestGap
	if e.previous.echo {
		least = most
	}
	latest := most + turnSlack
	if e.last.at.Sub(e.previous.at) < least {
		latest = longestTurn // it has waited for certain
	}
	since := at.Sub(e.previous.at)
	return shortestGap <= since && since <= latest
}
