package admin

import (
	"context"
	"errors"
	"maps"
	"sync"
	"time"

	"telefonista/internal/telephony"
)

// pace is how often something may be done: burst times, and then once in every.
type pace struct {
	burst int
	every time.Duration
	// patience is how long one may wait for a turn, instead of being refused.
	patience time.Duration
}

// throttleSize is the number of keys at which those with all their turns are dropped.
const throttleSize = 10_000

var errThrottled = errors.New("too many tries; wait a minute")

// throttle keeps each key to a pace. Unlike a rate.Limiter, it can give back
// a whole turn after later ones were taken.
type throttle[K comparable] struct {
	pace

	mu sync.Mutex
	// rested is when a key has all its turns again.
	rested map[K]time.Time
}

func newThrottle[K comparable](p pace) *throttle[K] {
	return &throttle[K]{pace: p, rested: map[K]time.Time{}}
}

// take returns how to give the turn back, or errThrottled.
func (t *throttle[K]) take(ctx context.Context, key K) (giveBack func(), err error) {
	delay, reserved := t.reserve(key)
	if !reserved {
		return nil, errThrottled
	} else if delay > 0 && !telephony.Wait(ctx, delay) {
		t.giveBack(key)
		return nil, errThrottled
	}
	return func() { t.giveBack(key) }, nil
}

func (t *throttle[K]) reserve(key K) (delay time.Duration, reserved bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	now := time.Now()
	if len(t.rested) >= throttleSize {
		maps.DeleteFunc(t.rested, func(_ K, rested time.Time) bool { return !rested.After(now) })
	}
	owed := max(t.rested[key].Sub(now), 0) + t.every
	if delay = owed - time.Duration(t.burst)*t.every; delay > t.patience {
		return 0, false
	}
	t.rested[key] = now.Add(owed)
	return delay, true
}

func (t *throttle[K]) giveBack(key K) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.rested[key] = t.rested[key].Add(-t.every); !t.rested[key].After(time.Now()) {
		delete(t.rested, key)
	}
}
