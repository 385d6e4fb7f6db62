package office

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"telefonista/internal/lab/softphone"
)

// Call is one phone's end of a call. Its methods return it, to be chained.
type Call struct {
	office *Office
	line   *softphone.Call
	name   string

	// How far Shows, Says and ReceivesDigits have come.
	shown int
	said  time.Time
	keys  string
}

// Record returns what has happened so far, for the checks that have no method here.
func (c *Call) Record() softphone.Record { return c.line.Record() }

// Audio returns what the phone has received from a moment on.
func (c *Call) Audio(since time.Time) softphone.Recording { return c.line.Audio(since) }

// Header returns a header of the INVITE, or "" if it had none.
func (c *Call) Header(name string) string { return c.Record().Invite.Headers.Get(name) }

// HasHeader expects a header of the INVITE that contains every part.
func (c *Call) HasHeader(name string, parts ...string) *Call {
	c.office.t.Helper()
	if value := c.Header(name); value == "" || !containsAll(value, parts) {
		c.office.t.Fatalf("%s should have a %s header with %q, but it is %q", c.name, name, parts, value)
	}
	return c
}

// For expects that the INVITE asked for this number, as one to the trunk does.
func (c *Call) For(number string) *Call {
	c.office.t.Helper()
	if user := c.Record().Invite.User; user != number {
		c.office.t.Fatalf("%s should be for %s, but is for %s", c.name, number, user)
	}
	return c
}

// Gets expects a provisional response: 180 for ringing, 183 for early media.
func (c *Call) Gets(status softphone.Status) *Call {
	c.office.t.Helper()
	return c.expect(fmt.Sprint("get ", status), func(r softphone.Record) bool { return slices.Contains(r.Provisional, status) })
}

// IsAnswered expects that the call is answered, or has been.
func (c *Call) IsAnswered() *Call {
	c.office.t.Helper()
	return c.expect("be answered", softphone.Record.WasAnswered)
}

// KeepsRinging expects that the call is neither answered nor ended half a second from now.
func (c *Call) KeepsRinging() *Call {
	c.office.t.Helper()
	return c.stays(softphone.Early)
}

// StaysUp expects that the call is answered, and still up half a second later.
func (c *Call) StaysUp() *Call {
	c.office.t.Helper()
	return c.IsAnswered().stays(softphone.Answered)
}

// Ends expects that the call comes to its end, answered or not.
func (c *Call) Ends() *Call {
	c.office.t.Helper()
	return c.expect("end", ended)
}

// EndsWith expects that the PBX ends the call with this Q.850 cause.
func (c *Call) EndsWith(cause softphone.Cause) *Call {
	c.office.t.Helper()
	return c.expect(fmt.Sprint("end with cause ", cause), func(r softphone.Record) bool { return ended(r) && r.Cause == cause })
}

// Refused expects that the call ends with this status and cause, never having
// been answered. Zero stands for any: switches differ in the status they give a cause.
func (c *Call) Refused(status softphone.Status, cause softphone.Cause) *Call {
	c.office.t.Helper()
	return c.expect(fmt.Sprintf("be refused with status %d and cause %d", status, cause), func(r softphone.Record) bool {
		return ended(r) && !r.WasAnswered() && (status == 0 || r.Status == status) && (cause == 0 || r.Cause == cause)
	})
}

// ReceivesDigits expects exactly these keys after those last expected, and then no more for half a second.
func (c *Call) ReceivesDigits(keys string) *Call {
	c.office.t.Helper()
	c.keys += keys
	c.expect("receive the digits "+c.keys, func(r softphone.Record) bool { return len(r.Digits) >= len(c.keys) })
	time.Sleep(quietSpell)
	if c.Record().Keys() != c.keys {
		c.fail(fmt.Sprintf("receive only the digits %q", c.keys))
	}
	return c
}

func ended(r softphone.Record) bool { return r.State == softphone.Ended }

// expect waits for the record to meet a condition, but not beyond the end of the call.
func (c *Call) expect(what string, met func(softphone.Record) bool) *Call {
	c.office.t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), c.office.patience)
	defer cancel()
	ok := false
	_ = c.line.Await(ctx, func(r softphone.Record) bool { // It fails only with ok false.
		ok = met(r)
		return ok || ended(r)
	})
	if !ok {
		c.fail(what)
	}
	return c
}

func (c *Call) stays(state softphone.State) *Call {
	c.office.t.Helper()
	time.Sleep(quietSpell)
	if c.Record().State != state {
		c.fail("still be " + string(state))
	}
	return c
}

func (c *Call) fail(expected string) {
	c.office.t.Helper()
	c.office.t.Fatalf("%s should %s\nbut it is %s", c.name, expected, describe(c.Record()))
}

func describe(r softphone.Record) string {
	var displays []string
	for _, d := range r.Displays {
		displays = append(displays, fmt.Sprintf("%q <%s>", d.Name, d.Number))
	}
	return fmt.Sprintf("%s, with responses %v, status %d, cause %d and digits %q, and has shown [%s]",
		r.State, r.Provisional, r.Status, r.Cause, r.Keys(), strings.Join(displays, ", "))
}

func containsAll(text string, parts []string) bool {
	return !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(text, part) })
}

// Replacing makes an INVITE take this call's place, as a BLF key does to pick it up.
func (c *Call) Replacing() softphone.DialOption {
	return softphone.WithHeader("Replaces", c.line.Replaces())
}
