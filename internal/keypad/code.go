// Package keypad reads keypad strings such as *21*203#: those dialled as a
// call, and those keyed digit by digit during one. It is pure, and knows the
// shape of a code but not what its fields mean.
package keypad

import "strings"

// Action is what a code asks of a function, told by how the code begins.
type Action uint8

// The actions.
const (
	Activate    Action = iota // *SC#
	Deactivate                // #SC#
	Interrogate               // *#SC#
)

// String returns the keys that open a code with this action.
func (a Action) String() string {
	return [...]string{Activate: "*", Deactivate: "#", Interrogate: "*#"}[a]
}

// cutAction splits the opening keys from s.
func cutAction(s string) (action Action, rest string, found bool) {
	for _, action := range []Action{Interrogate, Activate, Deactivate} {
		if rest, found := strings.CutPrefix(s, action.String()); found {
			return action, rest, true
		}
	}
	return 0, s, false
}

// Code is one complete request. Its fields may hold a PIN: never log them.
type Code struct {
	Function Function
	Action   Action
	Fields   []string
}

// Field returns field i, or "" if the code stops before it.
func (c Code) Field(i int) string {
	if i >= len(c.Fields) {
		return ""
	}
	return c.Fields[i]
}

func isDigit(key byte) bool { return '0' <= key && key <= '9' }

// cutDigits splits s after its leading digits.
func cutDigits(s string) (digits, rest string) {
	n := 0
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return s[:n], s[n:]
}
