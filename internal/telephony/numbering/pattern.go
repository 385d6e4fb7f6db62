package numbering

import "regexp/syntax"

// pattern is the set of numbers that a regular expression matches whole. What
// is malformed or unbounded matches nothing, and so reads as Unknown.
func pattern(expression string) set {
	parsed, err := syntax.Parse(expression, syntax.Perl)
	if err != nil || expression == "" {
		return set{}
	}
	return matchedBy(parsed)
}

func matchedBy(re *syntax.Regexp) set {
	var s set
	switch re.Op {
	case syntax.OpEmptyMatch:
		s = blank
	case syntax.OpLiteral:
		s = literal(string(re.Rune))
	case syntax.OpCharClass:
		for i := 0; i < len(re.Rune); i += 2 {
			for char := max(re.Rune[i], '0'); char <= min(re.Rune[i+1], '9'); char++ {
				s = s.or(oneOf(string(char)))
			}
		}
	case syntax.OpCapture:
		s = matchedBy(re.Sub[0])
	case syntax.OpQuest:
		s = matchedBy(re.Sub[0]).optional()
	case syntax.OpRepeat:
		if re.Max >= 0 {
			s = matchedBy(re.Sub[0]).repeat(re.Min, re.Max)
		}
	case syntax.OpConcat:
		s = blank
		for _, sub := range re.Sub {
			s = s.then(matchedBy(sub))
		}
	case syntax.OpAlternate:
		for _, sub := range re.Sub {
			s = s.or(matchedBy(sub))
		}
	default:
	}
	return s
}
