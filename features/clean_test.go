package features

import (
	"encoding/json"
	"strings"
	"testing"

	"telefonista/internal/telephony"
)

// order gives a command as an account of the API does.
func (w *world) order(number Number, command telephony.Command) telephony.Reply {
	w.t.Helper()
	reply, err := w.Control(memoryStore{w}).Run(w.t.Context(), telephony.Actor{Account: "api", Door: telephony.ByAPI}, telephony.Order{For: number, Command: command})
	if err != nil {
		w.t.Fatal(err)
	}
	return reply
}

func TestCommandsCleanTheirNumbers(t *testing.T) {
	for _, typed := range []string{"912 345 678", "912-345-678", "(912) 345.678"} {
		for name, command := range map[string]telephony.Command{
			"forwarding":   telephony.StartForwarding{When: telephony.Always, To: typed},
			"schedule":     telephony.ScheduleForwarding{Schedule: "mon-sun", To: typed},
			"screening":    telephony.SetScreening{Number: 1, List: telephony.ScreeningList{Callers: []string{"201"}, To: typed}},
			"short number": telephony.StoreAbbreviation{Short: 7, Number: typed},
			"block list":   telephony.Block{Caller: telephony.Party{Number: Number(typed)}},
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
