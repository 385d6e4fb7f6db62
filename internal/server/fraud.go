package server

import (
	"context"
	"log/slog"

	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

// warnOfFraud logs and counts the records after a cursor that may show
// fraud, whichever interface or server they come from, until ctx ends.
func warnOfFraud(ctx context.Context, store *redisstate.Store, cursor storage.Cursor, log *slog.Logger) {
	for ctx.Err() == nil {
		entries, err := store.After(ctx, cursor)
		if err != nil { // the mirror reports that Redis is away
			telephony.Wait(ctx, retryPause)
		}
		for _, e := range entries {
			switch cursor = e.ID; e.Kind {
			case telephony.CeilingReached:
				ceilingsReached.Inc()
				log.Warn("a ceiling is reached", "subscriber", e.Subscriber, "detail", e.Detail)
			case telephony.CostlyForwarding:
				costlyForwardings.Inc()
				log.Warn("forwarding is set to a costly number", "subscriber", e.Subscriber, "by", e.Actor, "detail", e.Detail)
			default:
			}
		}
	}
}
