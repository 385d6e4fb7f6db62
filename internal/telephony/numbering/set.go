package numbering

import (
	"strings"
	"unique"
)

// alphabet is what a number is written with.
const alphabet = "0123456789+"

// set is a finite set of strings, as a minimal automaton. Testing a string
// takes one step for each character, and because sets can be subtracted, the
// fallback expression follows exactly from the tables that Read uses.
//
// Equal sets are ==, and the zero set is empty.
type set struct{ root unique.Handle[node] }

type node struct {
	// end is true when the set holds the empty string.
	end bool
	// next is what may follow each character of the alphabet.
	next [len(alphabet)]set
}

var (
	// blank holds the empty string alone.
	blank    = node{end: true}.set()
	anyDigit = oneOf("0123456789")
)

func (n node) set() set {
	if n == (node{}) {
		return set{}
	}
	return set{unique.Make(n)}
}

func (s set) node() node {
	if s.isEmpty() {
		return node{}
	}
	return s.root.Value()
}

func (s set) isEmpty() bool { return s == set{} }

// ends reports whether s holds the empty string.
func (s set) ends() bool { return !s.isEmpty() && s.root.Value().end }

// step returns what may follow a character.
func (s set) step(char byte) set {
	switch {
	case s.isEmpty():
		return s
	case '0' <= char && char <= '9':
		return s.root.Value().next[char-'0']
	case char == '+':
		return s.root.Value().next[len(alphabet)-1]
	default:
		return set{}
	}
}

func (s set) has(text string) bool {
	for i := 0; i < len(text) && !s.isEmpty(); i++ {
		s = s.step(text[i])
	}
	return s.ends()
}

// members lists the set in order. It is for small sets.
func (s set) members() []string {
	var members []string
	if s.ends() {
		members = append(members, "")
	}
	for i, next := range s.node().next {
		if !next.isEmpty() {
			for _, rest := range next.members() {
				members = append(members, alphabet[i:i+1]+rest)
			}
		}
	}
	return members
}

// oneOf is the set of the given single characters.
func oneOf(chars string) set {
	var n node
	for i, char := range alphabet {
		if strings.ContainsRune(chars, char) {
			n.next[i] = blank
		}
	}
	return n.set()
}

// literal is the set of the given strings, in which X stands for any digit.
func literal(texts ...string) set {
	var all set
	for _, text := range texts {
		s := blank
		for _, char := range text {
			if char == 'X' {
				s = s.then(anyDigit)
			} else {
				s = s.then(oneOf(string(char)))
			}
		}
		all = all.or(s)
	}
	return all
}

// repeat is s from least to most times over.
func (s set) repeat(least, most int) set {
	repeated := blank
	for i := most; i > 0; i-- {
		if repeated = s.then(repeated); i > least {
			repeated = repeated.optional()
		}
	}
	return repeated
}

func (s set) optional() set { return s.or(blank) }

func (s set) or(t set) set      { return combine(s, t, func(a, b bool) bool { return a || b }) }
func (s set) and(t set) set     { return combine(s, t, func(a, b bool) bool { return a && b }) }
func (s set) without(t set) set { return combine(s, t, func(a, b bool) bool { return a && !b }) }

// combine keeps each string according to which of the two sets hold it.
func combine(s, t set, keep func(inS, inT bool) bool) set {
	return recurse(s, t, func(s, t set, self func(s, t set) set) set {
		switch {
		case s == t && keep(true, true), t.isEmpty() && keep(true, false):
			return s
		case s.isEmpty() && keep(false, true):
			return t
		case s == t, s.isEmpty(), t.isEmpty():
			return set{}
		}
		a, b := s.node(), t.node()
		n := node{end: keep(a.end, b.end)}
		for i := range n.next {
			n.next[i] = self(a.next[i], b.next[i])
		}
		return n.set()
	})
}

// then is every string of s followed by every string of t.
func (s set) then(t set) set {
	return recurse(s, t, func(s, t set, self func(s, t set) set) set {
		if s.isEmpty() {
			return s
		}
		var n node
		for i, next := range s.node().next {
			n.next[i] = self(next, t)
		}
		if s.ends() {
			return n.set().or(t)
		}
		return n.set()
	})
}

// after is what is left of the strings of s once any of the prefixes is cut off.
func (s set) after(prefixes set) set {
	return recurse(s, prefixes, func(s, prefixes set, self func(s, t set) set) set {
		var rest set
		if s.isEmpty() || prefixes.isEmpty() {
			return rest
		}
		if prefixes.ends() {
			rest = s
		}
		for _, char := range []byte(alphabet) {
			rest = rest.or(self(s.step(char), prefixes.step(char)))
		}
		return rest
	})
}

// recurse runs a recursive operation once for each pair of states. Without the
// memo, nine free digits would be a thousand million paths.
func recurse(s, t set, operation func(s, t set, self func(s, t set) set) set) set {
	memo := map[[2]set]set{}
	var self func(s, t set) set
	self = func(s, t set) set {
		result, known := memo[[2]set{s, t}]
		if !known {
			result = operation(s, t, self)
			memo[[2]set{s, t}] = result
		}
		return result
	}
	return self(s, t)
}
