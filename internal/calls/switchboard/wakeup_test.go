package switchboard

import (
	"strings"
	"testing"
	"time"

	"telefonista/internal/telephony"
)

// The clock starts at midnight, in UTC and in Lisbon.
const alarmSet = "201 sets *16*00*02#;"

func TestWakeUp(t *testing.T) {
	const failed = "DESPERTAR NÃO ATENDIDO 00:02 PARA 201"
	for name, test := range map[string]struct{ script, text, hearing, records string }{
		"no such time":       {"201 sets *16*25*00#; 201 sets *#16#", "INATIVO", "", ""},
		"interrogated":       {alarmSet + "201 sets *#16#", "DESPERTAR 00:02", "", ""},
		"cancelled":          {alarmSet + "201 sets #16#; wait 3m", "FACILIDADE DESATIVADA", "", ""},
		"not early":          {alarmSet + "wait 119999ms", "", "", ""},
		"on time":            {alarmSet + "wait 2m", "DESPERTAR 00:02", "201:ringing", ""},
		"spoken":             {alarmSet + "wait 2m; 201 answers", "", "201:wake-up", "201 00:02 answered"},
		"once":               {alarmSet + "wait 2m; 201 answers; wait 10m; 201 sets *#16#", "INATIVO", "", "201 00:02 answered"},
		"through DND, CFU":   {alarmSet + "201 sets *26#; 201 sets *21*203#; wait 2m", "", "201:ringing", ""},
		"busy, so later":     {alarmSet + "201 calls 202; wait 4m; 201 ends; wait 1m", "", "201:ringing", ""},
		"a third try":        {alarmSet + "wait 8m", "", "201:ringing", ""},
		"and no fourth":      {alarmSet + "wait 11m", failed, "", "201 00:02 not answered"},
		"late after outage":  {alarmSet + "stop; wait 16m; start", "", "201:ringing", ""},
		"missed":             {alarmSet + "stop; wait 18m; start", failed, "", "201 00:02 missed"},
		"restart in ringing": {alarmSet + "wait 121s; stop; start; wait 10s; 201 answers; wait 10m", "", "", "201 00:02 answered"},
		"not for another":    {"201 sets *16*00*02*202#; wait 2m", "FACILIDADE REJEITADA", "", ""},
		"by an attendant":    {"206 sets *16*00*02*201#; wait 2m", "", "201:ringing", ""},
	} {
		t.Run(name, func(t *testing.T) {
			onRig(t, func(r *rig) {
				r.change("206", func(s *telephony.Subscriber) { s.Attendant = true })
				r.play(test.script)
				if r.expect(test.hearing); test.text != "" {
					r.expectText("201", test.text)
				}
				if got := strings.Join(r.store.details(telephony.WakeUpCall), "; "); got != test.records {
					r.t.Errorf("records: %q, want %q", got, test.records)
				}
			})
		})
	}
}

// Field case 15.
func TestWakeUpWhenTheClocksChange(t *testing.T) {
	for _, test := range []struct{ zone, set, code, rings string }{
		{"", "2027-03-27T22:00:00Z", "*16*07*00#", "2027-03-28T06:00:00Z"},
		{"", "2027-03-27T22:00:00Z", "*16*01*30#", "2027-03-28T01:00:00Z"}, // skipped, so at the change
		{"", "2027-10-30T22:00:00Z", "*16*07*00#", "2027-10-31T07:00:00Z"},
		{"", "2027-10-30T22:00:00Z", "*16*01*30#", "2027-10-31T00:30:00Z"}, // the first of two
		{"", "2027-10-31T00:45:00Z", "*16*01*30#", "2027-10-31T01:30:00Z"},
		{"Atlantic/Azores", "2027-07-01T12:00:00Z", "*16*07*00#", "2027-07-02T07:00:00Z"},
	} {
		onRig(t, func(r *rig) {
			set, _ := time.Parse(time.RFC3339, test.set)
			rings, _ := time.Parse(time.RFC3339, test.rings)
			r.change("201", func(s *telephony.Subscriber) { s.Zone = test.zone })
			r.play("stop")
			r.wait(time.Until(set))
			r.play("start; 201 sets " + test.code)
			r.wait(time.Until(rings) - time.Millisecond)
			r.expect("")
			r.play("wait 1ms; 201 answers; wait 2h")
			if calls := r.store.details(telephony.WakeUpCall); len(calls) != 1 || len(r.pbx.legs) != 2 {
				r.t.Errorf("%+v: %d legs, and the records %q", test, len(r.pbx.legs), calls)
			}
		})
	}
}

func TestAClaimedWakeUpIsTakenOver(t *testing.T) {
	onRig(t, func(r *rig) {
		r.play(alarmSet + "stop; wait 2m")
		dying := r.site.Control(r.store)
		if claimed, _, _, _ := dying.ClaimWakeUp(r.t.Context(), "201"); claimed == nil {
			r.t.Fatal("the alarm cannot be claimed")
		}
		r.play("start; wait 4s")
		r.expect("")
		r.play("wait 1s")
		r.expect("201:ringing")
	})
}
