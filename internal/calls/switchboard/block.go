package switchboard

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// block is *32#, for the present or last caller, or *32*number#.
func block(ln line, code mmi.Code) notice.Notice {
	order, err := ln.site.Order(code)
	if err != nil {
		return ln.site.Malformed(err)
	}
	if _, ofLastCaller := order.Command.(telephony.Block); ofLastCaller {
		call, err := ln.history.relevantCall(ln)
		if !ln.check("read the last call", err) {
			return notice.Unavailable
		} else if call == nil || call.Attempt.Caller.Number == "" {
			return notice.Rejected
		}
		order.Command = telephony.Block{Caller: call.Attempt.Caller}
	}
	result, _ := ln.router.order(ln.by, order.Command)
	return result
}
