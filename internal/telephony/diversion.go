package telephony

import (
	"cmp"
	"fmt"
	"slices"
)

// Condition is why a call is diverted. The values are the reasons of RFC 5806.
type Condition string

// The conditions.
const (
	Always          Condition = "unconditional"
	WhenBusy        Condition = "user-busy"
	WhenNoReply     Condition = "no-answer"
	WhenUnreachable Condition = "unavailable"
	Deflected       Condition = "deflection"
	// UnknownReason is for diversions that other networks made.
	UnknownReason Condition = "unknown"
)

var forwardingServices = map[Condition]Service{Always: CFU, WhenBusy: CFB, WhenNoReply: CFNR, WhenUnreachable: CFNRc}

// Service returns the forwarding that acts under a condition.
func (c Condition) Service() Service { return forwardingServices[c] }

// Diversion is one turn that a call has taken.
type Diversion struct {
	// By is the diverting party, withheld if its number is not to be released.
	By     Party     `json:"by"`
	Reason Condition `json:"reason"`
	// Count is how many diversions this stands for, when another network summed them.
	Count int `json:"count,omitempty"`
	// TellCaller is empty for diversions that other networks made.
	TellCaller TellCaller `json:"tell_caller,omitempty"`
}

// AfterAlerting tells whether a phone may have rung before the diversion,
// which ends an override of DND (ETS 300 363, 7.2.2.2).
func (d Diversion) AfterAlerting() bool { return d.Reason == WhenNoReply || d.Reason == Deflected }

// TellCaller is how much callers learn of a subscriber's diversions.
type TellCaller string

// The choices.
const (
	TellNothing    TellCaller = "no"
	TellDiverted   TellCaller = "yes"
	TellWithNumber TellCaller = "number"
)

// DiversionOptions are a subscriber's choices for all kinds of diversion.
type DiversionOptions struct {
	// TellCaller is TellDiverted when empty.
	TellCaller TellCaller `json:"tell_caller,omitempty"`
	// HideNumber keeps the subscriber's number from the diverted-to party.
	HideNumber bool `json:"hide_number,omitempty"`
	// Notify tells the subscriber of each diverted call.
	Notify bool `json:"notify,omitempty"`
}

// Presentation is whose number a diverted call shows to the outside world.
type Presentation string

// The presentations.
const (
	PresentCaller     Presentation = "caller"
	PresentSubscriber Presentation = "subscriber"
)

// ForwardingConfig is the site's choices about diverted calls.
type ForwardingConfig struct {
	Present Presentation `koanf:"present"`
	// GroupCalls lets calls of ring groups and queues follow a member's forwarding.
	GroupCalls bool `koanf:"group_calls"`
}

func (c ForwardingConfig) check() error {
	if c.Present != PresentCaller && c.Present != PresentSubscriber {
		return fmt.Errorf("forwarding.present: %q is not %s or %s", c.Present, PresentCaller, PresentSubscriber)
	}
	return nil
}

// DiversionCount counts the diversions of all kinds (ETS 300 257, 6.1).
func (a Attempt) DiversionCount() (count int) {
	for _, d := range a.Diversions {
		count += max(d.Count, 1)
	}
	return count
}

// DivertedBy tells whether a subscriber has already diverted the call.
func (a Attempt) DivertedBy(number Number) bool {
	return slices.ContainsFunc(a.Diversions, func(d Diversion) bool { return d.By.Subscriber && d.By.Number == number })
}

// TellCaller is what the caller may learn: the least that any diverting
// subscriber Allows, and empty if none diverted the call.
func (a Attempt) TellCaller() (tell TellCaller) {
	for _, d := range a.Diversions {
		if d.TellCaller != "" && tell != TellNothing && (tell == "" || d.TellCaller != TellWithNumber) {
			tell = d.TellCaller
		}
	}
	return tell
}

// Presented returns the caller and the diversions as the verdict's new leg may
// show them. A diverted call never takes an extension to the outside world.
func (s *Site) Presented(v *Verdict) (Party, []Diversion) {
	caller, diversions := v.Attempt.Caller, slices.Clone(v.Attempt.Diversions)
	caller.Number = caller.Spelling()
	if !v.Outside {
		return caller, diversions
	}
	if by := v.Attempt.TransferredBy; by != nil && len(diversions) == 0 && s.Forwarding.Present == PresentSubscriber {
		caller = *by
	}
	if len(diversions) == 0 {
		// Without a public number the PBX's outbound rules choose one, by the extension.
		caller.Number = cmp.Or(caller.Public, caller.Number)
		return caller, nil
	}
	for i := range diversions {
		diversions[i].By = diversions[i].By.public()
	}
	if last := diversions[len(diversions)-1].By; s.Forwarding.Present == PresentSubscriber && last.Subscriber {
		return last, diversions
	}
	return caller.public(), diversions
}

func (p Party) public() Party {
	if p.Subscriber {
		p.Number = p.Public
	}
	return p
}

// Released blanks the numbers that their subscribers keep from the diverted-to phone.
func Released(diversions []Diversion) []Diversion {
	diversions = slices.Clone(diversions)
	for i := range diversions {
		diversions[i].By.Number = diversions[i].By.Shown()
	}
	return diversions
}

// Forward is one kind of forwarding for one basic service.
type Forward struct {
	// To is spelt as it was dialled, so that the PBX's routes match it.
	To     string `json:"to"`
	Active bool   `json:"active,omitempty"`
	// Seconds is the no-reply time; zero means the site's.
	Seconds int `json:"seconds,omitempty"`
}

// SecondNumber is a number that rings together with a subscriber's phones.
type SecondNumber struct {
	Active bool   `json:"active,omitempty"`
	To     string `json:"to,omitempty"`
	// Delay is the seconds for which the phones ring alone.
	Delay int `json:"delay,omitempty"`
	// Schedule, if set, is when it rings.
	Schedule Schedule `json:"schedule,omitempty"`
}
