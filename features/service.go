package features

import (
	"context"
	"iter"

	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
	"telefonista/internal/telephony/numbering"
)

// Number is a telephone number in canonical form: 912345678 however it was spelt.
type Number = numbering.Number

// Text is the same words in Portuguese and in English.
type Text struct{ Portuguese, English string }

// Service is a supplementary service.
type Service struct {
	// Name stands for the service in grants, usage records and explain. That of
	// an added service begins with its maker's name and a hyphen, as in
	// "acme-secretary", so that it never clashes with a later one of ours.
	Name string
	// Title is what people call it.
	Title Text
	// Codes are how subscribers control it.
	Codes []Code
	// Checks are what it does to the calls of subscribers who are granted it.
	Checks []Check

	// section is its part of the card. An added service has one to itself.
	section Text
	// needsCalls services are not offered where the server only answers the PBX's questions.
	needsCalls bool
	// commands carry out what the API and the switchboard ask of it.
	commands []handler
}

// Code is a service code, with a procedure for each way of keying it. A nil
// procedure means that there is no such way.
type Code struct {
	// Name is the key under keypad.codes by which a site moves the code. It is
	// the service's name if empty.
	Name string
	// Digits are 2 to 4. Those from 40 to 49 are kept free for added services,
	// whose codes always need their last #.
	Digits string
	// Title is for the card. It is the service's if empty.
	Title Text
	// Activate is *SC#, Deactivate #SC#, and Interrogate *#SC#.
	Activate, Deactivate, Interrogate *Procedure

	offCard bool
	// needsHash and later are those of mmi.Grammar.
	needsHash, later bool
	// prefix codes come before a number to call.
	prefix bool
	// dial reads a code that is part of a call.
	dial func(*fields, *telephony.Request)
	// dialOnly codes are refused in a call, and so are their malformed spellings
	// (keypad standard, 11.3.1).
	dialOnly bool
}

// Procedure is what one way of keying a code does.
type Procedure struct {
	// Fields names what follows the code, for the card: {"N"} in *21*N#.
	Fields []string
	// Optional is how many of the last fields may be left out.
	Optional int
	// Run may be called again if another change came between, so it must have no
	// effect but through its request. The context ends at timers.added_service.
	Run func(context.Context, *Request) Reply

	// rare is how many more optional fields there are, which the card leaves out.
	rare int
	// read takes the place of Run where the code becomes a command. With neither,
	// the code acts on calls, and is the switchboard's.
	read func(*fields) telephony.Order
}

func (c *Code) procedure(action mmi.Action) *Procedure {
	return [...]*Procedure{mmi.Activate: c.Activate, mmi.Deactivate: c.Deactivate, mmi.Interrogate: c.Interrogate}[action]
}

// procedures yields those that the code has.
func (c *Code) procedures() iter.Seq2[mmi.Action, *Procedure] {
	return func(yield func(mmi.Action, *Procedure) bool) {
		for action := mmi.Activate; action <= mmi.Interrogate; action++ {
			if p := c.procedure(action); p != nil && !yield(action, p) {
				return
			}
		}
	}
}

func (c *Code) grammar() mmi.Grammar {
	grammar := mmi.Grammar{Digits: c.Digits, Prefix: c.prefix, NeedsHash: c.needsHash || c.later, Later: c.later, Forms: map[mmi.Action]mmi.Arity{}}
	for action, p := range c.procedures() {
		grammar.Forms[action] = mmi.Arity{Least: len(p.Fields) - p.Optional, Most: len(p.Fields) + p.rare}
	}
	return grammar
}

// Subscriber is the user of a service.
type Subscriber struct {
	Number Number
	Name   string

	profile *telephony.Subscriber
}

func subscriberOf(profile *telephony.Subscriber) Subscriber {
	return Subscriber{Number: profile.Number, Name: profile.Name, profile: profile}
}
