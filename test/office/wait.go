package office

import (
	"context"
	"time"
)

const (
	// patience bounds every wait. Only a failing test takes this long.
	patience = 15 * time.Second
	// quietSpell is how long something must not happen to count as absent.
	quietSpell = 500 * time.Millisecond

	firstPoll = 2 * time.Millisecond
	maxPoll   = 50 * time.Millisecond
)

// do runs an action that must succeed in time.
func (o *Office) do(what string, action func(context.Context) error) {
	o.t.Helper()
	// Not the test's context, which is over by the time of its cleanup.
	ctx, cancel := context.WithTimeout(context.Background(), o.patience)
	defer cancel()
	if err := action(ctx); err != nil {
		o.t.Fatalf("%s: %v", what, err)
	}
}

// eventually polls until met reports true, and says whether it did in time.
func eventually(met func() bool) bool {
	deadline := time.Now().Add(patience)
	for pause := firstPoll; !met(); pause = min(2*pause, maxPoll) {
		if time.Now().After(deadline) {
			return false
		}
		time.Sleep(pause)
	}
	return true
}
