package telephony

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"telefonista/internal/telephony/numbering"
)

// Party is one side of a call, as the other side may see it.
type Party struct {
	Number Number `json:"number,omitempty"`
	// ArrivedAs is how the network spelt Number, if otherwise. It is passed on, and never compared.
	ArrivedAs Number `json:"arrived_as,omitempty"`
	Name      string `json:"name,omitempty"`
	// Public is a subscriber's number in the outside world.
	Public Number `json:"public,omitempty"`
	// Subscriber is true only if the PBX authenticated one of Number's phones.
	Subscriber bool `json:"subscriber,omitempty"`
	// Withheld means that the party asked not to be shown, and Restricted that
	// the network did. Only the first is anonymous in the sense of ACR.
	Withheld   bool `json:"withheld,omitempty"`
	Restricted bool `json:"restricted,omitempty"`
	// Outside parties are reached over a trunk.
	Outside    bool   `json:"outside,omitempty"`
	Subaddress string `json:"subaddress,omitempty"`
}

// Hidden tells whether the party's identity must not be shown.
func (p Party) Hidden() bool { return p.Withheld || p.Restricted }

// Shown returns the party's number, or nothing if it must not be shown.
func (p Party) Shown() Number {
	if p.Hidden() {
		return ""
	}
	return p.Number
}

// Spelling is the party's number as a phone or a trunk is given it.
func (p Party) Spelling() Number { return cmp.Or(p.ArrivedAs, p.Number) }

// Party returns a subscriber's identity in a call.
func (s *Site) Party(of *Subscriber) Party {
	public := of.PublicNumber
	if public == "" && s.PublicNumber != "" {
		public = s.Plan.Canonical(s.PublicNumber)
	}
	return Party{Number: of.Number, Name: of.Name, Public: public, Subscriber: true}
}

// CallerID is what a call says about its caller. None of it is trusted.
type CallerID struct {
	Number, Name, Subaddress string
	Withheld, Restricted     bool
}

// OutsideParty makes a caller ID safe to store and to show.
func (s *Site) OutsideParty(id CallerID, trunk Phone) Party {
	party := Party{Name: CleanName(id.Name), Subaddress: CleanName(id.Subaddress), Withheld: id.Withheld, Restricted: id.Restricted}
	if digits, ok := numbering.Clean(id.Number); ok {
		if party.Number = s.Plan.Canonical(digits); party.Number != Number(digits) {
			party.ArrivedAs = Number(digits)
		}
	}
	for _, spelling := range s.Trunks[trunk].Anonymous {
		if strings.EqualFold(spelling, id.Number) || strings.EqualFold(spelling, id.Name) {
			party.Withheld = true
		}
	}
	return party
}

// MaxNameLength is the most characters of a name that are kept.
const MaxNameLength = 60

// zeroWidthJoiner is part of the spelling of some names, and of emoji.
const zeroWidthJoiner = '\u200d'

// CleanName leaves a name that can stand between the quotes of a SIP header.
func CleanName(name string) string {
	runes := slices.DeleteFunc([]rune(name), func(r rune) bool {
		return !unicode.IsGraphic(r) && r != zeroWidthJoiner || r == '"' || r == '\\'
	})
	return strings.TrimSpace(string(runes[:min(len(runes), MaxNameLength)]))
}

// Attempt is the facts of a call that is being set up. It travels with the
// call through every diversion, and through the PBX's own dialplan.
type Attempt struct {
	Caller Party `json:"caller"`
	Basic  Basic `json:"basic"`
	// Target is what the call is to reach now, spelt as it was dialled.
	Target     string           `json:"target"`
	Diversions []Diversion      `json:"diversions,omitempty"`
	Closed     ClosedCall       `json:"closed,omitzero"`
	Override   Override         `json:"override,omitzero"`
	Completion CompletionRights `json:"completion,omitzero"`
	// ViaGroup marks a member's share of a ring group's or a queue's call.
	ViaGroup bool `json:"via_group,omitempty"`
	// Carried marks the call of a subscriber whose calls the server always carries.
	Carried bool `json:"carried,omitempty"`
	// TransferredBy is the subscriber who sent Caller here.
	TransferredBy *Party `json:"transferred_by,omitempty"`
}

// OutsideAttempt starts a call from an outside party.
func (s *Site) OutsideAttempt(caller Party, trunk Phone, target string, basic Basic, diversions []Diversion) Attempt {
	attempt := Attempt{Caller: caller, Basic: cmp.Or(basic, Voice), Target: target, Diversions: diversions}
	if !slices.ContainsFunc(diversions, Diversion.AfterAlerting) {
		level := s.Trunks[trunk].OverrideLevel
		attempt.Override = Override{Level: level, Invoked: level > 0}
	}
	return attempt
}

// Payer is the subscriber who last sent the call on, or nil if its caller dialled it.
func (a Attempt) Payer() *Party {
	for _, d := range slices.Backward(a.Diversions) {
		if d.By.Subscriber {
			return &d.By
		}
	}
	return a.TransferredBy
}
