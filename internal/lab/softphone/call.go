package softphone

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/emiago/sipgo/sip"
)

// State is how far a call has come.
type State string

// The states, in order.
const (
	Early    State = "unanswered"
	Answered State = "answered"
	Ended    State = "ended"
)

// Invite describes the INVITE that opened a call, in either direction.
type Invite struct {
	// At is when it arrived, or when it was last sent: after the challenge.
	At time.Time
	// User is the user part of the request URI, unescaped.
	User    string
	Headers Headers
	Video   bool
	// SDP is its offer.
	SDP string
}

// Record is what has happened in a call so far.
type Record struct {
	Invite Invite
	State  State
	// Provisional holds the 1xx responses to an outgoing call.
	Provisional []Status
	// Status is the final response to the INVITE, and zero until there is one.
	Status Status
	// Cause is from the response, CANCEL or BYE with which the PBX ended the call.
	Cause    Cause
	Displays []Display
	Digits   []Digit
}

// WasAnswered reports whether the call was ever answered, and so charged for.
func (r Record) WasAnswered() bool { return r.Status.Success() }

// Call is one line of a phone. It is safe for concurrent use.
type Call struct {
	phone *Phone
	media *media

	// Guarded by the phone's lock.
	dialog     dialog
	record     Record
	session    session
	invite     *sip.Request       // ours, if we placed the call
	incoming   *serverTransaction // the PBX's latest INVITE
	abandoned  bool               // hung up before the answer
	released   bool               // the PBX has answered our BYE, or sent its own
	reinviting bool
	transfer   Status // the latest progress of a REFER
}

// drainTime lets RTP that was sent just before a BYE be heard.
const drainTime = 100 * time.Millisecond

func (p *Phone) newCall(d dialog, video bool) (*Call, error) {
	if p.closed {
		return nil, ErrClosed
	}
	m, err := openMedia(p.config, video)
	if err != nil {
		return nil, fmt.Errorf("opening an RTP port: %w", err)
	}
	c := &Call{phone: p, media: m, dialog: d, record: Record{State: Early}, session: newSession(m)}
	p.calls = append(p.calls, c)
	p.goroutines.Go(m.transmit)
	p.goroutines.Go(func() {
		m.receive(func(key byte) { p.change(func() { c.recordDigit(key) }) })
	})
	return c, nil
}

// Record returns a copy of what has happened so far.
func (c *Call) Record() Record {
	c.phone.mu.Lock()
	defer c.phone.mu.Unlock()
	r := c.record
	r.Invite.Headers = slices.Clone(r.Invite.Headers)
	r.Provisional = slices.Clone(r.Provisional)
	r.Displays = slices.Clone(r.Displays)
	r.Digits = slices.Clone(r.Digits)
	return r
}

// Await blocks until done accepts the call's record. It runs done after every
// SIP message and digit, with the phone locked, so done must not use the phone.
func (c *Call) Await(ctx context.Context, done func(Record) bool) error {
	return c.phone.await(ctx, func() bool { return done(c.record) })
}

// Hangup ends the call by BYE, CANCEL or 486, as its state requires, and waits
// for the PBX to take note. It does nothing to a call that has ended.
func (c *Call) Hangup(ctx context.Context) error {
	done := func() bool { return c.record.State == Ended }
	c.phone.change(func() {
		switch {
		case c.record.State == Ended:
		case c.record.State == Answered:
			done = func() bool { return c.released }
			c.bye()
		case c.invite == nil:
			c.refuse(statusBusy)
		default:
			c.abandon()
		}
	})
	return c.phone.await(ctx, done)
}

func (c *Call) bye() {
	c.phone.send(func() *sip.Request { return c.phone.request(&c.dialog, sip.BYE) },
		func(res *sip.Response) { c.released = c.released || !res.IsProvisional() })
	c.end(0)
}

func (c *Call) end(cause Cause) {
	if c.record.State == Ended {
		return
	}
	c.record.State, c.record.Cause = Ended, cause
	c.media.close(drainTime)
	// The dialog stays for a while: a transfer's last NOTIFY may follow the BYE.
	p := c.phone
	p.after(transactionLifetime, func() {
		p.calls = slices.DeleteFunc(p.calls, func(other *Call) bool { return other == c })
	})
}

// handle answers a request within the call.
func (c *Call) handle(tx *serverTransaction) {
	req := tx.request
	switch {
	case req.Method == sip.NOTIFY:
		c.handleNotify(tx)
	case c.record.State == Ended:
		// FreeSWITCH may never answer a BYE that crosses its own.
		c.released = c.released || req.Method == sip.BYE
		tx.respond(statusNoSuchCall, nil)
	case req.Method == sip.BYE, req.Method == sip.CANCEL:
		c.handleRelease(tx)
	case req.Method == sip.INVITE, req.Method == sip.UPDATE:
		c.display(req)
		c.handleRenegotiation(tx)
	case req.Method == sip.INFO:
		c.display(req)
		c.handleInfo(tx)
	default:
		tx.respond(statusNotAllowed, nil, c.phone.config.Model.headers()...)
	}
}

func (c *Call) handleRelease(tx *serverTransaction) {
	tx.tag = c.dialog.localTag
	tx.respond(statusOK, nil)
	switch {
	case c.record.State == Early && c.invite == nil:
		c.record.Status = statusTerminated
		c.incoming.respond(statusTerminated, nil)
	case tx.request.IsCancel():
		return // It crossed our answer, and a BYE will follow.
	}
	c.end(causeOf(tx.request))
}

// ErrState is returned for an action that the call's state does not allow.
var ErrState = errors.New("not possible now")

// in runs f as a change, provided that the call is in the given state.
func (c *Call) in(state State, f func() error) (err error) {
	c.phone.change(func() {
		if c.record.State != state {
			err = fmt.Errorf("%w: the call is %s", ErrState, c.record.State)
			return
		}
		err = f()
	})
	return err
}

// established waits out an answer that is still on its way.
func (c *Call) established(ctx context.Context) error {
	if err := c.Await(ctx, func(r Record) bool { return r.State != Early }); err != nil {
		return fmt.Errorf("waiting for the answer: %w", err)
	}
	return c.in(Answered, func() error { return nil })
}
