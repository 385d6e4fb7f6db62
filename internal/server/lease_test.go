package server

import (
	"context"
	"errors"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"telefonista/internal/storage"
)

// fakeLeases is a store with one lease.
type fakeLeases struct {
	mu            sync.Mutex
	holder        string
	until         time.Time
	away, unready error
}

func (f *fakeLeases) change(edit func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	edit()
}

func (f *fakeLeases) Ready(context.Context) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return errors.Join(f.away, f.unready)
}

func (f *fakeLeases) Leased(context.Context, string) (bool, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	return time.Now().Before(f.until), f.away
}

func (f *fakeLeases) Hold(_ context.Context, _, holder string, d time.Duration) (bool, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.away != nil || f.holder != holder && time.Now().Before(f.until) {
		return false, f.away
	}
	f.holder, f.until = holder, time.Now().Add(d)
	return true, nil
}

// rivals are an active server, and a standby that reports when it stops waiting.
type rivals struct {
	store   *fakeLeases
	active  *lease
	die     context.CancelFunc
	standby chan error
}

func startRivals(t *testing.T) rivals {
	t.Helper()
	r := rivals{store: &fakeLeases{}, standby: make(chan error, 1)}
	r.active = newLease(r.store, "lisbon")
	if err := r.active.acquire(t.Context(), func(error) {}); err != nil {
		t.Fatal(err)
	}
	var alive context.Context
	alive, r.die = context.WithCancel(t.Context())
	go r.active.renew(alive)
	go func() { r.standby <- newLease(r.store, "lisbon").acquire(t.Context(), func(error) {}) }()
	r.activeStays(t)
	return r
}

func (r rivals) activeStays(t *testing.T) {
	t.Helper()
	if time.Sleep(time.Minute); len(r.standby) > 0 || !r.active.held() {
		t.Fatal("the active server has lost the lease")
	}
}

func TestStandbyGetsALeaseThatIsNotRenewed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := startRivals(t)
		r.die()
		died := time.Now()
		if err := <-r.standby; err != nil || time.Since(died) > leaseTTL+leasePoll || r.active.held() {
			t.Errorf("after %v: error %v, and the first holds it: %t", time.Since(died), err, r.active.held())
		}
	})
}

func TestOutageOfTheStoreMovesNoLease(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := startRivals(t)
		r.store.change(func() { r.store.away = errors.New("connection refused") })
		r.activeStays(t)
		r.store.change(func() { r.store.away = nil })
		r.activeStays(t)
	})
}

func TestLeaseEndsWhenAnotherHasIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := startRivals(t)
		r.store.change(func() { r.store.holder = "another" })
		if time.Sleep(leaseTTL / 2); r.active.held() {
			t.Error("two servers hold the lease")
		}
	})
}

func TestStandbyRefusesDataOfALaterRelease(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := startRivals(t)
		r.store.change(func() { r.store.unready = storage.ErrNewerFormat })
		r.die()
		if err := <-r.standby; !errors.Is(err, storage.ErrNewerFormat) {
			t.Errorf("got %v", err)
		}
	})
}
