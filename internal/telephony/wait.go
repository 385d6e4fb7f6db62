package telephony

import (
	"context"
	"time"
)

// Wait pauses, and tells whether ctx still lasts.
func Wait(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}
