package numbering

import "strings"

// EmergencySpellings returns every string that Read takes for an emergency
// number, but for those with a carrier prefix, which are too many to list.
// Canonical gives the number that each one means.
func (p *Plan) EmergencySpellings() []string {
	return p.emergencySpellings.members()
}

// maxBranch bounds the part of the expression for each route. Asterisk cuts a
// dialplan line at 4096 bytes once its variables are expanded.
const maxBranch = 700

// Allowing returns an anchored regular expression for the strings that have
// none of the barred classes, for a PBX to use while the server is away.
// Emergency numbers are never barred, and Unknown ones are as soon as any class
// is. It is valid as POSIX ERE and as PCRE, and needs no escaping in a dialplan.
//
// It never matches a string that Read would bar. It may leave out some that
// Read would allow, where a country's ranges are too ragged to fit.
func (p *Plan) Allowing(barred Classes) string {
	if barred &^= ClassesOf(Emergency); barred == 0 {
		return "^[+]?[0-9]+$"
	}
	barred |= ClassesOf(Unknown)

	var refused set
	for _, by := range p.routes() {
		refused = refused.or(by.leads.then(by.numbers.having(barred)))
	}
	internal := p.extensions.or(p.private)
	if barred.Has(Internal) {
		refused = refused.or(internal)
	} else {
		refused = refused.without(p.private)
	}
	refused = refused.without(p.service.leads.then(p.emergency))

	// Services fill the gaps among the extensions, which shortens the expression.
	bare := internal.or(p.service.numbers.all()).without(refused)
	branches := []string{p.emergency.expression()}
	if body := bare.expressionWithin(maxBranch); body != "" {
		branches = append(branches, body)
	}
	for _, by := range p.routes() {
		// A number stays only if it is safe after every lead, so that the
		// leads are written once.
		allowed := by.numbers.all().without(refused.after(by.leads))
		if body := allowed.expressionWithin(maxBranch); body != "" {
			branches = append(branches, by.leads.expression()+body)
		}
	}
	return "^(" + strings.Join(branches, "|") + ")$"
}
