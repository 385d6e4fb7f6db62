package server

import (
	"context"
	"crypto/rand"
	"errors"
	"sync"
	"time"

	"telefonista/internal/storage"
	"telefonista/internal/telephony"
)

const (
	// leaseTTL bounds how long the calls of a server that has died go unattended.
	leaseTTL  = 1500 * time.Millisecond
	leasePoll = 100 * time.Millisecond
)

// leases is the part of the store that settles which server is active.
type leases interface {
	Ready(ctx context.Context) error
	Hold(ctx context.Context, name, holder string, d time.Duration) (bool, error)
	Leased(ctx context.Context, name string) (bool, error)
}

// lease is one server's right to control a PBX.
type lease struct {
	store        leases
	name, holder string

	mu      sync.Mutex
	changed *sync.Cond
	// until is when the lease expires, by the last renewal.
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
		// Read before claiming: a stalled Redis would apply a queued claim when it resumes.
		// The short timeout keeps the time of the last failure close to the end of an outage.
		read, cancel := context.WithTimeout(ctx, leaseTTL/5)
		taken, err := l.store.Leased(read, l.name)
		if err == nil && !taken {
			// A later release may have migrated the data while we stood by.
			err = l.store.Ready(read)
		}
		if cancel(); errors.Is(err, storage.ErrNewerFormat) {
			return err
		}
		if err == nil && !taken && time.Since(outage) > leaseTTL {
			l.until = time.Now().Add(leaseTTL)
			var held bool
			if held, err = l.store.Hold(ctx, l.name, l.holder, leaseTTL); held {
				return nil
			}
		}
		if err != nil {
			outage = time.Now()
			refused(err)
		} else if taken {
			refused(errStandingBy)
		}
		if !telephony.Wait(ctx, leasePoll) {
			return ctx.Err()
		}
	}
}

// renew extends the lease until ctx ends or another server has it. A Redis that
// is unreachable does not end it: the calls must go on, and nobody else can take it.
func (l *lease) renew(ctx context.Context) {
	defer l.lose()
	for telephony.Wait(ctx, 2*leasePoll) {
		until := time.Now().Add(leaseTTL)
		round, cancel := context.WithTimeout(ctx, leaseTTL/3)
		held, err := l.store.Hold(round, l.name, l.holder, leaseTTL)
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
	ctx, cancel := context.WithTimeout(context.Background(), leaseTTL/3)
	defer cancel()
	_, _ = l.store.Hold(ctx, l.name, l.holder, 0) // else it lapses by itself
}
