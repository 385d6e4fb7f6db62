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

func TestBlockingAPrefix(t *testing.T) {
	for typed, callers := range map[string]map[string]bool{
		"2176500":       {"217650098": true, "+351217650098": true, "217650198": false},
		"003512176500":  {"217650098": true, "217650198": false},
		"0044":          {foreign: true, "0033123456789": false},
		"+4420":         {foreign: true, "+441632960000": false},
		"2*":            {"201": false, "217650098": true},
		"91*":           {mobile: true, "961111111": false},
		"210":           {"210": true, "210000000": false},
		mobile + "9999": nil,
		"5555555":       nil,
		"202":           nil,
		"112":           nil,
		"91*2":          nil,
	} {
		w := newWorld(t)
		if accepted := w.key("202", "*32*"+typed+"#").Accepted; accepted != (callers != nil) {
			t.Errorf("%s: accepted is %t", typed, accepted)
		} else if !accepted {
			continue
		}
		for from, want := range callers {
			w.expectBlocked(from, want)
			if v := w.withheldCall(from, "202"); v.Action != telephony.Ring && from != typed {
				t.Errorf("%s tells of the withheld %s: %s", typed, from, v.Result())
			}
		}
		if w.set("202", "#32*"+typed+"#"); len(w.subscribers["202"].BlockList) > 0 {
			t.Errorf("%s stays blocked", typed)
		}
	}
}

func TestACallersOddNumberIsNeverAPrefix(t *testing.T) {
	w := newWorld(t)
	w.order("202", telephony.Block{Caller: telephony.Party{Number: "21765"}})
	w.expectBlocked("21765", true)
	w.expectBlocked("217650098", false)
}
