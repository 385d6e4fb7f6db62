package keypad_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"telefonista/internal/telephony/mmi"
	"telefonista/keypad"
)

// collect presses keys, and returns what the far end got at once and the codes.
func collect(table *keypad.Table, c *keypad.Collector, keys string) (relayed string, codes []string) {
	for _, key := range []byte(keys) {
		outcome := c.Press(table, key)
		if relayed += outcome.Relay; outcome.Code != "" {
			codes = append(codes, outcome.Code)
		}
	}
	return relayed, codes
}

func TestCollector(t *testing.T) {
	table, _ := newTable(mmi.Config{})
	for _, test := range []struct {
		keys, relayed, held string
		discreet            bool
		codes               []string
	}{
		{keys: "1234#", relayed: "1234#"},
		{keys: "*", relayed: "*"},
		{keys: "*#1234#", relayed: "*#1234#"},
		{keys: "12#14#", relayed: "12#14#"},
		{keys: "*99#", relayed: "*99#"},
		{keys: "*1", relayed: "*", held: "1"},
		{keys: "*21*20", relayed: "*", held: "21*20"},
		{keys: "*39#", relayed: "*", codes: []string{"*39#"}},
		{keys: "5**39#7", relayed: "5**7", codes: []string{"*39#"}},
		{keys: "*14##14#", relayed: "*#", codes: []string{"*14#", "#14#"}},
		{keys: "*#15##30*2#", discreet: true, codes: []string{"*#15#", "#30*2#"}},
		{keys: "*5#", discreet: true, relayed: "*5#"},
	} {
		c := &keypad.Collector{Discreet: test.discreet}
		relayed, codes := collect(table, c, test.keys)
		if held := c.Flush(); relayed != test.relayed || held != test.held || !slices.Equal(codes, test.codes) {
			t.Errorf("%s: relayed %q, held %q, codes %q", test.keys, relayed, held, codes)
		}
	}
}

func TestKeysThatMakeNoCodeArriveOnceAndInOrder(t *testing.T) {
	table, _ := newTable(mmi.Config{})
	rapid.Check(t, func(t *rapid.T) {
		keys := strings.Join(rapid.SliceOf(rapid.SampledFrom(strings.Split("1 2 3 4 9 0 * #", " "))).Draw(t, "keys"), "")
		c := &keypad.Collector{Discreet: rapid.Bool().Draw(t, "discreet")}
		relayed, codes := collect(table, c, keys)
		if relayed += c.Flush(); codes == nil && relayed != keys {
			t.Fatalf("%q arrived as %q", keys, relayed)
		}
	})
}
