package telephony

import (
	"log/slog"
	"time"

	"telefonista/internal/speech/notice"
)

// Action is what must be done with a call.
type Action uint8

// The actions.
const (
	// Refuse tells the caller Notice and clears the call with Cause.
	Refuse Action = iota
	// Ring rings all of Callee's phones.
	Ring
	// Dial hands Attempt.Target to the PBX's own dialplan.
	Dial
	// TakeMessage is Dial to a mailbox, as the last resort.
	TakeMessage
	// Consult is Refuse, but the caller may still ask to override DND.
	Consult
	// Cross hands the call to Callee's own site.
	Cross
)

// Verdict is what becomes of a call, and why.
type Verdict struct {
	Action Action
	// Attempt is the call as it stands after any diversions.
	Attempt Attempt
	// Dialled is the number that a subscriber knows their call by, a short or returned one in full.
	Dialled string
	// Callee is the last subscriber that the call reached, if it ends at one.
	Callee *Subscriber
	// Outside is true when Dial leaves the site; Emergency when it must not fail.
	Outside, Emergency bool
	// Carry is why the server carries a call that Connects.
	Carry CarryReason
	// Toll is set when Dial is a subscriber's diversion to the outside.
	Toll *Toll
	// Waits is true when Ring is call waiting.
	Waits bool
	// Group is the callee's own index of the closed user group of the call.
	Group *int
	// Missed is what the caller could ask to have completed, should the call fail.
	Missed *PastCall
	// RingsAlso is true if the router's RingAlso is to be asked, once Ring has lasted AlsoDelay.
	RingsAlso bool
	AlsoDelay time.Duration
	// NoReply is how long to ring before asking Proceed; zero means no limit.
	NoReply time.Duration

	Cause  Cause
	Notice notice.Notice

	// Tells and Records are side effects for whoever carries the verdict out.
	Tells   []Tell
	Records []Record
	Trace   []Step
	// Untaken has an entry, without its time, for each subscriber whom the call reached and passed by.
	Untaken []HistoryEntry
	// IfRefused has the Tells and Untaken of a Consult that ends without the override.
	IfRefused *Verdict
}

// Connects tells whether the verdict leads to a new leg.
func (v *Verdict) Connects() bool {
	return v.Action == Ring || v.Action == Dial || v.Action == TakeMessage || v.Action == Cross
}

// GoesBack tells whether the PBX's own dialplan can take the call from here.
func (v *Verdict) GoesBack() bool { return v.Connects() && v.Carry == "" }

// LogValue names the rule that decided. It keeps a withheld number out of the log.
func (v *Verdict) LogValue() slog.Value {
	last := v.Trace[len(v.Trace)-1]
	return slog.GroupValue(
		slog.String("from", string(v.Attempt.Caller.Shown())), slog.String("to", string(last.Who)),
		slog.String("rule", string(last.Rule.Name)), slog.Int("diversions", len(v.Attempt.Diversions)),
	)
}

// Tell is a notice for all of a subscriber's phones, outside any call.
type Tell struct {
	To     *Subscriber
	Notice notice.Notice
}
