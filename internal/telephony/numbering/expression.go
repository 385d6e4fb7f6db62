package numbering

import (
	"slices"
	"strings"
)

const (
	digitTerm         = "[0-9]"
	optionalDigitTerm = "[0-9]?"
)

// expression writes s as a regular expression. It uses no braces and no
// backslash, which dialplans treat specially.
func (s set) expression() string { return strings.Join(s.terms(), "") }

// expressionWithin writes as much of s as fits in limit bytes.
func (s set) expressionWithin(limit int) string {
	var fitting string
	for depth := range MaxDigits + 2 {
		coarse := s.coarsened(depth)
		written := coarse.expression()
		if len(written) <= limit {
			fitting = written
		}
		if coarse == s || len(written) > 4*limit {
			break
		}
	}
	return fitting
}

// coarsened is the largest part of s in which, beyond the first depth
// characters, only the length matters.
func (s set) coarsened(depth int) set {
	if s.isEmpty() {
		return s
	}
	n := s.node()
	if depth > 0 {
		done := map[set]set{}
		for i, next := range n.next {
			if _, known := done[next]; !known {
				done[next] = next.coarsened(depth - 1)
			}
			n.next[i] = done[next]
		}
		return n.set()
	}
	common := n.next[0]
	for _, next := range n.next[1:10] {
		common = common.and(next)
	}
	coarse := anyDigit.then(common.coarsened(0))
	if n.end {
		return coarse.optional()
	}
	return coarse
}

// terms is the expression for s, as a sequence of atoms and groups.
func (s set) terms() []string {
	branches := s.branches()
	switch {
	case len(branches) == 0:
		return nil
	case s.ends() && len(branches) == 1 && isFreeDigits(branches[0]):
		return slices.Repeat([]string{optionalDigitTerm}, len(branches[0]))
	case s.ends():
		return []string{grouped(factored(branches)) + "?"}
	default:
		return factored(branches)
	}
}

// branches has one sequence of terms for each distinct way in which s goes on.
func (s set) branches() (branches [][]string) {
	next := s.node().next
	for i, rest := range next {
		if rest.isEmpty() || slices.Index(next[:], rest) < i {
			continue
		}
		var chars []byte
		for j, other := range next {
			if other == rest {
				chars = append(chars, alphabet[j])
			}
		}
		branches = append(branches, append([]string{bracket(chars)}, rest.terms()...))
	}
	return branches
}

// factored joins alternatives, and writes the ending that they share once.
func factored(branches [][]string) []string {
	if len(branches) == 1 {
		return branches[0]
	}
	first, shared := branches[0], 0
	differs := func(branch []string) bool {
		return len(branch) <= shared+1 || branch[len(branch)-shared-1] != first[len(first)-shared-1]
	}
	for !slices.ContainsFunc(branches, differs) {
		shared++
	}
	heads := make([]string, len(branches))
	for i, branch := range branches {
		heads[i] = strings.Join(branch[:len(branch)-shared], "")
	}
	return append([]string{"(" + strings.Join(heads, "|") + ")"}, first[len(first)-shared:]...)
}

// grouped makes one term of several.
func grouped(terms []string) string {
	if len(terms) == 1 {
		return terms[0]
	}
	return "(" + strings.Join(terms, "") + ")"
}

// isFreeDigits reports whether the terms match one digit or more, up to a limit.
func isFreeDigits(terms []string) bool {
	return terms[0] == digitTerm && !slices.ContainsFunc(terms[1:], func(term string) bool { return term != optionalDigitTerm })
}

// bracket matches any one of the characters, which are in the alphabet's order.
func bracket(chars []byte) string {
	if len(chars) == 1 && chars[0] != '+' {
		return string(chars)
	}
	var written []byte
	for len(chars) > 0 {
		run := 1
		for run < len(chars) && chars[run] == chars[run-1]+1 {
			run++
		}
		if run > 2 {
			written = append(written, chars[0], '-', chars[run-1])
		} else {
			written = append(written, chars[:run]...)
		}
		chars = chars[run:]
	}
	return "[" + string(written) + "]"
}
