package switchboard

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// trace is *39#. The record is stored before it is confirmed.
func trace(ln line, _ mmi.Code) notice.Notice {
	call, err := ln.history.relevantCall(ln)
	switch {
	case !ln.check("read the last call", err):
		return notice.MCIDFailed
	case call == nil && !ln.hasActive():
		return notice.Rejected
	case call == nil || !call.Ended.IsZero() && time.Since(call.Ended) > ln.site.Timers.MCID:
		return notice.MCIDFailed
	}
	record := ln.site.TraceCall(ln.by, *call, false)
	if !ln.check("store a malicious call", ln.store.Write(ln.ctx, Batch{Records: []telephony.Record{record}})) {
		return notice.MCIDFailed
	}
	return notice.MCIDRecorded
}

// mayBeTraced tells whether the far party must not hear even the * of a code (keypad standard, 12.3.3.2).
func (p callEnd) mayBeTraced(l *leg) bool { return l.MayTrace && p.Incoming != "" }
