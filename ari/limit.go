package ari

import (
	"context"
	"time"

	"telefonista/internal/calls/asterisk"
	"telefonista/internal/calls/switchboard"
)

// Limit sets the channel's absolute timeout.
func (a *pbx) Limit(ctx context.Context, leg switchboard.LegID, after time.Duration) error {
	if a.inApplication(leg) == nil && a.watches {
		return a.setFromOutside(ctx, leg, asterisk.Timeout(after))
	}
	return a.assignAtOnce(ctx, leg, asterisk.Timeout(after))
}
