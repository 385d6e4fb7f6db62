package office

import (
	"context"

	"telefonista/internal/lab/softphone"
)

// Answer picks up.
func (c *Call) Answer() *Call {
	c.office.t.Helper()
	return c.act("answering", c.line.Answer)
}

// Hangup ends the call, whatever its state.
func (c *Call) Hangup() *Call {
	c.office.t.Helper()
	return c.act("hanging up", c.line.Hangup)
}

// Reject refuses an incoming call with a status and any headers, such as [softphone.Reason].
func (c *Call) Reject(status softphone.Status, headers ...softphone.Header) *Call {
	c.office.t.Helper()
	return c.act("rejecting", func(context.Context) error { return c.line.Reject(status, headers...) })
}

// Redirect answers an incoming call with a 302 to number.
func (c *Call) Redirect(number string) *Call {
	c.office.t.Helper()
	return c.act("redirecting", func(context.Context) error { return c.line.Redirect(number) })
}

// Ring sends a 180: see [Phone.WithoutAutoRing].
func (c *Call) Ring() *Call {
	c.office.t.Helper()
	return c.act("ringing", func(context.Context) error { return c.line.Ring() })
}

// EarlyMedia sends a 183 and the phone's voice, without answering.
func (c *Call) EarlyMedia() *Call {
	c.office.t.Helper()
	return c.act("starting early media in", func(context.Context) error { return c.line.EarlyMedia() })
}

// Key presses keys, by RFC 4733.
func (c *Call) Key(keys string) *Call {
	c.office.t.Helper()
	return c.act("keying in", func(ctx context.Context) error { return c.line.Press(ctx, softphone.Finger, keys) })
}

// KeyFast is Key at the pace of a phone that dials from its memory.
func (c *Call) KeyFast(keys string) *Call {
	c.office.t.Helper()
	return c.act("keying in", func(ctx context.Context) error { return c.line.Press(ctx, softphone.Dialler, keys) })
}

// KeyByInfo presses keys, by SIP INFO.
func (c *Call) KeyByInfo(keys string) *Call {
	c.office.t.Helper()
	return c.act("keying in", func(ctx context.Context) error { return c.line.PressByInfo(ctx, keys) })
}

// Hold presses the phone's own hold key.
func (c *Call) Hold() *Call {
	c.office.t.Helper()
	return c.act("holding", c.line.Hold)
}

// Resume undoes Hold.
func (c *Call) Resume() *Call {
	c.office.t.Helper()
	return c.act("resuming", c.line.Resume)
}

// Transfer sends the other party to number by REFER. It expects success, and
// then hangs up as a phone does. The PBX may report success only on answer;
// [Call.StartTransfer] lets the test go on meanwhile.
func (c *Call) Transfer(number string, options ...softphone.TransferOption) *Call {
	c.office.t.Helper()
	return c.StartTransfer(number, options...).Succeeds()
}

// TransferTo joins the other parties of this call and another of the same phone,
// by REFER with Replaces. It expects success, and then hangs up as a phone does.
func (c *Call) TransferTo(other *Call, options ...softphone.TransferOption) *Call {
	c.office.t.Helper()
	return c.StartTransferTo(other, options...).Succeeds()
}

// StartTransfer is Transfer without waiting for the outcome.
func (c *Call) StartTransfer(number string, options ...softphone.TransferOption) *Transfer {
	return c.refer(func(ctx context.Context) (softphone.Status, error) { return c.line.Transfer(ctx, number, options...) })
}

// StartTransferTo is TransferTo without waiting for the outcome.
func (c *Call) StartTransferTo(other *Call, options ...softphone.TransferOption) *Transfer {
	return c.refer(func(ctx context.Context) (softphone.Status, error) {
		return c.line.TransferTo(ctx, other.line, options...)
	})
}

// Transfer is a REFER under way.
type Transfer struct {
	call   *Call
	done   chan struct{}
	status softphone.Status
	err    error
}

func (c *Call) refer(send func(context.Context) (softphone.Status, error)) *Transfer {
	t := &Transfer{call: c, done: make(chan struct{})}
	ctx := c.office.t.Context()
	go func() {
		defer close(t.done)
		t.status, t.err = send(ctx)
	}()
	return t
}

// Succeeds expects that the PBX reports success, and then hangs up.
func (t *Transfer) Succeeds() *Call {
	t.call.office.t.Helper()
	if status := t.outcome(); !status.Success() {
		t.call.office.t.Fatalf("the transfer of %s should succeed, but got %d", t.call.name, status)
	}
	return t.call.Hangup()
}

// Settles waits for the PBX's report, and leaves the call as it is. A PBX may
// report success for a transfer that the server then refuses.
func (t *Transfer) Settles() *Call {
	t.call.office.t.Helper()
	t.outcome()
	return t.call
}

func (t *Transfer) outcome() softphone.Status {
	t.call.office.t.Helper()
	t.call.act("transferring", func(ctx context.Context) error {
		select {
		case <-t.done:
			return t.err
		case <-ctx.Done():
			return ctx.Err()
		}
	})
	return t.status
}

func (c *Call) act(doing string, action func(context.Context) error) *Call {
	c.office.t.Helper()
	c.office.do(doing+" "+c.name, action)
	return c
}
