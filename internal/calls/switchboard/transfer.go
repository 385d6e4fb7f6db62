package switchboard

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony/mmi"
)

// transfer is *13#.
func transfer(ln line, _ mmi.Code) notice.Notice {
	calls := ln.calls()
	switch {
	case len(calls) == 0:
		return notice.Rejected
	case len(calls) == 1 || !ln.transferrer.joinFarEnds(ln.by, calls[0], calls[1]):
		return notice.NotTransferred
	default:
		return notice.Transferred
	}
}
