// Package wait pauses for no longer than a context lasts.
package wait

import (
	"context"
	"time"
)

// For pauses, and tells whether ctx still lasts.
func For(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}
