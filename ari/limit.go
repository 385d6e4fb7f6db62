package ari

import (
	"context"
	"strconv"
	"time"

	"telefonista/internal/calls/switchboard"
)

// Timeout makes Asterisk end a channel after a time.
func Timeout(after time.Duration) Assignment {
	return Assignment{"TIMEOUT(absolute)", strconv.FormatFloat(after.Seconds(), 'f', 3, 64)}
}

// Limit sets the channel's absolute timeout.
func (a *Asterisk) Limit(ctx context.Context, leg switchboard.LegID, after time.Duration) error {
	if a.inApplication(leg) == nil && a.watches {
		return a.setFromOutside(ctx, leg, Timeout(after))
	}
	return a.assignAtOnce(ctx, leg, Timeout(after))
}
