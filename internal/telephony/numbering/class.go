package numbering

import (
	"fmt"
	"slices"
	"strings"
)

// Class is a kind of number, as barring sees it.
type Class uint8

// The classes.
const (
	// Internal is an extension, or any other string that is the PBX's own.
	Internal Class = iota
	Emergency
	Free
	Fixed
	Mobile
	Nomadic
	SharedCost
	Premium
	Audiotext
	International
	// Short is a public service number such as 118.
	Short
	// Unknown is too long for an extension and is no valid number, so it may
	// hide any class.
	Unknown
)

var classNames = []string{
	Internal: "internal", Emergency: "emergency", Free: "free", Fixed: "fixed", Mobile: "mobile",
	Nomadic: "nomadic", SharedCost: "shared_cost", Premium: "premium", Audiotext: "audiotext",
	International: "international", Short: "short", Unknown: "unknown",
}

// ParseClass reads a class by its name.
func ParseClass(name string) (Class, error) {
	i := slices.Index(classNames, name)
	if i < 0 {
		return 0, fmt.Errorf("%q is not a class of number (%s)", name, strings.Join(classNames, ", "))
	}
	return Class(i), nil
}

func (c Class) String() string {
	if c > Unknown {
		return fmt.Sprintf("Class(%d)", uint8(c))
	}
	return classNames[c]
}

// MarshalText writes the class's name.
func (c Class) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText reads a class by its name.
func (c *Class) UnmarshalText(name []byte) (err error) {
	*c, err = ParseClass(string(name))
	return err
}

// Classes is a set of classes. The zero value is empty.
type Classes uint16

// ClassesOf returns the set of the given classes.
func ClassesOf(classes ...Class) Classes {
	var s Classes
	for _, c := range classes {
		s |= 1 << c
	}
	return s
}

// ParseClasses reads a set by the names of its classes.
func ParseClasses(names []string) (Classes, error) {
	var s Classes
	for _, name := range names {
		c, err := ParseClass(name)
		if err != nil {
			return 0, err
		}
		s |= ClassesOf(c)
	}
	return s, nil
}

// Has reports whether c is in the set.
func (s Classes) Has(c Class) bool { return s.Intersects(ClassesOf(c)) }

// Intersects reports whether the sets share a class.
func (s Classes) Intersects(other Classes) bool { return s&other != 0 }

// String returns the names of the classes, separated by spaces.
func (s Classes) String() string {
	var names []string
	for c, name := range classNames {
		if s.Has(Class(c)) {
			names = append(names, name)
		}
	}
	return strings.Join(names, " ")
}

// MarshalText writes the set as String does.
func (s Classes) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads names separated by spaces.
func (s *Classes) UnmarshalText(names []byte) (err error) {
	*s, err = ParseClasses(strings.Fields(string(names)))
	return err
}
