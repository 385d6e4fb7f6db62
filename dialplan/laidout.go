package dialplan

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"telefonista/internal/calls/asterisk"
	"telefonista/internal/telephony/numbering"
)

// The dialplans do what numbering.Dialled does, so that a contact or a number with
// parameters is also read without the server, and an emergency call need not wait for it.

// wideSeparators lists those beyond ASCII as alternatives, with each byte in a format.
// It leaves the planes above the first to the server, to fit on a line of Asterisk's.
func wideSeparators(format string) string {
	var list strings.Builder
	for r := rune(utf8.RuneSelf); r <= 0xffff; r++ {
		if numbering.IsSeparator(r) {
			list.WriteByte('|')
			for _, b := range []byte(string(r)) {
				fmt.Fprintf(&list, format, b)
			}
		}
	}
	return list.String()
}

// LaidOutForAsterisk matches keys and separators up to a number's end, as URIENCODE() writes them.
func (plan) LaidOutForAsterisk() string {
	return "^([0-9*().-]|%20|%23|%2B" + wideSeparators("%%%02X") + ")+(%3B|%2C|$)"
}

// LaidOutForFreeSWITCH matches the same in a destination's bytes.
func (plan) LaidOutForFreeSWITCH() string {
	return "^(?:[0-9*#+ ().-]" + wideSeparators(`\x%02X`) + `)+(?:[;,]|\z)`
}

// RunsOfKeys captures the keys between such a number's separators, as FreeSWITCH cannot
// filter a text. Nine runs are as many as every version captures.
func (plan) RunsOfKeys() string {
	const gap = "[^0-9*#+;,]*+"
	return "^" + gap + "([0-9*#+]++)" + strings.Repeat(gap+"([0-9*#+]*+)", 8) + gap + `(?:[;,]|\z)`
}

// Marked is Asterisk's pattern for a string that begins with a separator. It
// matches bytes: the three signs begin as the non-breaking spaces and the invisible marks do.
func (plan) Marked() string { return "_[ (§€ﬁ]." }

// MaxExten is for the templates.
func (plan) MaxExten() int { return asterisk.MaxExten }
