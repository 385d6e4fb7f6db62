package features

import (
	"testing"

	"telefonista/internal/telephony"
)

func (w *world) expectBlocked(from string, want bool) {
	w.t.Helper()
	if v := w.call(from, "202"); (v.Trace[0].Rule == ruleBlocked && v.Action == telephony.Refuse) != want {
		w.t.Errorf("from %s: %s by %v", from, v.Result(), v.Trace)
	}
}

func TestBlockListBlocksItsCallersAlone(t *testing.T) {
	w := newWorld(t)
	w.expectBlocked(mobile, false)
	w.set("202", "*32*00351"+mobile+"#", "*32*201#")
	for from, want := range map[string]bool{mobile: true, "+351" + mobile: true, "201": true, "203": false, "961111111": false, "anonymous": false} {
		w.expectBlocked(from, want)
	}
	w.set("202", "#32*"+mobile+"#")
	w.expectBlocked(mobile, false)
	w.expectBlocked("201", true)
	w.subscribers["202"].Grants = telephony.Grants{}
	w.expectBlocked("201", false)
}

func TestBlockedWithheldNumberCannotBeGuessed(t *testing.T) {
	w := newWorld(t)
	w.order("202", telephony.Block{Caller: telephony.Party{Number: mobile, Withheld: true}})
	if detail := w.records[0].Detail; detail != "blocked " {
		t.Errorf("the record says %q", detail)
	}
	if w.order("202", telephony.Unblock{Number: mobile}).Accepted {
		t.Error("naming the number unblocks it")
	}
	w.expectBlocked(mobile, true)
	w.set("202", "*32*201#")
	w.order("202", telephony.UnblockWithheld{})
	w.expectBlocked(mobile, false)
	w.expectBlocked("201", true)
}
