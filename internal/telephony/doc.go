// Package telephony holds the rules of the supplementary services, a file for
// each: what a subscriber can set, and what then becomes of a call.
//
// Routing is pure. Subscribers and the facts of a call go in, and a [Verdict]
// comes out with the trace of the rules that led to it; route.go has the order
// of checks. Changes are [Command] values, which a [Desk] checks, stores and
// records in the same way whichever door they came through.
//
// Nothing here knows a PBX or a database. The JSON names are the stored format.
package telephony

import "telefonista/internal/telephony/numbering"

// Number is a telephone number in canonical form.
type Number = numbering.Number
