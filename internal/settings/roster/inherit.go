package roster

import (
	"reflect"
	"slices"
	"strings"

	"telefonista/internal/speech/fault"
	"telefonista/internal/telephony"
)

// none opts out of the default in any column that can have one.
const none = "none"

// inheritance is how a column takes the site's default.
type inheritance struct {
	// optOut is how an export spells the opt-out. It is empty where none is a
	// value like any other.
	optOut  string
	isEmpty func(s *subscriber) bool
	copy    func(to, from *subscriber)
}

// inheritable is a field that can have a default.
func inheritable[T any](name string, of func(*subscriber) *T, as codec[T]) *column {
	c := field(name, of, as)
	c.inheritance = &inheritance{
		optOut:  optOutSpelling(reflect.TypeFor[T]()),
		isEmpty: func(s *subscriber) bool { return reflect.ValueOf(of(s)).Elem().IsZero() },
		copy:    func(to, from *subscriber) { *of(to) = *of(from) },
	}
	return c
}

func optOutSpelling(of reflect.Type) string {
	switch of {
	case reflect.TypeFor[bool]():
		return "no"
	case reflect.TypeFor[int]():
		return "0"
	case reflect.TypeFor[telephony.Grants]():
		return ""
	default:
		return none
	}
}

func (c *column) canOptOut() bool { return c.inheritance != nil && c.inheritance.optOut != "" }

func (c *column) isOptedOut(s *subscriber) bool {
	return slices.Contains(s.OptOut, telephony.Column(c.name))
}

func (c *column) isInherited(s *subscriber) bool {
	return slices.Contains(s.Inherited, telephony.Column(c.name))
}

// setOptOut makes a new list, as copies of a subscriber share the old one.
func (c *column) setOptOut(s *subscriber, optedOut bool) {
	if optedOut == c.isOptedOut(s) {
		return
	}
	names := slices.DeleteFunc(slices.Clone(s.OptOut), func(name telephony.Column) bool { return string(name) == c.name })
	if optedOut {
		names = append(names, telephony.Column(c.name))
	}
	s.OptOut = slices.Sorted(slices.Values(names))
}

// set reads a cell. One that is written but gives no value, such as no, is an opt-out.
func (c *column) set(site *telephony.Site, s *subscriber, cell string) error {
	if !c.canOptOut() {
		return c.read(site, s, cell)
	}
	written := cell != ""
	if strings.EqualFold(cell, none) {
		cell = ""
	}
	if err := c.read(site, s, cell); err != nil {
		return err
	}
	c.setOptOut(s, written && c.inheritance.isEmpty(s))
	return nil
}

// cell is the reverse of set.
func (c *column) cell(s *subscriber) string {
	switch {
	case c.isInherited(s):
		return ""
	case c.isOptedOut(s) && c.canOptOut() && c.inheritance.isEmpty(s):
		return c.inheritance.optOut
	default:
		return c.write(s)
	}
}

func checkOptOuts(s *subscriber) error {
	for _, name := range s.OptOut {
		if c := columnCalled(string(name)); c == nil || !c.canOptOut() {
			return fault.New("%q não é uma coluna cujo valor predefinido se possa recusar", "%q is not a column that one can opt out of", name)
		}
	}
	return nil
}

// Own returns a copy of a subscriber without the site's defaults. The copy is
// shallow, which will do for columns, as they replace fields whole.
func Own(s *telephony.Subscriber) *telephony.Subscriber {
	own := *s
	own.Inherited = nil
	for _, name := range s.Inherited {
		defaultable[name].inheritance.copy(&own, &subscriber{})
	}
	return &own
}

// OptOutOfCleared opts s out of each default that cleared was given and no longer has.
func OptOutOfCleared(s, cleared *telephony.Subscriber) {
	for _, name := range cleared.Inherited {
		if c := defaultable[name]; c.canOptOut() && c.write(cleared) == "" {
			c.setOptOut(s, true)
		}
	}
}
