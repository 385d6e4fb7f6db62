package switchboard

import (
	"telefonista/internal/features"
	"telefonista/internal/keypad"
	"telefonista/internal/notice"
)

// block is *32#, for the present or last caller, or *32*number#.
func (g *group) block(ln line, code keypad.Code) notice.Notice {
	caller := features.Party{Number: features.Number(code.Field(0))}
	if caller.Number == "" {
		call, err := g.incomingCall(ln)
		if !g.check("read the last call", err) {
			return notice.Unavailable
		} else if call != nil {
			caller = call.Attempt.Caller
		}
	}
	result, _ := g.order(ln.by, features.Block{Caller: caller})
	return result
}
