package numbering

import (
	"cmp"
	"iter"
	"strings"
)

// Reading is what a dialled string means.
type Reading struct {
	// Number is the likeliest reading, the one with the fewest prefixes.
	Number Number
	// Classes is the classes of every reading.
	Classes Classes

	plan   *Plan
	digits string
}

// Read classifies a string. One that goes on with other characters has the
// classes of its leading digits, since a PBX pattern may well match it; one
// with no leading digits, such as *97, is Internal.
func (p *Plan) Read(dialled string) Reading {
	digits, tail := cutNumber(dropSeparators(dialled))
	r := Reading{plan: p, digits: digits}
	if digits == "" {
		r.Number, r.Classes = Number(dialled), ClassesOf(Internal)
		return r
	}
	if p.private.has(digits) {
		return Reading{Number: Number(digits + tail), Classes: ClassesOf(Internal)}
	}
	if p.extensions.has(digits) {
		r.Number, r.Classes = Number(digits), ClassesOf(Internal)
	}
	for by, number := range p.splits(digits) {
		classes := by.numbers.classify(number)
		if classes.Has(Emergency) {
			return Reading{Number: Number(number), Classes: classes}
		}
		if classes != 0 && r.Number == "" {
			r.Number = Number(p.head(by, classes) + number)
		}
		r.Classes |= classes
	}
	r.Number = cmp.Or(r.Number, Number(digits)) + Number(tail)
	r.Classes = cmp.Or(r.Classes, ClassesOf(Unknown))
	return r
}

// splits yields each way to cut a lead off the digits, the shortest lead first,
// with the route that it belongs to and what follows it.
func (p *Plan) splits(digits string) iter.Seq2[*route, string] {
	return func(yield func(*route, string) bool) {
		routes := p.routes()
		var leads [len(routes)]set
		for i, by := range routes {
			leads[i] = by.leads
		}
		for at := 0; at < len(digits) && leads != [len(routes)]set{}; at++ {
			for i, by := range routes {
				if leads[i].ends() && !yield(by, digits[at:]) {
					return
				}
				leads[i] = leads[i].step(digits[at])
			}
		}
	}
}

// head is what goes before a number in canonical form. Another country's
// number has a plus even where it shares the home calling code.
func (p *Plan) head(by *route, classes Classes) string {
	if by == &p.national && classes.Has(International) {
		return "+" + p.home.code
	}
	return by.head
}

// Emergency reports whether the number is an emergency number.
func (r Reading) Emergency() bool { return r.Classes.Has(Emergency) }

// Outside reports whether any reading leaves the PBX.
func (r Reading) Outside() bool { return r.Classes.Intersects(^ClassesOf(Internal)) }

// HasPrefix reports whether any reading starts with a prefix in the form that
// CanonicalPrefix gives. An Unknown number is read past every prefix it may have.
func (r Reading) HasPrefix(prefix string) bool {
	if strings.HasPrefix(string(r.Number), prefix) {
		return true
	}
	if r.plan == nil {
		return false
	}
	for by, number := range r.plan.splits(r.digits) {
		if by.numbers.classify(number) == 0 && !r.Classes.Has(Unknown) {
			continue
		}
		if strings.HasPrefix(by.head+number, prefix) || by == &r.plan.national && prefix == "+"+r.plan.home.code {
			return true
		}
	}
	return false
}

// Begins tells whether some outside number starts with a prefix in the form that CanonicalPrefix gives.
func (p *Plan) Begins(prefix string) bool {
	if prefix == "+"+p.home.code {
		return true
	}
	for _, by := range p.routes() {
		if rest, onRoute := strings.CutPrefix(prefix, by.head); onRoute {
			following := by.numbers.all()
			for i := range len(rest) {
				following = following.step(rest[i])
			}
			if !following.isEmpty() {
				return true
			}
		}
	}
	return false
}
