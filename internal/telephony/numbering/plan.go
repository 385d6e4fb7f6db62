package numbering

import (
	"fmt"
	"strings"
)

// Plan is a site's way of reading numbers. It never changes, and is safe for
// concurrent use.
type Plan struct {
	home country

	// A string is a number by any of these routes, or by several.
	foreign, national, service route

	emergency, emergencySpellings set
	// extensions is the strings that are internal, though a route may read them
	// too. private is the site's internal prefixes, which no route reads.
	extensions, private set
}

// route is one way to dial: a lead, which is all the prefixes, and a number.
type route struct {
	leads   set
	numbers table
	// head goes before the number in canonical form.
	head string
}

// E.164 numbers have at most 15 digits, and the shortest in use have 7.
var e164 = pattern(`[1-9]\d{6,14}`)

// NewPlan checks the settings. Its errors start with the key at fault.
func NewPlan(config Config) (*Plan, error) {
	home, err := findCountry(strings.ToUpper(config.Country))
	if err != nil {
		return nil, fmt.Errorf("country: %w", err)
	}
	if config, err = config.completed(home); err != nil {
		return nil, err
	}
	var (
		code     = literal(home.code)
		trunk    = literal(config.TrunkPrefixes...).optional()
		line     = trunk.then(literal(config.CarrierPrefixes...).optional())
		abroad   = line.then(home.exit).or(literal("+"))
		backHome = abroad.then(code)
	)
	p := &Plan{
		home: home,
		foreign: route{
			leads:   abroad.or(backHome.then(home.exit)),
			numbers: table{}.add(e164.without(startingWith(home.code)), International),
			head:    "+",
		},
		national: route{
			// Trunks often send the calling code with no plus.
			leads:   line.or(backHome).then(literal(home.nationalPrefix).optional()).or(code),
			numbers: home.national,
			head:    home.writtenPrefix,
		},
		service:   route{leads: line.or(backHome), numbers: home.services},
		emergency: literal(config.Emergency...),
	}
	p.emergencySpellings = trunk.or(trunk.then(home.exit).or(literal("+")).then(code)).then(p.emergency)
	prefixes, err := p.sitePrefixes(config.Classes)
	if err != nil {
		return nil, err
	}
	for _, prefix := range prefixes {
		p.reclassify(prefix)
	}
	p.service.numbers = p.service.numbers.override(p.emergency, ClassesOf(Emergency))
	p.private = p.private.without(p.service.leads.then(p.emergency))
	p.extensions = anyDigit.repeat(1, config.ExtensionDigits).without(p.service.numbers.all())
	return p, nil
}

// reclassify applies one of the site's prefixes. Only a string of a valid
// length takes the class, so that over-dialling stays Unknown.
func (p *Plan) reclassify(prefix sitePrefix) {
	classes, matching := ClassesOf(prefix.class), startingWith(prefix.digits)
	if prefix.class == Internal {
		p.private = p.private.or(matching)
		return
	}
	p.private = p.private.without(matching)

	if prefix.digits == "+"+p.home.code {
		p.national.override(p.national.numbers.all(), classes)
	} else if digits, isForeign := strings.CutPrefix(prefix.digits, "+"); isForeign {
		if prefix.class != Free {
			classes |= ClassesOf(International) // calling +449 premium must not lift international barring
		}
		p.foreign.override(startingWith(digits).and(p.foreign.numbers.all()), classes)
	} else {
		if digits, isNational := strings.CutPrefix(prefix.digits, p.national.head); isNational {
			p.national.override(startingWith(digits).and(p.home.shapes), classes)
		}
		services := matching.and(p.service.numbers.all())
		p.service.override(services.or(literal(prefix.digits).without(p.national.numbers.all())), classes)
	}
}

func (r *route) override(numbers set, classes Classes) {
	r.numbers = r.numbers.override(numbers, classes)
}

func (p *Plan) routes() [3]*route { return [...]*route{&p.foreign, &p.service, &p.national} }

func startingWith(prefix string) set {
	return literal(prefix).then(anyDigit.repeat(0, MaxDigits-len(prefix)))
}

// Canonical returns the one form in which a number is stored and compared.
func (p *Plan) Canonical(s string) Number { return p.Read(s).Number }

// CanonicalPrefix is Canonical for the start of a number. It keeps a trunk
// prefix before a national number, which it cannot tell from an extension's
// first digit. The home calling code alone stays as it is, and means every
// national number.
func (p *Plan) CanonicalPrefix(s string) string {
	s = p.withPlus(dropSeparators(s))
	if rest, isHome := strings.CutPrefix(s, "+"+p.home.code); isHome && rest != "" {
		return p.national.head + strings.TrimPrefix(rest, p.home.nationalPrefix)
	}
	return s
}

// withPlus replaces an international prefix, and whatever precedes it, by a plus.
func (p *Plan) withPlus(s string) string {
	for i := range len(s) + 1 {
		if rest := s[i:]; p.foreign.leads.has(s[:i]) && !strings.HasPrefix(rest, "0") {
			return "+" + rest
		}
	}
	return s
}
