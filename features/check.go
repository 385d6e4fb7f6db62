package features

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

// Check is a rule at call set-up.
type Check struct {
	// At is its place in the order of checks.
	At Place
	// Explanation is what explain says when the check decides, with {who} for the subscriber.
	Explanation Text
	// Decide is asked by explain too, and may be asked more than once about a
	// call, so it must change nothing. The context ends at timers.added_service.
	Decide func(context.Context, Call) Decision

	// apply takes the place of Decide where a check needs more of the call. It
	// returns nil to let the call go on.
	apply func(*router, hop) *telephony.Verdict
}

// Call is a call that is being set up, as a check sees it.
type Call struct {
	// Subscriber is whose service it is: who is called, or at OnDialling who calls.
	Subscriber Subscriber
	// Caller is empty if the number is unknown, or must not be shown.
	Caller Number
	// Withheld is true if the caller asked not to be shown.
	Withheld bool
	// Called is the number that the call is to reach now.
	Called Number
	// SentBy is the subscriber who last diverted or transferred the call, if any did.
	SentBy Number
	// Time is in the subscriber's zone.
	Time time.Time
}

// Decision is what a check makes of a call. The zero value is [Continue].
type Decision struct {
	divertTo string
	// cause is set for a refusal, and toMailbox lets voicemail take the call instead.
	cause     telephony.Cause
	notice    notice.Notice
	toMailbox bool
	fault     error
}

// Continue leaves the call to the next check.
func Continue() Decision { return Decision{} }

// Divert sends an incoming call to a number, spelt as the subscriber would dial
// it. Like any diversion it takes the subscriber's barring and ceilings, counts
// toward the limit of diversions, and leaves alone a ring group's call and one
// from the target itself.
func Divert(to string) Decision {
	if digits, isNumber := numbering.Clean(to); isNumber {
		return Decision{divertTo: digits}
	}
	return Decision{fault: errors.New("the target of its diversion is no number")}
}

// Refuse tells the caller why, and clears the call with cause 21 without answering it.
func Refuse(why Notice) Decision { return Decision{cause: telephony.CauseRejected, notice: why.notice} }

var ruleServiceFault = rule("service-fault", Text{"Serviço com falha", "Faulty service"},
	Text{"Um serviço de {who} falhou, e a chamada segue sem ele: {what}.", "A service of {who} failed, and the call goes on without it: {what}."})

// applying returns the step of routing that asks a check's Decide.
func (s Service) applying(check Check) func(*router, hop) *telephony.Verdict {
	decided := rule(telephony.RuleName(s.Name), s.Title, check.Explanation)
	return func(r *router, h hop) *telephony.Verdict {
		served := h.callee
		if check.At == OnDialling {
			served = h.by
		}
		if !served.Has(telephony.Service(s.Name), r.Attempt.Basic) {
			return nil
		}
		d := check.Decide(context.Background(), r.call(served, h))
		if d.divertTo != "" && (check.At == OnDialling || r.Plan.Read(d.divertTo).Emergency()) {
			d.fault = errors.New("it diverted an outgoing call, or to an emergency number")
		}
		switch {
		case d.fault != nil:
			slog.Error("a service failed; the call goes on without it", "service", s.Name, "error", d.fault)
			r.note(ruleServiceFault, served.Number, s.Name)
		case d.divertTo != "" && r.followsForwarding() && !r.comesFrom(d.divertTo):
			r.note(decided, served.Number, "")
			return r.divert(served, telephony.Always, d.divertTo)
		case d.toMailbox:
			r.note(decided, served.Number, "")
			return r.lastResort(served, r.Voicemail.NoReply, d.cause, d.notice)
		case d.cause != 0:
			r.note(decided, served.Number, "")
			return r.refuse(d.cause, d.notice)
		}
		return nil
	}
}

func (r *router) call(served *telephony.Subscriber, h hop) Call {
	call := Call{
		Subscriber: subscriberOf(served), Caller: r.Attempt.Caller.Shown(), Withheld: r.Attempt.Caller.Withheld,
		Called: h.target.Number, Time: r.dir.Now().In(r.Zone(served)),
	}
	if by := r.Attempt.Payer(); by != nil {
		call.SentBy = by.Number
	}
	return call
}
