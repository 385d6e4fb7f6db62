package config

import (
	"slices"
	"strings"
	"testing"

	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

// blank returns a subscriber who has nothing but the configuration's defaults.
func blank(t *testing.T, yaml string, environment ...string) *telephony.Subscriber {
	t.Helper()
	c, err := load(t, yaml, environment...)
	if err != nil {
		t.Fatal(err)
	}
	store := redisstate.New(c.Redis)
	defer store.Close()
	return store.Blank()
}

func TestDefaults(t *testing.T) {
	s := blank(t, `defaults: {join_outside: yes, language: en, barring_fixed: "2 3", barring_fixed_incoming: [2, 3], call_waiting: no, carry: , dnd_notify: yes}`,
		"TELEFONISTA_DEFAULTS_MESSAGES=yes", "TELEFONISTA_DEFAULTS_DND_NOTIFY=no")
	for what, holds := range map[string]bool{
		"values are cells":          s.JoinsOutside && s.Language == "en" && slices.Equal(s.Fixed.Outgoing.Voice, []int{2, 3}),
		"a list may be YAML's":      slices.Equal(s.Fixed.Incoming.Voice, []int{2, 3}),
		"call waiting is off":       s.WaitingOff && !s.CallWaiting,
		"an empty key sets nothing": s.Carry == "",
		"the environment wins":      s.Messages && !s.DND.Notify,
	} {
		if !holds {
			t.Errorf("not so: %s", what)
		}
	}
	if !blank(t, "defaults:", "TELEFONISTA_DEFAULTS_CALL_WAITING=yes").CallWaiting {
		t.Error("an empty section hides the environment")
	}
}

func TestDoNotDisturbGoesToTheMailboxOnFreePBX(t *testing.T) {
	const freePBX = "asterisk: {incoming_context: telefonista-freepbx}\n"
	for yaml, want := range map[string]bool{
		freePBX + "carry: when_needed":                                true,
		freePBX + "carry: when_needed\ndefaults: {dnd_voicemail: no}": false,
		freePBX + "carry: always":                                     false,
		"carry: when_needed":                                          false,
	} {
		if got := blank(t, yaml).DND.Voicemail; got != want {
			t.Errorf("%s: got %v", yaml, got)
		}
	}
}

func TestBadDefaultsNameTheirKey(t *testing.T) {
	cases := map[string]string{
		"mesages: yes":                       "defaults.mesages: unknown key",
		"messages: perhaps":                  `defaults.messages: "perhaps" is not yes or no`,
		"messages: {a: b}":                   "defaults.messages: write the value as in a cell",
		"call_waiting: 2":                    `defaults.call_waiting: "2" is not yes or no`,
		"language: fr":                       "defaults.language: ",
		"barring_fixed: 9":                   "defaults.barring_fixed: the site has no outgoing program 9",
		"cug_preferential: 01":               "defaults.cug_preferential: needs a default for cug",
		"forward_schedule: sun 09:00-10:00 ": "defaults.forward_schedule_to: ",
	}
	for column := range strings.FieldsSeq("number name pin pin_change phones site msn public_number screening") {
		cases[column+": 1234"] = "defaults." + column + ": this column belongs to one subscriber"
	}
	for yaml, want := range cases {
		if _, err := load(t, "defaults: {"+yaml+"}"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error = %v, want %s", yaml, err, want)
		}
	}
}
