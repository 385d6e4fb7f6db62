package keypad

import (
	"strings"

	"telefonista/internal/telephony/mmi"
)

// Collector picks codes out of the keys pressed during a call. The * or # that
// may open a code goes to the far end at once, because voice menus use those
// keys alone. Later keys are held back while they can still become a code.
// The zero value is ready.
type Collector struct {
	// Discreet holds back the opening keys too, where no menu is waiting.
	Discreet bool

	keys     string // the code so far
	sent     int    // how many of keys the far end has had
	inNumber bool   // the last key was a digit that went to the far end
}

// Outcome is what a key press leads to.
type Outcome struct {
	// Relay is the keys that the far end must get now.
	Relay string
	// Code is a whole code for Parse, kept from the far end.
	Code string
}

// Press takes the next key.
func (c *Collector) Press(t *Table, key byte) Outcome {
	keys := c.keys + string(key)
	switch t.match(keys) {
	case whole:
		c.Flush()
		return Outcome{Code: keys}
	case opened:
		if c.inNumber && key == '#' {
			break // 1234# ends a menu's entry
		}
		if c.keys, c.inNumber = keys, false; c.Discreet || c.sent < len(keys)-1 {
			return Outcome{}
		}
		c.sent = len(keys)
		return Outcome{Relay: string(key)}
	case partial:
		c.keys = keys
		return Outcome{}
	case none:
		if c.keys != "" {
			held := c.Flush()
			c.inNumber = held != ""
			next := c.Press(t, key)
			return Outcome{Relay: held + next.Relay}
		}
	}
	c.inNumber = isDigit(key)
	return Outcome{Relay: string(key)}
}

// Flush gives up on the code so far, after a pause, and returns the held keys.
func (c *Collector) Flush() string {
	held := c.keys[c.sent:]
	*c = Collector{Discreet: c.Discreet}
	return held
}

// InFields tells whether the keys so far are a known code followed by a *,
// which deserves more patience than digits that a menu may be waiting for.
func (c *Collector) InFields() bool {
	return strings.LastIndexByte(c.keys, '*') > 0
}

// Len is how many keys the code so far has.
func (c *Collector) Len() int { return len(c.keys) }

type match uint8

const (
	none    match = iota
	opened        // *, # or *#
	partial       // may still become a code
	whole
)

func (t *Table) match(keys string) match {
	action, afterAction, isCode := cutAction(keys)
	if !isCode || len(keys) > mmi.MaxLength {
		return none
	}
	if afterAction == "" {
		return opened
	}
	digits, rest := cutDigits(afterAction)
	if rest == "" {
		for known, function := range t.functions {
			if known.action == action && !t.grammars[function].Later && strings.HasPrefix(known.digits, digits) {
				return partial
			}
		}
		return none
	}
	if function, known := t.functions[opening{action, digits}]; !known || t.grammars[function].Later || rest[0] != '*' && rest[0] != '#' {
		return none
	}
	if strings.HasSuffix(rest, "#") {
		return whole
	}
	return partial
}
