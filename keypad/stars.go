package keypad

import (
	"slices"
	"strings"

	"telefonista/internal/telephony/mmi"
)

// starHash stands for the # that closes a prefix or a code.
const starHash = "**"

// starOpenings are how each action begins in the star spelling.
var starOpenings = [...]string{mmi.Activate: "*", mmi.Deactivate: "***", mmi.Interrogate: "**"}

// fromStars respells the code at the start of s with #. Any other string, such
// as a pickup by **201, stays as it is.
func (t *Table) fromStars(s string) string {
	if !t.starSpelling {
		return s
	}
	afterStars := strings.TrimLeft(s, "*")
	action := mmi.Action(slices.Index(starOpenings[:], s[:len(s)-len(afterStars)]))
	digits, rest := cutDigits(afterStars)
	function, known := t.functions[opening{action, digits}]
	switch {
	case !known:
		return s
	case t.grammars[function].Prefix:
		if fields, number, closed := strings.Cut(rest, starHash); closed && !strings.Contains(fields, "#") {
			rest = fields + "#" + number
		}
	case strings.HasSuffix(rest, starHash):
		rest = strings.TrimSuffix(rest, starHash) + "#"
	}
	return action.String() + digits + rest
}

// FormatToDial spells a code as it is dialled on this site, which with the star
// spelling has no # but one that sends it.
func (t *Table) FormatToDial(code mmi.Code) string {
	keys := t.Format(code)
	if !t.starSpelling {
		return keys
	}
	keys = starOpenings[code.Action] + strings.TrimPrefix(keys, code.Action.String())
	if t.needsHash(code.Function) || t.grammars[code.Function].Prefix {
		return strings.TrimSuffix(keys, "#") + starHash
	}
	return keys
}

// StarOpenings lists, in order, how codes begin in the star spelling only, such as **21.
func (t *Table) StarOpenings() (openings []string) {
	for o := range t.functions {
		if t.starSpelling && o.action != mmi.Activate {
			openings = append(openings, starOpenings[o.action]+o.digits)
		}
	}
	slices.Sort(openings)
	return openings
}
