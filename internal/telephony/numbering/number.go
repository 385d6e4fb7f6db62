// Package numbering reads dialled strings: which number they mean, and what
// class of call they make.
//
// Barring rests on it, so it fails closed. A string that can be read in several
// ways has the classes of them all, and one that cannot be read is Unknown.
package numbering

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Number is a number in canonical form: national for the home country
// (912345678), with a plus for any other (+442079460000), and as dialled for
// extensions and short numbers (0201).
type Number string

// MaxDigits is the length of the longest number.
const MaxDigits = 32

// Clean drops visual separators, and reports whether what is left is a number:
// an optional plus and 1 to MaxDigits digits.
func Clean(s string) (string, bool) {
	s = dropSeparators(s)
	digits := strings.TrimPrefix(s, "+")
	return s, isDigits(digits) && len(digits) <= MaxDigits
}

// dropSeparators matters to barring too: Asterisk ignores a hyphen when it
// matches an extension.
func dropSeparators(s string) string {
	return strings.Map(func(r rune) rune {
		if IsSeparator(r) {
			return -1
		}
		return r
	}, s)
}

// IsSeparator tells the characters that only lay a number out. Contacts have
// non-breaking spaces and hyphens, and invisible marks of direction.
func IsSeparator(r rune) bool {
	if r < utf8.RuneSelf {
		return r == ' ' || r == '-' || r == '.' || r == '(' || r == ')'
	}
	return unicode.In(r, unicode.Zs, unicode.Pd, unicode.Cf)
}

// cutNumber splits s after its optional plus and leading digits.
func cutNumber(s string) (number, tail string) {
	end := len(s) - len(strings.TrimPrefix(s, "+"))
	for end < len(s) && '0' <= s[end] && s[end] <= '9' {
		end++
	}
	return s[:end], s[end:]
}

func isDigits(s string) bool {
	number, tail := cutNumber(s)
	return number != "" && number[0] != '+' && tail == ""
}
