package telephony

import "strings"

// BarsUnshownCaller tells whether the record is of a barred call whose number
// was not shown. That the call was barred says which list or program has the number.
func (r Record) BarsUnshownCaller() bool {
	return r.Kind == BarredCall && r.Service == ICB && strings.HasPrefix(r.Detail, "from  by ")
}
