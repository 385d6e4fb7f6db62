package office

import (
	"context"
	"testing"
	"time"
)

// Step runs some calls as a subtest, so that one office serves for many and a
// failure does not hide the next. Its evidence is its own, and its calls are
// hung up before its cleanups run.
func (o *Office) Step(t *testing.T, name string, calls func(*testing.T)) {
	t.Helper()
	defer func(outer testing.TB) { o.t = outer }(o.t)
	t.Run(name, func(t *testing.T) {
		o.t = t
		if o.stuck {
			t.Fatal("an earlier step has left calls behind")
		}
		o.stuck = true
		o.Evidence()
		o.stuck = false
		began := time.Now()
		defer func() {
			if t.Failed() {
				t.Log(o.report(began))
			}
			o.hangUpPhones()
			o.forgetCalls()
		}()
		calls(t)
	})
}

// forgetCalls keeps Rings from returning the calls that have come so far.
func (o *Office) forgetCalls() {
	now, cancel := context.WithCancel(context.Background())
	cancel()
	for _, p := range o.phones {
		for {
			if _, err := p.device.Incoming(now); err != nil {
				break
			}
		}
	}
}
