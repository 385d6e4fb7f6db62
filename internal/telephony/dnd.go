package telephony

import (
	"errors"
	"fmt"
	"slices"
)

// DNDState is the state of do not disturb for one basic service.
type DNDState struct {
	Active bool `json:"active,omitempty"`
	// Announcement is what callers hear; zero means the first.
	Announcement int `json:"announcement,omitempty"`
}

// DNDOptions are the subscription parameters of ETS 300 363, 6.2.1.
type DNDOptions struct {
	Protection int `json:"protection,omitempty"`
	// Notify tells the subscriber of each rejected call.
	Notify bool `json:"notify,omitempty"`
	// SeesWithheld is the override category of 6.3.3.
	SeesWithheld bool `json:"sees_withheld,omitempty"`
	// Voicemail sends the calls that it stops to the mailbox.
	Voicemail bool `json:"voicemail,omitempty"`
}

// DNDActive tells whether do not disturb is in force for a basic service.
func (s *Subscriber) DNDActive(basic Basic) bool {
	return s.DoNotDisturb.At(basic).Active && s.Has(DND, basic)
}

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

// Allows tells whether the caller subscribes to a method.
func (o OverrideRights) Allows(method OverrideMethod) bool {
	return slices.Contains(o.Methods, method) || len(o.Methods) == 0 && method != ByNetwork
}

func (o OverrideRights) checkMethods() error {
	for _, method := range o.Methods {
		if method != ByNetwork && method != Immediately && method != OnConsultation {
			return fmt.Errorf("%q is not %s, %s or %s", method, ByNetwork, Immediately, OnConsultation)
		}
	}
	if o.Allows(ByNetwork) && (o.Allows(Immediately) || o.Allows(OnConsultation)) {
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
