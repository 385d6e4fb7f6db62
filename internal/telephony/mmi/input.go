package mmi

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"telefonista/internal/telephony/numbering"
)

// MaxLength is the longest string that is read.
const MaxLength = 128

// ErrTooLong is returned for a string of more than MaxLength characters.
var ErrTooLong = errors.New("the dialled string is too long")

// MalformedError is a known code with bad fields, or an unknown code that ends
// in #. It leaves out the string, which may hold a PIN.
type MalformedError struct {
	Function Function // empty for an unknown code
}

func (e *MalformedError) Error() string {
	if e.Function == "" {
		return "unknown service code"
	}
	return "malformed " + string(e.Function) + " code"
}

// Input is a dialled string taken apart: prefixes, then either a code or
// something to call.
type Input struct {
	Prefixes []Code
	Code     *Code
	// Rest is a number, or a string of the PBX's own such as *97.
	Rest string
}

// Prefix returns the prefix with the given function, if it was dialled.
func (in Input) Prefix(function Function) (Code, bool) {
	i := slices.IndexFunc(in.Prefixes, func(c Code) bool { return c.Function == function })
	if i < 0 {
		return Code{}, false
	}
	return in.Prefixes[i], true
}

// IsPlain tells whether no code of ours was dialled.
func (in Input) IsPlain() bool { return in.Code == nil && len(in.Prefixes) == 0 }

// IsForeign tells whether the string is the PBX's own: no code of ours, and no
// number even without the separators that a PBX ignores.
func (in Input) IsForeign() bool {
	rest := strings.TrimLeftFunc(in.Rest, numbering.IsSeparator)
	return in.IsPlain() && (rest == "" || rest[0] != '+' && !unicode.IsDigit(rune(rest[0])))
}
