package telephony

import (
	"fmt"
	"strings"
	"time"

	"telefonista/internal/speech/notice"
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
	Carrier notice.Phrase
	// Otherwise is what follows if the phones that ring do not take the call.
	Otherwise []Alternative
}

// Alternative is where a call goes after one outcome of ringing.
type Alternative struct {
	If notice.Phrase
	Verdict
}

// Result says the verdict in plain English.
func (v *Verdict) Result() string { return v.ResultWords().English }

// ResultWords says the verdict in plain words.
func (v *Verdict) ResultWords() notice.Phrase {
	switch v.Action {
	case Ring:
		return notice.Phrasef("o %s toca", "%s rings", v.Callee.Number)
	case Dial:
		return notice.Phrasef("a central marca %s", "the PBX dials %s", v.Attempt.Target)
	case Cross:
		return notice.Phrasef("a central %s leva a chamada ao %s", "the site %s takes the call to %s", v.Callee.Site, v.Callee.Number)
	case TakeMessage:
		return notice.Phrasef("atende o correio de voz do %s", "the voicemail of %s answers", v.Callee.Number)
	case Consult:
		return notice.Phrasef("quem liga pode marcar o código para ultrapassar, ou é recusado com a causa %d", "the caller may key the override, or is refused with cause %d", v.Cause)
	default:
		if v.Notice.IsZero() {
			return notice.Phrasef("a chamada é recusada com a causa %d", "the call is refused with cause %d", v.Cause)
		}
		return notice.Phrasef("a chamada é recusada com a causa %d e %s", "the call is refused with cause %d and %s", v.Cause, v.Notice)
	}
}

func (e Explanation) String() string { return e.Text(notice.English) }

// Text lists the steps with their rules, then the result.
func (e Explanation) Text(language notice.Language) string {
	var text strings.Builder
	for i, step := range e.Trace {
		fmt.Fprintf(&text, "%d. %s [%s]\n", i+1, step.Text(language), step.Rule.Name)
	}
	fmt.Fprintln(&text, notice.Phrasef("Resultado: %s.", "Result: %s.", e.ResultWords()).In(language))
	if e.Carrier != (notice.Phrase{}) {
		fmt.Fprintln(&text, e.Carrier.In(language))
	}
	for _, other := range e.Otherwise {
		fmt.Fprintln(&text, notice.Phrasef("Se %s: %s. [%s]", "If %s: %s. [%s]", other.If, other.ResultWords(), other.decidingRule()).In(language))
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
