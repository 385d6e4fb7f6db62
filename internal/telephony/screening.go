package telephony

import (
	"fmt"
	"strings"

	"telefonista/internal/telephony/numbering"
)

// MaxScreeningList is the highest number of a screening list.
const MaxScreeningList = 99

// ScreeningList picks the callers that selective forwarding acts on.
type ScreeningList struct {
	// Callers are canonical numbers, or prefixes that end in *.
	Callers []string `json:"callers"`
	// Except turns "only these" into "all but these".
	Except bool   `json:"except,omitempty"`
	To     string `json:"to"`
}

// Selection is the screening list in use for one condition.
type Selection struct {
	List   int  `json:"list"`
	Active bool `json:"active,omitempty"`
}

// ScreeningEntry returns a caller, or a prefix that ends in *, in canonical form.
func ScreeningEntry(plan *numbering.Plan, text string) (string, error) {
	prefix, isPrefix := strings.CutSuffix(text, "*")
	digits, ok := numbering.Clean(prefix)
	switch {
	case !ok:
		return "", fmt.Errorf("%q is not a number, or the start of one followed by *", text)
	case isPrefix:
		return plan.CanonicalPrefix(digits) + "*", nil
	default:
		return string(plan.Canonical(digits)), nil
	}
}

// Blocked is a caller on a subscriber's block list.
type Blocked struct {
	// Number ends in * if it is a prefix.
	Number Number `json:"number"`
	// Withheld numbers are blocked all the same, and never shown.
	Withheld bool `json:"withheld,omitempty"`
}

// Shown returns the number, or nothing if it must not be shown.
func (b Blocked) Shown() Number { return Party{Number: b.Number, Withheld: b.Withheld}.Shown() }
