package telephony

import (
	"errors"
	"fmt"
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony/mmi"
)

// MaxLevel is the highest protection and capability level.
const MaxLevel = 3

// OverrideMethod is a way to invoke the override (ETS 300 363, 7.2.2.2).
type OverrideMethod string

// The methods.
const (
	ByNetwork      OverrideMethod = "network"
	Immediately    OverrideMethod = "immediate"
	OnConsultation OverrideMethod = "consultation"
)

// OverrideRights are a caller's subscription to the override of do not disturb.
type OverrideRights struct {
	Level int `json:"level,omitempty"`
	// Methods is immediate and on consultation when empty.
	Methods []OverrideMethod `json:"methods,omitempty"`
}

func (o OverrideRights) allows(method OverrideMethod) bool {
	return slices.Contains(o.Methods, method) || len(o.Methods) == 0 && method != ByNetwork
}

func (o OverrideRights) checkMethods() error {
	for _, method := range o.Methods {
		if method != ByNetwork && method != Immediately && method != OnConsultation {
			return fmt.Errorf("%q is not %s, %s or %s", method, ByNetwork, Immediately, OnConsultation)
		}
	}
	if o.allows(ByNetwork) && (o.allows(Immediately) || o.allows(OnConsultation)) {
		return errors.New("network excludes the other methods") // 7.2.1
	}
	return nil
}

// Override is how a call stands toward do not disturb.
type Override struct {
	Level   int  `json:"level,omitempty"`
	Invoked bool `json:"invoked,omitempty"`
	// Consult means that the caller may still invoke it when asked.
	Consult bool `json:"consult,omitempty"`
}

// beats is 6.3.10: capability must exceed protection.
func (o Override) beats(callee *Subscriber) bool { return o.Level > callee.DND.Protection }

// overrideFor ignores a request from a caller who lacks the method (7.2.3.2).
func (s *Subscriber) overrideFor(basic Basic, requested bool) Override {
	if !s.Has(DNDO, basic) {
		return Override{}
	}
	return Override{
		Level:   s.Override.Level,
		Invoked: s.Override.allows(ByNetwork) || requested && s.Override.allows(Immediately),
		Consult: s.Override.allows(OnConsultation),
	}
}

func (r *router) mayConsult(callee *Subscriber) bool {
	a := r.Attempt
	return a.Override.Consult && a.Override.beats(callee) && a.Basic != Fax && !a.ViaGroup
}

func (r *router) consult(callee *Subscriber, announcement int) Verdict {
	r.note(RuleConsultation, callee.Number, "")
	keys := r.Codes.Format(mmi.Code{Function: mmi.OverrideDND})
	r.Action, r.Cause, r.Notice = Consult, CauseBusy, notice.DoNotDisturbOverridable(announcement, keys)
	return r.Verdict
}

// Insist routes a call on after its caller, consulted, asked for the override.
// Both levels are read afresh.
func (s *Site) Insist(dir Directory, attempt Attempt, caller *Subscriber) Verdict {
	rights := caller.overrideFor(attempt.Basic, false)
	attempt.Override = Override{Level: rights.Level, Invoked: rights.Consult}
	return s.Arrive(dir, attempt)
}
