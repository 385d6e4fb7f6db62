package switchboard

import (
	"encoding/json"
	"strings"
	"testing"

	"telefonista/internal/telephony"
)

func TestOnlyTheRightPINPassesBarring(t *testing.T) {
	for dialled, passes := range map[string]bool{"912345678": false, "*33*4321#912345678": false, "*33*1234#912345678": true, "*33*4321#221234567": false, "221234567": true} {
		onRig(t, func(r *rig) {
			r.change("201", func(s *telephony.Subscriber) {
				s.PIN, _ = telephony.NewPIN("1234")
				s.Barring.Outgoing.Voice = []int{4}
			})
			r.play("201 dials " + dialled)
			if rings := r.line(trunk, ringing) != nil; rings != passes {
				t.Errorf("%s: the trunk rings: %t", dialled, rings)
			}
		})
	}
}

func TestLiveCallsHideAWithheldParty(t *testing.T) {
	for dialled, shown := range map[string]bool{"202": true, "#31#202": false} {
		onRig(t, func(r *rig) {
			r.change("201", func(s *telephony.Subscriber) { s.Name = "Ana" })
			for _, step := range []string{"201 dials " + dialled, "202 answers"} {
				r.play(step + "; wait 1s")
				callSets, _ := r.store.CallSets(t.Context())
				calls := Describe(callSets)
				if len(calls) != 1 {
					t.Fatalf("%s: the calls are %v", step, calls)
				}
				parties, _ := json.Marshal(calls[0].Parties)
				if text := string(parties); strings.Contains(text, "201") != shown || strings.Contains(text, "Ana") != shown || !strings.Contains(text, "202") {
					t.Errorf("%s: the parties are %s", step, text)
				}
			}
		})
	}
}
