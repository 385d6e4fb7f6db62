package telephony

import (
	"context"
	"errors"
	"time"

	"telefonista/internal/telephony/mmi"
)

// Router decides what becomes of calls. It is pure: subscribers and the facts
// of a call go in, and a verdict comes out. Package features implements it.
type Router interface {
	// Request turns a dialled number and its prefixes into a request. The prefix
	// that passes barring is left to the caller, as it is an order first.
	Request(in mmi.Input) (Request, error)
	// Place routes a call that a subscriber makes.
	Place(dir Directory, caller *Subscriber, request Request) Verdict
	// Emergency returns the verdict for an emergency call, which needs no profile.
	Emergency(caller Party, dialled string) (verdict Verdict, isEmergency bool)
	// Arrive routes a call that has passed its caller's checks, or has no subscriber behind it.
	Arrive(dir Directory, attempt Attempt) Verdict
	// Proceed routes a call on after the callee's phones did not take it.
	Proceed(dir Directory, attempt Attempt, callee *Subscriber, outcome Outcome) Verdict
	// RingAlso routes the leg to the number that rings together with a callee's phones. It gives Dial or Refuse.
	RingAlso(dir Directory, attempt Attempt, callee *Subscriber) Verdict
	// MissedCall returns what tells a subscriber of a call that nobody took.
	MissedCall(to *Subscriber, call HistoryEntry) ([]Tell, Record)
	// DialFailed routes a call on after a target that is no subscriber did not take it.
	DialFailed(dir Directory, attempt Attempt, cause Cause) Verdict
	// Redirect routes a call to which a subscriber's phone has answered 302, perhaps after it rang.
	Redirect(dir Directory, attempt Attempt, by *Subscriber, to string, rang bool) Verdict
	// Deflect routes a call that the called subscriber sends elsewhere.
	Deflect(dir Directory, attempt Attempt, by *Subscriber, to string) Verdict
	// OverrideDND routes a call on after its caller, consulted, asked for the override.
	OverrideDND(dir Directory, attempt Attempt, caller *Subscriber) Verdict
	// Transfer routes the leg by which a subscriber sends a party elsewhere.
	Transfer(dir Directory, by *Subscriber, party Party, request Request) Verdict
	// Complete routes the call that a completion request stands for.
	Complete(dir Directory, requester *Subscriber, request CompletionRequest) Verdict
	// AtCeiling replaces a verdict whose toll was not admitted.
	AtCeiling(v Verdict) Verdict
	// MayJoin checks a transfer or a conference by which a subscriber puts a party in touch with others.
	MayJoin(dir Directory, by *Subscriber, basic Basic, party Party, others ...Party) error
	// Restricts tells whether a subscriber's outgoing checks can refuse a call.
	Restricts(*Subscriber) bool
	// Label is what the called phone must show besides the caller's name.
	Label(v *Verdict) string
	// Explain routes a call without making it.
	Explain(dir Directory, q Question) (Explanation, error)
}

// Why two parties may not be joined.
var (
	ErrKeptApart   = errors.New("closed user groups keep the parties apart")
	ErrBothOutside = errors.New("joining two outside parties is not granted")
)

// Directory is what routing may ask about the world.
type Directory interface {
	// Subscriber returns nil if the number is not a subscriber's.
	Subscriber(Number) (*Subscriber, error)
	// LastCall returns the last call that rang a subscriber, or nil.
	LastCall(Number) (*PastCall, error)
	Presence(*Subscriber) Presence
	// Engagement is Presence that takes every phone to be reachable, and costs less.
	Engagement(*Subscriber) Presence
	Now() time.Time
}

// Presence is how a subscriber's phones stand.
type Presence uint8

// The presences.
const (
	Free Presence = iota
	Unreachable
	// Talking is busy with one call, beside which another could wait.
	Talking
	Busy
)

// Request is a call as a subscriber dialled it.
type Request struct {
	// Target is a number, unless Abbreviated or Return is set.
	Target      string
	Abbreviated int
	Return      bool
	Basic       Basic
	// Private is a phone's own request for privacy, and Withhold the keypad's,
	// which needs the grant.
	Private, Withhold bool
	OverrideDND       bool
	// PastUserBarring must be set only after a PassBarring command succeeded.
	PastUserBarring bool
	Group           *GroupChoice
	// AtDialTone marks a second call, keyed on a line that has one.
	AtDialTone bool
}

// Outcome is how ringing a subscriber ended.
type Outcome uint8

// The outcomes.
const (
	FoundBusy Outcome = iota
	FoundUnreachable
	// Unanswered: the no-reply time has passed, or the phones gave up.
	Unanswered
	Declined
	// NotForwarded: the forwarding on no reply has failed, and the phones have rung on in vain.
	NotForwarded
)

// Stored returns a Directory that reads the store and takes every phone to be free.
func Stored(ctx context.Context, store Store) Directory { return stored{ctx, store} }

type stored struct {
	ctx   context.Context
	store Store
}

func (s stored) Subscriber(number Number) (*Subscriber, error) {
	return s.store.Subscriber(s.ctx, number)
}

func (s stored) LastCall(number Number) (*PastCall, error) { return s.store.LastCall(s.ctx, number) }

func (stored) Now() time.Time { return time.Now() }

func (stored) Presence(*Subscriber) Presence { return Free }

func (stored) Engagement(*Subscriber) Presence { return Free }
