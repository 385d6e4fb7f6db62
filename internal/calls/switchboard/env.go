package switchboard

import (
	"context"
	"errors"
	"log/slog"

	"telefonista/internal/telephony"
)

// env is the site and the outside systems. Each call set has a copy of the board's.
type env struct {
	// ctx outlives the connection to the PBX, so that a running step can finish.
	ctx     context.Context
	site    *telephony.Site
	control telephony.Control
	store   Store
	journal *journal
	pbx     PBX
	// watcher is nil unless the PBX keeps the calls that need no service.
	watcher Watcher
	limiter *RateLimiter
	charges *charges

	// These two are the call set's own.
	log           *slog.Logger
	phonePresence func([]telephony.Phone) (presence telephony.Presence, unsettled bool)
}

func (e *env) decider() Decider { return Decider{e.site, e.store, e.limiter, e.log} }

// check logs a failed request. A leg that has just ended is no failure.
func (e *env) check(what string, err error) (ok bool) {
	if err != nil && !errors.Is(err, ErrGone) {
		e.log.Warn("cannot "+what, "error", err)
	}
	return err == nil
}

// subscriber reads a profile afresh. It returns nil if that fails.
func (e *env) subscriber(number telephony.Number) *telephony.Subscriber {
	subscriber, err := e.store.Subscriber(e.ctx, number)
	e.check("read a subscriber", err)
	return subscriber
}
