// Package keypad reads keypad strings such as *21*203#: those dialled as a
// call, and those keyed digit by digit during one. It is pure, and knows the
// shape of a code but not what its fields mean.
//
// It is the server's own, and no part of the offered API.
package keypad

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"telefonista/internal/telephony/mmi"
)

// Table is a site's service codes.
type Table struct {
	grammars                  map[mmi.Function]mmi.Grammar
	digits                    map[mmi.Function]string
	functions                 map[opening]mmi.Function
	requireHash, starSpelling bool
}

// opening is how a code begins: *21, #21 or *#21.
type opening struct {
	action mmi.Action
	digits string
}

// NewTable checks a site's codes. Its errors name the key at fault.
func NewTable(grammars map[mmi.Function]mmi.Grammar, config mmi.Config) (*Table, error) {
	for _, function := range slices.Sorted(maps.Keys(config.Codes)) {
		if _, known := grammars[function]; !known {
			return nil, fmt.Errorf("codes.%s: no such function", function)
		}
	}
	t := &Table{grammars: grammars, digits: map[mmi.Function]string{}, functions: map[opening]mmi.Function{}, requireHash: config.RequireHash, starSpelling: config.StarSpelling}
	for _, function := range slices.Sorted(maps.Keys(grammars)) {
		digits, moved := config.Codes[function]
		if !moved {
			digits = grammars[function].Digits
		}
		if _, rest := cutDigits(digits); rest != "" || len(digits) < 2 || len(digits) > 4 {
			return nil, fmt.Errorf("codes.%s: %q is not 2 to 4 digits", function, digits)
		}
		if grammars[function].Later && !moved && slices.Contains(slices.Collect(maps.Values(config.Codes)), digits) {
			continue
		}
		t.digits[function] = digits
		for action := range grammars[function].Forms {
			if other, taken := t.functions[opening{action, digits}]; taken {
				return nil, fmt.Errorf("codes.%s: %s is also the code of %s", function, digits, other)
			}
			t.functions[opening{action, digits}] = function
		}
	}
	return t, nil
}

// Digits returns the service code of a function, such as "21", or nothing if it has given way.
func (t *Table) Digits(function mmi.Function) string { return t.digits[function] }

// Format spells a code as it is keyed on this site.
func (t *Table) Format(code mmi.Code) string {
	return code.Action.String() + strings.Join(append([]string{t.digits[code.Function]}, code.Fields...), "*") + "#"
}

// owner returns a function that has these digits, whatever the action.
func (t *Table) owner(digits string) (mmi.Function, bool) {
	for _, action := range []mmi.Action{mmi.Activate, mmi.Deactivate, mmi.Interrogate} {
		if function, found := t.functions[opening{action, digits}]; found {
			return function, true
		}
	}
	return "", false
}

// Openings lists how each code begins, such as *21 and #21, in order.
func (t *Table) Openings() (openings []string) {
	for o := range t.functions {
		openings = append(openings, o.action.String()+o.digits)
	}
	slices.Sort(openings)
	return openings
}

// NeedsHash tells whether the code with an opening is known only with its last #.
func (t *Table) NeedsHash(opens string) bool {
	action, digits, _ := cutAction(t.fromStars(opens))
	return t.needsHash(t.functions[opening{action, digits}])
}

func (t *Table) needsHash(function mmi.Function) bool {
	return t.requireHash || t.grammars[function].NeedsHash
}

// InCallOpenings is Openings without the codes that are known only when dialled.
func (t *Table) InCallOpenings() []string {
	return slices.DeleteFunc(t.Openings(), func(opens string) bool {
		action, digits, _ := cutAction(opens)
		return t.grammars[t.functions[opening{action, digits}]].Later
	})
}

// InCallStarts lists, in order, the keys by which each code that opens with * is
// recognised in a call: all of *14#, and the *22* of a code that has fields.
func (t *Table) InCallStarts() (starts []string) {
	for o, function := range t.functions {
		if o.action == mmi.Deactivate || t.grammars[function].Prefix || t.grammars[function].Later {
			continue
		}
		takes := t.grammars[function].Forms[o.action]
		if takes.Least == 0 {
			starts = append(starts, o.action.String()+o.digits+"#")
		}
		if takes.Most > 0 {
			starts = append(starts, o.action.String()+o.digits+"*")
		}
	}
	slices.Sort(starts)
	return starts
}
