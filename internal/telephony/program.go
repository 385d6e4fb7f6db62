package telephony

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"telefonista/internal/telephony/numbering"
)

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

// program is a checked Program, with canonical prefixes.
type program struct {
	calls            Calls
	classes          numbering.Classes
	prefixes, except []string
}

func (c BarringConfig) compile(plan *numbering.Plan) (map[Direction]map[int]program, error) {
	compiled := map[Direction]map[int]program{Outgoing: {}, Incoming: {}}
	for direction, programs := range map[Direction]map[int]Program{Outgoing: c.Outgoing, Incoming: c.Incoming} {
		for _, number := range slices.Sorted(maps.Keys(programs)) {
			if number < 1 || number > MaxProgram {
				return nil, fmt.Errorf("%s.%d: programs are numbered 1 to %d", direction, number, MaxProgram)
			}
			p, err := programs[number].compile(direction, plan)
			if err != nil {
				return nil, fmt.Errorf("%s.%d.%w", direction, number, err)
			}
			compiled[direction][number] = p
		}
	}
	return compiled, nil
}

func (p Program) compile(direction Direction, plan *numbering.Plan) (compiled program, err error) {
	kinds := []Calls{OutsideCalls}
	if direction == Incoming {
		kinds = append(kinds, AllCalls, DivertedCalls)
	}
	if p.Calls != "" && !slices.Contains(kinds, p.Calls) {
		return program{}, fmt.Errorf("calls: %q is not one of %v", p.Calls, kinds)
	}
	compiled.calls = p.Calls
	if compiled.classes, err = numbering.ParseClasses(p.Classes); err != nil {
		return program{}, fmt.Errorf("classes: %w", err)
	}
	if compiled.prefixes, err = canonicalPrefixes(plan, p.Prefixes); err != nil {
		return program{}, fmt.Errorf("prefixes: %w", err)
	}
	if compiled.except, err = canonicalPrefixes(plan, p.Except); err != nil {
		return program{}, fmt.Errorf("except: %w", err)
	}
	return compiled, nil
}

func canonicalPrefixes(plan *numbering.Plan, prefixes []string) (canonical []string, err error) {
	for _, prefix := range prefixes {
		digits, ok := numbering.Clean(prefix)
		if !ok {
			return nil, fmt.Errorf("%q is not the start of a number", prefix)
		}
		canonical = append(canonical, plan.CanonicalPrefix(digits))
	}
	return canonical, nil
}

// barsTarget fails closed: a number that cannot be read may hide any class
// behind a prefix that the site forgot to list.
func (p program) barsTarget(target numbering.Reading) bool {
	if target.Classes.Has(numbering.Unknown) {
		return true
	}
	return (p.calls == OutsideCalls && target.Outside() || p.lists(target)) && !p.excepts(target.Number)
}

func (p program) barsCaller(a Attempt, caller numbering.Reading) bool {
	ofKind := p.calls == AllCalls ||
		p.calls == OutsideCalls && !a.Caller.Subscriber ||
		p.calls == DivertedCalls && len(a.Diversions) > 0
	return (ofKind || a.Caller.Number != "" && p.lists(caller)) && !p.excepts(a.Caller.Number)
}

func (p program) lists(number numbering.Reading) bool {
	return number.Classes.Intersects(p.classes) || slices.ContainsFunc(p.prefixes, number.HasPrefix)
}

func (p program) excepts(number Number) bool {
	return slices.ContainsFunc(p.except, func(prefix string) bool { return strings.HasPrefix(string(number), prefix) })
}
