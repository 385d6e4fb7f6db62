package telephony

import (
	"encoding/json"
	"strings"

	"telefonista/internal/telephony/numbering"
)

// Cleaned drops the separators from a number. What is no number stays as it
// is, for the checks to refuse.
func Cleaned[T ~string](number T) T {
	if digits, isNumber := numbering.Clean(string(number)); isNumber {
		return T(digits)
	}
	return number
}

// CleanNumbers drops the separators from the numbers of a provision that came whole.
func (p *Provision) CleanNumbers() {
	p.PublicNumber = Cleaned(p.PublicNumber)
	for i, number := range p.MSN {
		p.MSN[i] = Cleaned(number)
	}
	for key, list := range p.Screening {
		list.To = Cleaned(list.To)
		for i, caller := range list.Callers {
			if prefix, isPrefix := strings.CutSuffix(caller, "*"); isPrefix {
				list.Callers[i] = Cleaned(prefix) + "*"
			} else {
				list.Callers[i] = Cleaned(caller)
			}
		}
		p.Screening[key] = list
	}
}

// UnmarshalJSON cleans the targets, which the first release stored as they were typed.
func (s *Subscriber) UnmarshalJSON(data []byte) error {
	type fields Subscriber // without this method
	if err := json.Unmarshal(data, (*fields)(s)); err != nil {
		return err
	}
	for key, list := range s.Screening {
		list.To = Cleaned(list.To)
		s.Screening[key] = list
	}
	for when, forwards := range s.Forwarding {
		for basic := range AllBasics.Each() {
			forward := forwards.Slot(basic)
			forward.To = Cleaned(forward.To)
		}
		s.Forwarding[when] = forwards
	}
	for short, number := range s.Abbreviations {
		s.Abbreviations[short] = Cleaned(number)
	}
	s.Schedules.ForwardTo = Cleaned(s.Schedules.ForwardTo)
	return nil
}
