package ari

import "time"

// Asterisk spaces out keys that come too fast for it, from a quick dialler or
// bunched by the network. It reports such a key when it arrives, reads no other
// while it waits, and reports it again when it replays it. These are its
// figures (main/channel.c).
const (
	shortestKey = 80 * time.Millisecond
	shortestGap = 45 * time.Millisecond
	// replaySlack covers the frames at which it looks at the clock.
	replaySlack = 45 * time.Millisecond
	// longestReplayDelay allows for a PBX that is short of processor time.
	longestReplayDelay = time.Second
)

// A phone sends the end of a key three times (RFC 4733, 2.5.1.4). A re-INVITE
// makes Asterisk forget that it has had the first (res_rtp_asterisk.c), and a
// new display is a re-INVITE for a phone that has no UPDATE.
const (
	// lastResend is how long after the first the last can come.
	lastResend = 75 * time.Millisecond
	// reinviteTime is how long after a new display its re-INVITE can end.
	reinviteTime = 500 * time.Millisecond
)

// dtmfReport is one report of a key, with Asterisk's own time.
type dtmfReport struct {
	key    byte
	length time.Duration
	at     time.Time
	// reinvited is true if a re-INVITE may just have ended.
	reinvited bool
	duplicate bool
}

// dtmfFilter finds the keys that Asterisk reports twice on one channel.
type dtmfFilter struct{ previous, last dtmfReport }

func (e *dtmfFilter) isDuplicate(s dtmfReport) bool {
	same := s.key == e.last.key && s.length == e.last.length
	resent := same && s.reinvited && s.at.Sub(e.last.at) < lastResend // Asterisk takes it for a key, and may replay it too
	s.duplicate = same && !e.last.duplicate && e.isReplayOfLast(s.at)
	e.previous, e.last = e.last, s
	return s.duplicate || resent
}

// isReplayOfLast tells whether a report at this time can be the last key, replayed after the previous one.
func (e *dtmfFilter) isReplayOfLast(at time.Time) bool {
	// Asterisk lets a key pass, or plays it out whole, as it does any that has waited.
	least, most := shortestGap, max(e.previous.length, shortestKey)+shortestGap
	if e.previous.duplicate {
		least = most
	}
	latest := most + replaySlack
	if e.last.at.Sub(e.previous.at) < least {
		latest = longestReplayDelay // it has waited for certain
	}
	since := at.Sub(e.previous.at)
	return shortestGap <= since && since <= latest
}
