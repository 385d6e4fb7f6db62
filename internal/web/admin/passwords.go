package admin

import (
	"context"
	"net/netip"
	"time"

	"telefonista/internal/web/access"
)

// try is one offer of a password.
type try struct {
	name string
	from netip.Prefix
	// familiar is set if it comes with a session, or from a browser that has
	// signed in to this account. It names whose tries these are.
	familiar string
}

type nameAt struct {
	name string
	from netip.Prefix
}

// passwords limits guessing, in such a way that a guesser uses up nobody else's tries.
type passwords struct {
	byNameAt *throttle[nameAt]
	// byName bounds guessing from many addresses. One address cannot empty it.
	byName *throttle[string]
	// byAddress only slows down, as an office or a proxy may share one.
	byAddress  *throttle[netip.Prefix]
	byFamiliar *throttle[string]
	// hashing lets one password be hashed at a time, which leaves the calls their
	// processor. Strangers queue before it, so a familiar try waits for one of them at most.
	hashing, strangers chan struct{}
}

func newPasswords() *passwords {
	own := pace{burst: 5, every: time.Minute}
	return &passwords{
		byNameAt: newThrottle[nameAt](own), byFamiliar: newThrottle[string](own),
		byName:    newThrottle[string](pace{burst: 20, every: 15 * time.Second}),
		byAddress: newThrottle[netip.Prefix](pace{burst: 30, every: 2 * time.Second, patience: 10 * time.Second}),
		hashing:   make(chan struct{}, 1), strangers: make(chan struct{}, 1),
	}
}

// check runs verify when the try has its turn. Only a wrong password counts against the limits.
func (p *passwords) check(ctx context.Context, t try, verify func() (*access.Identity, error)) (who *access.Identity, err error) {
	limits := []func() (giveBack func(), err error){
		func() (func(), error) { return p.byNameAt.take(ctx, nameAt{t.name, t.from}) },
		func() (func(), error) { return p.byName.take(ctx, t.name) },
		func() (func(), error) { return p.byAddress.take(ctx, t.from) },
	}
	queues := []chan struct{}{p.strangers, p.hashing}
	if t.familiar != "" {
		limits = []func() (func(), error){func() (func(), error) { return p.byFamiliar.take(ctx, t.familiar) }}
		queues = []chan struct{}{p.hashing}
	}
	wrong := false
	for _, take := range limits {
		giveBack, err := take()
		if err != nil {
			return nil, err
		}
		defer func() {
			if !wrong {
				giveBack()
			}
		}()
	}
	for _, queue := range queues {
		select {
		case queue <- struct{}{}:
			defer func() { <-queue }()
		case <-ctx.Done():
			return nil, errThrottled
		}
	}
	who, err = verify()
	wrong = who == nil && err == nil
	return who, err
}

// verify returns nil for a wrong name or password.
func (s *Server) verify(ctx context.Context, t try, password string) (*access.Identity, error) {
	// A client that hangs up must still pay for the hashing that it has started.
	return s.passwords.check(ctx, t, func() (*access.Identity, error) { return s.keeper.Verify(context.WithoutCancel(ctx), t.name, password) })
}
