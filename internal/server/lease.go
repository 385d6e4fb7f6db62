package server

import (
	"context"
	"crypto/rand"
	"errors"
	"sync"
	"time"

	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

const (
	// leaseLife bounds how long the calls of a server that has died go unattended.
	leaseLife  = 1500 * time.Millisecond
	leaseRound = 100 * time.Millisecond
)

// leases is the part of the store that settles which server is active.
type leases interface {
	Ready(ctx context.Context) error
	Hold(ctx context.Context, name, holder string, d time.Duration) (bool, error)
	Leased(ctx context.Context, name string) (bool, error)
}

// lease is one server's right to work a PBX.
type lease struct {
	store        leases
	name, holder string

	mu      sync.Mutex
	changed *sync.Cond
	// until is how long the last round vouches for us.
	until time.Time
	lost  bool
}

func newLease(store leases, site string) *lease {
	l := &lease{store: store, name: "server:" + site, holder: rand.Text()}
	l.changed = sync.NewCond(&l.mu)
	return l
}

// acquire waits for the lease, and calls refused whenever it cannot have it yet.
// After an outage of Redis the active server gets the time to renew first.
func (l *lease) acquire(ctx context.Context, refused func(error)) error {
	var outage time.Time
	for {
		// A question comes first, as a frozen Redis would act on a claim when it thaws.
		// It is brief, so that an outage is known until its end.
		question, cancel := context.WithTimeout(ctx, leaseLife/5)
		taken, err := l.store.Leased(question, l.name)
		if err == nil && !taken {
			// A later release may have migrated the data while we stood by.
			err = l.store.Ready(question)
		}
		if cancel(); errors.Is(err, redisstate.ErrNewerFormat) {
			return err
		}
		if err == nil && !taken && time.Since(outage) > leaseLife {
			l.until = time.Now().Add(leaseLife)
			var held bool
			if held, err = l.store.Hold(ctx, l.name, l.holder, leaseLife); held {
				return nil
			}
		}
		if err != nil {
			outage = time.Now()
			refused(err)
		} else if taken {
			refused(errStandingBy)
		}
		if !telephony.Wait(ctx, leaseRound) {
			return ctx.Err()
		}
	}
}

// keep renews the lease until ctx ends or another server has it. A Redis that
// is away does not end it: the calls must go on, and nobody else can take it.
func (l *lease) keep(ctx context.Context) {
	defer l.lose()
	for telephony.Wait(ctx, 2*leaseRound) {
		until := time.Now().Add(leaseLife)
		round, cancel := context.WithTimeout(ctx, leaseLife/3)
		held, err := l.store.Hold(round, l.name, l.holder, leaseLife)
		if cancel(); err == nil && !held {
			return
		}
		l.mu.Lock()
		l.until = until
		l.mu.Unlock()
		l.changed.Broadcast()
	}
}

func (l *lease) lose() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.lost = true
	l.changed.Broadcast()
}

// held tells whether we may act. A process that was frozen waits here until it
// has asked Redis again.
func (l *lease) held() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	for !l.lost && time.Now().After(l.until) {
		l.changed.Wait()
	}
	return !l.lost
}

// release lets a standby take over at once.
func (l *lease) release() {
	ctx, cancel := context.WithTimeout(context.Background(), leaseLife/3)
	defer cancel()
	_, _ = l.store.Hold(ctx, l.name, l.holder, 0) // else it lapses by itself
}
