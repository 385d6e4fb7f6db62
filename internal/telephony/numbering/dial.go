package numbering

import "strings"

// ToDial spells a canonical number as it is dialled at home: with the
// international prefix in place of a plus.
func (p *Plan) ToDial(number Number) string {
	digits, isForeign := strings.CutPrefix(string(number), "+")
	if !isForeign {
		return digits
	}
	var exit strings.Builder
	for rest := p.home.exit; !rest.isEmpty() && !rest.ends(); {
		i := 0
		for rest.step(alphabet[i]).isEmpty() {
			i++
		}
		exit.WriteByte(alphabet[i])
		rest = rest.step(alphabet[i])
	}
	return exit.String() + digits
}
