package telephony

import (
	"fmt"
	"strings"
	"time"
)

// Question is a call that somebody wonders about.
type Question struct {
	From, To string
	Basic    Basic
	Withheld bool
	// At is now unless set.
	At time.Time
}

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
		fmt.Fprintf(&text, "%d. %s [%s]\n", i+1, step, step.Rule.Name)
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
func (v *Verdict) decidingRule() RuleName {
	last := len(v.Trace) - 1
	if last > 0 && (v.Action == Ring || v.Action == Dial) {
		last--
	}
	return v.Trace[last].Rule.Name
}
