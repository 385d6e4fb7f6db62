package features

import (
	"slices"
	"testing"

	"telefonista/internal/telephony"
)

func TestTollAdmitsUpToTheCeilings(t *testing.T) {
	for _, c := range []struct {
		to       string
		ceilings telephony.Ceilings
		want     int
	}{
		{mobile, telephony.Ceilings{}, 10},
		{foreign, telephony.Ceilings{}, 2},
		{premium, telephony.Ceilings{}, 2},
		{"1020" + foreign, telephony.Ceilings{}, 2},
		{mobile, telephony.Ceilings{Diverted: 12}, 12},
		{foreign, telephony.Ceilings{Costly: 4}, 4},
		{foreign, telephony.Ceilings{Costly: 20}, 10},
	} {
		w := newWorld(t)
		w.subscribers["203"].Ceilings = c.ceilings
		w.set("202", "*21*203#")
		w.set("203", "*21*"+c.to+"#")
		toll := w.call("221234567", "202").Toll
		var load telephony.Load
		for toll.Admits(load) {
			load = load.With(toll.Charge)
		}
		if load.Diverted != c.want || toll.Payer != "203" {
			t.Errorf("to %s with %+v: %d calls for %s, want %d for 203", c.to, c.ceilings, load.Diverted, toll.Payer, c.want)
		}
	}
}

func TestAtTheCeilingTheSubscriberIsBusy(t *testing.T) {
	for mailbox, want := range map[string]string{"": "the call is refused with cause 17", "*{number}": "the voicemail of 202 answers"} {
		w := newWorld(t, func(c *telephony.Config) { c.Voicemail.Busy = mailbox })
		w.set("202", "*21*"+foreign+"#")
		v := w.AtCeiling(w.call("201", "202"))
		w.expect(v, want)
		if v.Toll != nil || len(v.Attempt.Diversions) > 0 || len(v.Records) != 1 || v.Records[0].Kind != telephony.CeilingReached {
			t.Errorf("the verdict is %+v", v)
		}
	}
}

func TestOnlyANewCostlyTargetIsRecorded(t *testing.T) {
	w := newWorld(t)
	w.subscribers["202"].Screening = map[int]telephony.ScreeningList{1: {Callers: []string{"201"}, To: "+33123456789"}}
	w.set("202", "*21*"+mobile+"#", "*21*"+foreign+"#", "*67*"+foreign+"#", "*26#", "#21#", "#67#", "*21#", "*61*"+premium+"#", "*80*01#")
	var got []string
	for _, record := range w.records {
		if record.Kind == telephony.CostlyForwarding {
			got = append(got, record.Detail)
		}
	}
	if want := []string{"to " + foreign, "to " + foreign, "to " + premium, "to +33123456789"}; !slices.Equal(got, want) {
		t.Errorf("recorded %q, want %q", got, want)
	}
}

func TestNoCeilingCutsAnEmergencyCall(t *testing.T) {
	w, stranger := newWorld(t), telephony.Party{Number: "+351221234567", Outside: true}
	if !w.AllOutside(stranger, telephony.Party{Outside: true}) || w.AllOutside(stranger, telephony.Party{Number: "112", Outside: true}) || w.AllOutside(stranger, telephony.Party{Number: "600"}) {
		t.Error("only a call between outside parties, and not to 112, is all outside")
	}
}
