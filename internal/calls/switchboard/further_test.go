package switchboard

import (
	"slices"
	"strings"
	"testing"

	"telefonista/internal/telephony"
)

const mobile = "912345678"

func TestTheOtherNumberAtAwkwardMoments(t *testing.T) {
	const asked = "202 sets *23*" + mobile + "#; 201 dials 202; trunk answers;"
	for name, test := range map[string]struct{ script, hearing string }{
		"accepted":               {"trunk keys 1", "201+trunk"},
		"another key first":      {"trunk keys 21", "201+trunk"},
		"no key":                 {"wait 21s", "201:tone-ringback 202:ringing"},
		"it hangs up":            {"trunk ends", "201:calling 202:ringing"},
		"the caller hangs up":    {"201 ends", ""},
		"the desk answers":       {"202 answers", "201+202"},
		"the desk refuses":       {"202 refuses; trunk keys 1", "201+trunk"},
		"a restart":              {"stop; start; trunk keys 1", "201+trunk"},
		"it leaves in an outage": {"stop; trunk ends; start; 202 answers", "201+202"},
		"the caller does":        {"stop; 201 ends; start", ""},
	} {
		t.Run(name, func(t *testing.T) {
			onRig(t, func(r *rig) {
				r.play(asked + test.script)
				r.expect(test.hearing)
			})
		})
	}
}

func TestPhonesThatAreAwayAreUnreachableIfTheOtherNumberIsBarred(t *testing.T) {
	onRig(t, func(r *rig) {
		r.play("202 sets *62*203#; 202 sets *23*00442079460000#")
		r.pbx.away = "202"
		r.play("201 dials 202")
		r.expect("201:calling trunk:ringing")
		r.change("202", func(s *telephony.Subscriber) { s.Fixed.Outgoing = telephony.Same([]int{2}) })
		r.play("201 ends; 201 dials 202; 203 answers")
		r.expect("201+203")
	})
}

func TestARingBackDoesNotGiveTheOtherNumberAway(t *testing.T) {
	onRig(t, func(r *rig) {
		r.play("202 sets *23*" + mobile + "#; 201 dials 202; trunk answers; trunk keys 1; 201 keys *14#; 201 ends; wait 1s")
		r.expect("201:ringing trunk:tone-ringback")
		r.play("trunk ends; wait 1s; 201 sets *#69#")
		if told := strings.Join(slices.Concat(r.shown("201"), r.store.callsOf("201")), "; "); strings.Contains(told, mobile) {
			r.t.Errorf("201 has learnt the number: %s", told)
		}
	})
}

func TestAMadeCallShowsNoTargetOfAForwarding(t *testing.T) {
	for _, code := range []string{"*69#", "*19*1#"} {
		onRig(t, func(r *rig) {
			r.play("201 sets *19*1*202#; 202 calls 201; 202 ends; 202 sets *21*" + mobile + "#")
			r.play("201 dials " + code + "; trunk answers; trunk ends; wait 1s")
			if got, want := r.store.callsOf("201"), []string{"received 202 answered", "made 202 answered"}; !slices.Equal(got, want) {
				r.t.Errorf("after %s the history is %q, want %q", code, got, want)
			}
		})
	}
}

func TestAClickedCallIsNotForWhoeverPicksItUp(t *testing.T) {
	onRig(t, func(r *rig) {
		caller, _ := r.store.Subscriber(r.t.Context(), "201")
		r.board.CallFor(caller, mobile)
		r.play("wait 1s; 201 answers; trunk answers")
		r.expect("201+trunk")

		r.play("201 ends; wait 1s")
		r.board.CallFor(caller, mobile)
		r.play("wait 1s")
		picker := &fakeLeg{id: "picker", phone: "203", inbound: true, stage: Up}
		r.pbx.legs = append(r.pbx.legs, picker)
		r.pbx.emit(PickedUp{On: On{r.line("201", ringing).id}, By: Channel{Leg: picker.id, Phone: picker.phone}})
		r.play("wait 10s")
		r.expect("")
		r.expectText("203", "FACILIDADE REJEITADA")
	})
}

func TestRecurringWakeUpRingsOnceADayWhileItIsGranted(t *testing.T) {
	onRig(t, func(r *rig) {
		r.play("201 sets *24*00*02#; wait 2m; 201 answers; stop; start; 201 keys 1; wait 1m")
		r.play("stop; wait 23h59m; start")
		r.expect("201:ringing")
		r.play("201 answers; 201 keys 1; wait 1m; stop")
		r.change("201", func(s *telephony.Subscriber) { delete(s.Grants, telephony.RecurringWakeUp) })
		r.play("wait 23h59m; start")
		r.expect("")
		r.play("wait 15m")
		if got, want := r.store.details(telephony.WakeUpCall), slices.Repeat([]string{"201 00:02 confirmed"}, 2); !slices.Equal(got, want) {
			r.t.Errorf("the records are %q, want %q", got, want)
		}
	})
}
