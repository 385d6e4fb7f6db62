package asterisk

import (
	"telefonista/internal/telephony"
)

// Hooked says which legs of a call that goes back get the key hooks. Its value
// is a label of the generated dialplan.
type Hooked string

// The choices. The callee's leg inherits the hooks from the caller's.
const (
	HookNone   Hooked = "none"
	HookCaller Hooked = "caller"
	HookCallee Hooked = "callee"
	HookBoth   Hooked = "both"
)

// ContinueAt returns the context and the extension at which a call that came in by
// an entry goes on, with what must be set for it.
func ContinueAt(entry Entry, v *telephony.Verdict) (context, exten string, steps []Assignment) {
	exten = v.Attempt.Target
	sentOn := v.Attempt.Payer() != nil
	if v.Action == telephony.Ring && sentOn {
		exten = string(v.Callee.Number)
	}
	switch {
	case v.Action == telephony.Ring && entry == GroupEntry:
		if phone := string(v.Callee.Phones[0]); phone != exten {
			steps = []Assignment{{"TELEFONISTA_PHONE", phone}}
		}
		return "telefonista-back-group", exten, steps
	case v.Action == telephony.Ring && entry == IncomingEntry && !sentOn:
		return "telefonista-back-incoming", exten, nil
	default:
		return "telefonista-back", exten, nil
	}
}
