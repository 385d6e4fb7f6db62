package features

import (
	"slices"
	"strings"
	"testing"
	"time"

	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

func TestFurtherCodesLeaveTheSitesOwn(t *testing.T) {
	w := newWorld(t)
	for _, own := range []string{"*69", "*23", "*23*201", "*24"} {
		if in, err := w.Codes.Parse(own); err != nil || !in.IsForeign() {
			t.Errorf("%s is read as %+v (error %v)", own, in, err)
		}
	}
	if starts := strings.Join(w.Codes.InCallStarts(), " "); strings.Contains(starts, "*23") || strings.Contains(starts, "*69") {
		t.Errorf("a site's hooks would lack some of %s", starts)
	}
	w = newWorld(t, func(c *telephony.Config) { c.Keypad.Codes = map[mmi.Function]string{"cfu": "23"} })
	w.set("202", "*23*203#")
	w.expect(w.call("201", "202"), "203 rings")
}

func TestReturnedCallTakesTheOutsideLine(t *testing.T) {
	w := newWorld(t, func(c *telephony.Config) { c.OutsideLine = "0" })
	for caller, want := range map[Number]string{"203": "203 rings", mobile: "the PBX dials 0" + mobile, "+442079460000": "the PBX dials 0" + foreign, "112": "refused"} {
		w.last = &telephony.PastCall{Attempt: telephony.Attempt{Caller: telephony.Party{Number: caller}}}
		if v := w.call("201", "*69#"); !strings.Contains(v.Result(), want) {
			t.Errorf("back to %s: %s", caller, v.Result())
		}
	}
}

func TestTheOtherNumberIsADiversion(t *testing.T) {
	w := newWorld(t)
	second := func(from string) telephony.Verdict {
		return w.RingAlso(w, w.call(from, "202").Attempt, w.subscribers["202"])
	}
	w.dialogue("202", "*23#", "FACILIDADE REJEITADA", "*23*112#", "FACILIDADE REJEITADA", "*23*"+foreign+"*61#", "ENTRADA INCORRETA", "*23*"+foreign+"*5#", "FACILIDADE ACEITE")
	if v := w.call("201", "202"); !v.RingsAlso || v.AlsoDelay != 5*time.Second {
		t.Errorf("the verdict is %+v", v)
	}
	if v := second("201"); v.Action != telephony.Dial || v.Toll == nil || !v.Toll.Costly || w.records[len(w.records)-1].Kind != telephony.CostlyForwarding {
		t.Errorf("the second leg is %+v, after the records %v", v, w.records)
	}
	if w.call(foreign, "202").RingsAlso {
		t.Error("the other number rings for its own call")
	}
	w.order("202", telephony.SetRingAlso{Active: true, Schedule: new(telephony.Schedule("outside mon-sun"))})
	if w.now = time.Date(2027, 1, 4, 12, 0, 0, 0, time.UTC); w.call("201", "202").RingsAlso {
		t.Error("the other number rings outside its schedule")
	}
	w.order("202", telephony.SetRingAlso{Active: true, To: "203", Schedule: new(telephony.Schedule(""))})
	w.expect(second("201"), "the PBX dials 203")
	if w.set("203", "*26#"); second("201").Action != telephony.Refuse {
		t.Error("the other number rings through its do not disturb")
	}
}

func TestRecurringWakeUpKeepsItsDays(t *testing.T) {
	w := newWorld(t)
	zone := w.Zone(w.subscribers["201"])
	for _, test := range []struct {
		days       telephony.Weekdays
		rang, next string
	}{
		{"12345", "2027-01-08 01:30 WET", "2027-01-11 01:30 WET"},
		{"7", "2027-01-10 01:30 WET", "2027-01-17 01:30 WET"},
		{telephony.EveryDay, "2027-03-27 01:30 WET", "2027-03-28 02:00 WEST"}, // the clocks skip it
		{telephony.EveryDay, "2027-10-31 01:30 WEST", "2027-11-01 01:30 WET"}, // and repeat it
	} {
		const layout = "2006-01-02 15:04 MST"
		rang, _ := time.ParseInLocation(layout, test.rang, zone)
		alarm := &telephony.Alarm{Hour: 1, Minute: 30, Days: test.days, At: rang}
		(&change{Subscriber: w.subscribers["201"], site: w.Site, now: rang.Add(time.Minute)}).scheduleNext(alarm)
		if got := alarm.At.In(zone).Format(layout); got != test.next {
			t.Errorf("after %s comes %s, want %s", test.rang, got, test.next)
		}
	}
}

func TestExplainSaysThatTheOtherNumberIsBarred(t *testing.T) {
	w := newWorld(t)
	w.set("202", "*23*"+foreign+"#")
	for _, want := range []string{"[ring-also]", "[ring-also-refused]"} {
		e, err := w.Explain(w, telephony.Question{From: "201", To: "202"})
		if err != nil || !strings.Contains(e.String(), want) {
			t.Errorf("want %s (error %v) in:\n%s", want, err, e)
		}
		w.subscribers["202"].Fixed.Outgoing = telephony.Same([]int{2})
	}
}

func TestACallThatMeetsACeilingIsMissedByAllWhoForwardedIt(t *testing.T) {
	w := newWorld(t)
	w.set("202", "*21*203#")
	w.set("203", "*21*"+foreign+"#")
	var told []Number
	for _, entry := range w.AtCeiling(w.call("201", "202")).Untaken {
		if _, worthTelling := entry.WhyMissed(); worthTelling {
			told = append(told, entry.Subscriber)
		}
	}
	if !slices.Equal(told, []Number{"202", "203"}) {
		t.Errorf("a notice is due to %v", told)
	}
}

func TestARefused302IsInTheHistory(t *testing.T) {
	w := newWorld(t)
	if v := w.Redirect(w, w.call("201", "202").Attempt, w.subscribers["202"], "112", true); v.Connects() || len(v.Untaken) != 1 {
		t.Errorf("%s, with the entries %v", v.Result(), v.Untaken)
	}
}
