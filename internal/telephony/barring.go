package telephony

import "strings"

// Barring lists the active programs, in order.
type Barring struct {
	Outgoing PerBasic[[]int] `json:"outgoing,omitzero"`
	Incoming PerBasic[[]int] `json:"incoming,omitzero"`
}

// Toward returns the programs of one direction.
func (b *Barring) Toward(direction Direction) *PerBasic[[]int] {
	if direction == Incoming {
		return &b.Incoming
	}
	return &b.Outgoing
}

// FixedBy lists the subscribers whose fixed barring holds for a number: its own,
// and those who bar all of their access (EN 301 001-1, 5.1).
func (s *Subscriber) FixedBy() []*Subscriber {
	sources := []*Subscriber{s}
	for _, holder := range s.Holders {
		if holder.BarsAccess && holder.Owns(s.Number) {
			sources = append(sources, holder)
		}
	}
	return sources
}

// ActivePrograms lists the programs that bar any basic service, the fixed ones too.
func (s *Subscriber) ActivePrograms(direction Direction) []int {
	programs := s.Barring.Programs(direction, AllBasics)
	for _, source := range s.FixedBy() {
		programs = append(programs, source.Fixed.Programs(direction, AllBasics)...)
	}
	return programs
}

// Programs lists those that are active for some basic services.
func (b *Barring) Programs(direction Direction, basics Basic) (programs []int) {
	for basic := range basics.Each() {
		programs = append(programs, b.Toward(direction).At(basic)...)
	}
	return programs
}

// MaxProgram is the highest number of a barring program.
const MaxProgram = 256

// Direction tells outgoing from incoming barring.
type Direction string

// The directions.
const (
	Outgoing Direction = "outgoing"
	Incoming Direction = "incoming"
)

// Calls is a kind of call that a program bars whatever the number.
type Calls string

// The kinds of call.
const (
	AllCalls      Calls = "all"
	OutsideCalls  Calls = "outside"
	DivertedCalls Calls = "diverted"
)

// Program says which calls a barring program stops: those that match any of
// Calls, Classes and Prefixes, and none of Except.
type Program struct {
	Calls    Calls    `koanf:"calls" json:"calls,omitempty"`
	Classes  []string `koanf:"classes" json:"classes,omitempty"`
	Prefixes []string `koanf:"prefixes" json:"prefixes,omitempty"`
	Except   []string `koanf:"except" json:"except,omitempty"`
}

// BarringConfig is the site's programs, by number.
type BarringConfig struct {
	Outgoing map[int]Program `koanf:"outgoing" json:"outgoing,omitempty"`
	Incoming map[int]Program `koanf:"incoming" json:"incoming,omitempty"`
}

// Toward returns the programs of one direction.
func (c BarringConfig) Toward(direction Direction) map[int]Program {
	if direction == Incoming {
		return c.Incoming
	}
	return c.Outgoing
}

func defaultBarring() BarringConfig {
	return BarringConfig{
		Outgoing: map[int]Program{
			1: {Calls: OutsideCalls},
			2: {Classes: []string{"international"}},
			3: {Classes: []string{"premium", "audiotext"}},
			4: {Classes: []string{"mobile"}},
		},
		Incoming: map[int]Program{1: {Calls: AllCalls}, 2: {Calls: OutsideCalls}, 3: {Calls: DivertedCalls}},
	}
}

// Service returns the user-controlled barring of a direction.
func (d Direction) Service() Service {
	if d == Incoming {
		return ICB
	}
	return OCB
}

// BarsUnshownCaller tells whether the record is of a barred call whose number
// was not shown. That the call was barred says which list or program has the number.
func (r Record) BarsUnshownCaller() bool {
	return r.Kind == BarredCall && r.Service == ICB && strings.HasPrefix(r.Detail, "from  by ")
}
