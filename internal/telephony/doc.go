// Package telephony types the data that the other packages pass to each other:
// subscribers, the facts of a call, verdicts, commands and records. The rules
// that act on it are in package features, behind [Router] and [Controller].
//
// Nothing here knows a PBX or a database. The JSON names are the stored format.
package telephony

import "telefonista/internal/telephony/numbering"

// Number is a telephone number in canonical form.
type Number = numbering.Number
