package switchboard

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// block is *32#, for the present or last caller, or *32*number#.
func (g *group) block(ln line, code mmi.Code) notice.Notice {
	caller := telephony.Party{Number: telephony.Number(code.Field(0))}
	if caller.Number == "" {
		call, err := g.incomingCall(ln)
		if !g.check("read the last call", err) {
			return notice.Unavailable
		} else if call != nil {
			caller = call.Attempt.Caller
		}
	}
	result, _ := g.order(ln.by, telephony.Block{Caller: caller})
	return result
}
