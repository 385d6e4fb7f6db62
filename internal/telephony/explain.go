package telephony

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"telefonista/internal/telephony/mmi"
)

// Question is a call that somebody wonders about.
type Question struct {
	From, To string
	Basic    Basic
	Withheld bool
	// At is now unless set.
	At time.Time
}

// at is a directory with another time.
type at struct {
	Directory
	time time.Time
}

func (a at) Now() time.Time { return a.time }

// Explanation is what a call would do.
type Explanation struct {
	Verdict
	// Carrier says who carries the call, where the site leaves calls to the PBX.
	Carrier string
	// Otherwise is what follows if the phones that ring do not take the call.
	Otherwise []Alternative
}

// Alternative is where a call goes after one outcome of ringing.
type Alternative struct {
	If string
	Verdict
}

// Explain routes a call without making it.
func (s *Site) Explain(dir Directory, q Question) (Explanation, error) {
	if !q.At.IsZero() {
		dir = at{dir, q.At}
	}
	verdict, err := s.answer(dir, q)
	e := Explanation{Verdict: verdict}
	if s.LeavesCalls() && verdict.GoesBack() {
		e.Carrier = "The PBX's own dialplan carries the call."
	} else if s.LeavesCalls() && verdict.Connects() {
		e.Carrier = "Telefonista carries the call, because " + string(verdict.Carry) + "."
	}
	if err != nil || verdict.Action != Ring || verdict.GoesBack() {
		return e, err
	}
	for outcome, words := range []string{FoundBusy: "is busy", FoundUnreachable: "cannot be reached", Unanswered: "does not answer"} {
		next := s.Proceed(dir, verdict.Attempt, verdict.Callee, Outcome(outcome))
		e.Otherwise = append(e.Otherwise, Alternative{string(verdict.Callee.Number) + " " + words, next})
	}
	return e, nil
}

func (s *Site) answer(dir Directory, q Question) (Verdict, error) {
	in, err := s.Codes.Parse(q.To)
	if err != nil {
		return Verdict{}, err
	}
	if in.Code != nil && !in.Code.DialsAbbreviated() {
		return Verdict{}, fmt.Errorf("that is no call, but a code for %s", in.Code.Function)
	}
	caller, err := dir.Subscriber(s.Plan.Canonical(q.From))
	switch {
	case err != nil:
		return Verdict{}, err
	case caller == nil && !in.IsPlain():
		return Verdict{}, errors.New(q.From + " is no subscriber, and can use no code")
	case caller == nil:
		party := s.OutsideParty(CallerID{Number: q.From, Withheld: q.Withheld}, "")
		return s.Arrive(dir, s.OutsideAttempt(party, "", cleaned(in.Rest), q.Basic, nil)), nil
	case in.IsForeign():
		return Verdict{Action: Dial, Attempt: Attempt{Target: in.Rest}, Trace: []Step{{Rule: RulePBX, Who: Number(in.Rest)}}}, nil
	}
	request, err := s.Request(in)
	request.Basic, request.Private = q.Basic, q.Withheld
	// The PIN is taken to be right: checking it here would let anyone guess it.
	_, request.PastUserBarring = in.Prefix(mmi.OverrideBarring)
	return s.Place(dir, caller, request), err
}

// Result says the verdict in plain words.
func (v *Verdict) Result() string {
	switch v.Action {
	case Ring:
		return string(v.Callee.Number) + " rings"
	case Dial:
		return "the PBX dials " + v.Attempt.Target
	case Cross:
		return "the site " + v.Callee.Site + " takes the call to " + string(v.Callee.Number)
	case TakeMessage:
		return "the voicemail of " + string(v.Callee.Number) + " answers"
	case Consult:
		return fmt.Sprintf("the caller may key the override, or is refused with cause %d", v.Cause)
	default:
		if v.Notice.IsZero() {
			return fmt.Sprintf("the call is refused with cause %d", v.Cause)
		}
		return fmt.Sprintf("the call is refused with cause %d and %s", v.Cause, v.Notice)
	}
}

// String lists the steps with their rules, then the result.
func (e Explanation) String() string {
	var text strings.Builder
	for i, step := range e.Trace {
		fmt.Fprintf(&text, "%d. %s [%s]\n", i+1, step, step.Rule)
	}
	fmt.Fprintf(&text, "Result: %s.\n", e.Result())
	if e.Carrier != "" {
		fmt.Fprintln(&text, e.Carrier)
	}
	for _, other := range e.Otherwise {
		fmt.Fprintf(&text, "If %s: %s. [%s]\n", other.If, other.Result(), other.decidingRule())
	}
	return text.String()
}

// decidingRule passes over the last step where that only delivers the call.
func (v *Verdict) decidingRule() Rule {
	last := len(v.Trace) - 1
	if last > 0 && (v.Action == Ring || v.Action == Dial) {
		last--
	}
	return v.Trace[last].Rule
}
