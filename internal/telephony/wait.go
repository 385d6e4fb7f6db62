package telephony

import (
	"context"
	"time"
)

// Wait pauses, and tells whether ctx still lasts.
func Wait(ctx context.Context, d time.Duration) bool {
	// Timers that are already due can crash Go's race detector under synctest.
	if d <= 0 {
		return ctx.Err() == nil
	}
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}
