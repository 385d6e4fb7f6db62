package office

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"telefonista/internal/lab/softphone"
)

// Together presses keys in many calls at once. They go by SIP INFO, which a
// busy machine cannot lose.
func Together(calls []*Call, keys func(i int) string) {
	o := calls[0].office
	o.t.Helper()
	o.do("keying in many calls", func(ctx context.Context) error {
		var fingers sync.WaitGroup
		errs := make([]error, len(calls))
		for i, c := range calls {
			fingers.Go(func() { errs[i] = c.line.PressByInfo(ctx, keys(i)) })
		}
		fingers.Wait()
		return errors.Join(errs...)
	})
}

// Fiddle does something at random with the phone, which may use the number or
// the keys. What the state of its calls does not allow is left undone.
func (p *Phone) Fiddle(random *rand.Rand, number, keys string) {
	ctx, cancel := context.WithTimeout(context.Background(), 300*time.Millisecond)
	defer cancel()
	calls, n := p.device.Calls(), random.IntN(20)
	if len(calls) == 0 || n == 0 {
		_, _ = p.device.Dial(number)
		return
	}
	c := calls[random.IntN(len(calls))]
	switch {
	case n < 3:
		_ = c.Hangup(ctx)
	case c.Record().State != softphone.Answered:
		_ = c.Answer(ctx)
	case n < 5:
		_ = c.Hold(ctx)
	case n < 7:
		_ = c.Resume(ctx)
	case n < 8:
		_, _ = c.Transfer(ctx, number)
	default:
		_ = c.PressByInfo(ctx, keys)
	}
}

// Hearing waits for a phone's voice, and returns how long after a moment it began.
func (c *Call) Hearing(phone string, since time.Time) time.Duration {
	c.office.t.Helper()
	return c.Hears(phone).Audio(since).Spans(c.office.Phone(phone).pitch)[0].From.Sub(since)
}

// Either expects a call at one of some phones, and returns it.
func Either(phones ...*Phone) (c *Call) {
	o := phones[0].office
	o.t.Helper()
	if !eventually(func() bool {
		i := slices.IndexFunc(phones, func(p *Phone) bool { return len(p.device.Calls()) > 0 })
		if i >= 0 {
			c = phones[i].Rings()
		}
		return i >= 0
	}) {
		o.t.Fatalf("one of the phones %s should ring", phones[0].name)
	}
	return c
}
