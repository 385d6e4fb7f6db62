package telephony

import (
	"encoding/json"
	"strings"
	"testing"
)

// order gives a command as an account of the API does.
func (w *world) order(number Number, command Command) Reply {
	w.t.Helper()
	reply, err := Desk{w.Site, memoryStore{w}}.Run(w.t.Context(), Actor{Account: "api", Door: ByAPI}, Order{For: number, Command: command})
	if err != nil {
		w.t.Fatal(err)
	}
	return reply
}

func TestCommandsCleanTheirNumbers(t *testing.T) {
	for _, typed := range []string{"912 345 678", "912-345-678", "(912) 345.678"} {
		for name, command := range map[string]Command{
			"forwarding":   StartForwarding{When: Always, To: typed},
			"schedule":     ScheduleForwarding{"mon-sun", typed},
			"screening":    SetScreening{1, ScreeningList{Callers: []string{"201"}, To: typed}},
			"short number": StoreAbbreviation{Abbreviation{7, typed}},
			"block list":   Block{Party{Number: Number(typed)}},
		} {
			w := newWorld(t)
			if !w.order("202", command).Accepted {
				t.Fatalf("%s refuses %q", name, typed)
			}
			stored, _ := json.Marshal(w.subscribers["202"])
			for _, text := range []string{string(stored), w.records[0].Detail} {
				if strings.Contains(text, typed) || !strings.Contains(text, mobile) {
					t.Errorf("%s: %s", name, text)
				}
			}
		}
	}
}

func TestTargetsStoredAsTypedAreDialledClean(t *testing.T) {
	for _, test := range []struct{ stored, from, to string }{
		{`"forwarding":{"unconditional":{"voice":{"to":"912 345 678","active":true}}}`, "201", "202"},
		{`"schedules":{"forward":"mon-sun","forward_to":"912-345-678"}`, "201", "202"},
		{`"screening":{"1":{"callers":["201"],"to":"912 345 678"}},"selective":{"unconditional":{"list":1,"active":true}}`, "201", "202"},
		{`"abbreviations":{"7":"912 345 678"}`, "202", "*19*7#"},
	} {
		w := newWorld(t)
		if err := json.Unmarshal([]byte("{"+test.stored+"}"), w.subscribers["202"]); err != nil {
			t.Fatal(err)
		}
		w.expect(w.call(test.from, test.to), "the PBX dials "+mobile)
	}
}
