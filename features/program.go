package features

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

// program is a checked Program, with canonical prefixes.
type program struct {
	calls            telephony.Calls
	classes          numbering.Classes
	prefixes, except []string
}

func compilePrograms(c telephony.BarringConfig, plan *numbering.Plan) (map[telephony.Direction]map[int]program, error) {
	compiled := map[telephony.Direction]map[int]program{telephony.Outgoing: {}, telephony.Incoming: {}}
	for direction, programs := range map[telephony.Direction]map[int]telephony.Program{telephony.Outgoing: c.Outgoing, telephony.Incoming: c.Incoming} {
		for _, number := range slices.Sorted(maps.Keys(programs)) {
			if number < 1 || number > telephony.MaxProgram {
				return nil, fmt.Errorf("%s.%d: programs are numbered 1 to %d", direction, number, telephony.MaxProgram)
			}
			p, err := compileProgram(programs[number], direction, plan)
			if err != nil {
				return nil, fmt.Errorf("%s.%d.%w", direction, number, err)
			}
			compiled[direction][number] = p
		}
	}
	return compiled, nil
}

func compileProgram(p telephony.Program, direction telephony.Direction, plan *numbering.Plan) (compiled program, err error) {
	kinds := []telephony.Calls{telephony.OutsideCalls}
	if direction == telephony.Incoming {
		kinds = append(kinds, telephony.AllCalls, telephony.DivertedCalls)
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
	return (p.calls == telephony.OutsideCalls && target.Outside() || p.lists(target)) && !p.excepts(target.Number)
}

func (p program) barsCaller(a telephony.Attempt, caller numbering.Reading) bool {
	ofKind := p.calls == telephony.AllCalls ||
		p.calls == telephony.OutsideCalls && !a.Caller.Subscriber ||
		p.calls == telephony.DivertedCalls && len(a.Diversions) > 0
	return (ofKind || a.Caller.Number != "" && p.lists(caller)) && !p.excepts(a.Caller.Number)
}

func (p program) lists(number numbering.Reading) bool {
	return number.Classes.Intersects(p.classes) || slices.ContainsFunc(p.prefixes, number.HasPrefix)
}

func (p program) excepts(number Number) bool {
	return slices.ContainsFunc(p.except, func(prefix string) bool { return strings.HasPrefix(string(number), prefix) })
}
