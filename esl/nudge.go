package esl

import (
	"context"
	"time"

	"telefonista/esl/internal/socket"
)

const (
	nudgeInterval = 2 * time.Millisecond
	// FreeSWITCH reports a new session some 20 ms before its call reaches the
	// dialplan. For setUpTime from then, we nudge at setUpInterval.
	setUpTime     = 40 * time.Millisecond
	setUpInterval = time.Millisecond
)

// expectCall must not wait. One notice that is still unread does for two.
func (f *pbx) expectCall() {
	select {
	case f.newSessions <- struct{}{}:
	default:
	}
}

// nudge shortens the wait for events, and most while a caller waits too.
func (f *pbx) nudge(ctx context.Context, c *socket.Conn) (err error) {
	ticker := time.NewTicker(nudgeInterval)
	defer ticker.Stop()
	var setUpOver <-chan time.Time
	for err == nil {
		select {
		case <-ticker.C:
			err = c.Nudge()
		case <-f.newSessions:
			if setUpOver == nil {
				ticker.Reset(setUpInterval)
			}
			setUpOver = time.After(setUpTime)
		case <-setUpOver:
			setUpOver = nil
			ticker.Reset(nudgeInterval)
		case <-ctx.Done():
			err = ctx.Err()
		}
	}
	return err
}
