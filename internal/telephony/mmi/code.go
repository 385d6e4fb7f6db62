// Package mmi types what a subscriber keys: the man-machine interface of the
// supplementary services. Package keypad reads the strings.
package mmi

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

// DialsAbbreviated tells whether the code calls an abbreviated number: *19*y#.
func (c Code) DialsAbbreviated() bool {
	return c.Function == Abbreviated && c.Action == Activate && len(c.Fields) == 1
}

// Dials tells whether the code is a call, and no order.
func (c Code) Dials() bool {
	return c.DialsAbbreviated() || c.Function == CallReturn && c.Action == Activate
}
