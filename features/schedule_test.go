package features

import (
	"testing"
	"time"

	"telefonista/internal/telephony"
)

func TestSchedules(t *testing.T) {
	w := newWorld(t)
	for schedule, times := range map[telephony.Schedule]map[string]bool{
		"mon-fri 13:00-14:00":   {"2027-01-04 13:00": true, "2027-01-04 14:00": false, "2027-01-09 13:30": false, "2027-07-05 13:30": true},
		"sex 22:00-07:00":       {"2027-01-08 23:00": true, "2027-01-09 06:59": true, "2027-01-08 06:00": false},
		"fora seg a sex 9h-18h": {"2027-01-04 09:00": false, "2027-01-04 18:00": true, "2027-01-09 10:00": true},
		"de segunda-feira a sexta, das 9h30 às 13h e 14 - 18": {"2027-01-04 09:29": false, "2027-01-04 09:30": true, "2027-01-08 13:30": false, "2027-01-08 17:59": true, "2027-01-09 10:00": false},
		"sábado e domingo": {"2027-01-09 12:00": true, "2027-01-10 12:00": true, "2027-01-11 12:00": false},
		"fri-mon":          {"2027-01-10 12:00": true, "2027-01-05 12:00": false},
		"holidays":         {"2027-03-26 10:00": true, "2027-05-27 10:00": true, "2038-04-23 10:00": true, "2027-12-25 00:00": true, "2027-03-29 10:00": false},
		"outside mon-fri 9:00-13:00, 14:00-18:00": {
			"2027-01-04 09:00": false, "2027-01-04 13:30": true, "2027-01-09 10:00": true, "2027-06-10 10:00": true,
		},
	} {
		w.subscribers["202"].Schedules.DND = schedule
		for local, quiet := range times {
			at, _ := time.ParseInLocation("2006-01-02 15:04", local, w.Zone(w.subscribers["202"]))
			w.now = at.UTC()
			if got := w.call("201", "202").Action == telephony.Refuse; got != quiet {
				t.Errorf("%q at %s: %t", schedule, local, got)
			}
		}
	}
	for _, bad := range []telephony.Schedule{"weekdays", "25:00-26:00", "09:00-09:00", "mon-xyz"} {
		if bad.Check() == nil {
			t.Errorf("%q passes", bad)
		}
	}
}

func TestOwnForwardingBeatsTheSchedule(t *testing.T) {
	w := newWorld(t)
	w.subscribers["202"].Schedules = telephony.Schedules{Forward: "mon-sun", ForwardTo: "204"}
	w.expect(w.call("201", "202"), "204 rings")
	w.set("202", "*21*203#")
	w.expect(w.call("201", "202"), "203 rings")
}
