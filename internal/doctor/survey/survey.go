// Package survey describes what an adapter finds on a PBX, for doctor and import.
package survey

import "telefonista/internal/telephony"

// Questions are what to look for.
type Questions struct {
	// Stamp marks the dialplan that should be installed.
	Stamp string
	// Dialplan is the text of that dialplan, for a PBX that shows its own whole.
	Dialplan string
	// Dialled are strings to try on the PBX's own dialplan.
	Dialled []string
	// Own is the context to which our dialplan hands what phones dial.
	Own string
	// Watched is true if the server watches the calls that the PBX carries.
	Watched bool
	// AccountsOnly leaves out what only doctor needs.
	AccountsOnly bool
}

// Survey is how a PBX stands.
type Survey struct {
	MissingModules []string
	// HasDialplan is true for any dialplan of ours, and HasStamp for the current one.
	HasDialplan, HasStamp bool
	Accounts              []Account
	// Answered are the strings for which the PBX's own dialplan has a use.
	Answered []string
	// Faults are those that only this make of PBX can have, each with its remedy.
	Faults []string
	// Asterisk is nil for another make.
	Asterisk *Asterisk
	// FreeSWITCH is nil for another make.
	FreeSWITCH *FreeSWITCH
}

// Account is one that a phone or a trunk registers with.
type Account struct {
	Phone        telephony.Phone
	Number, Name string
	// Faults are what to change if it is a subscriber's.
	Faults []string
}
