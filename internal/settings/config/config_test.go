package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"telefonista/internal/telephony/mmi"
	"telefonista/internal/telephony/numbering"
)

func load(t *testing.T, yaml string, environment ...string) (*Config, error) {
	t.Helper()
	file := filepath.Join(t.TempDir(), "telefonista.yaml")
	if err := os.WriteFile(file, []byte(yaml), 0o600); err != nil {
		t.Fatal(err)
	}
	return Load(file, environment)
}

func TestFileAndEnvironment(t *testing.T) {
	c, err := load(t, "\ufeff"+strings.ReplaceAll(`
public_number: +351210000000
keypad: {codes: {pin: 04}, require_hash: sim}
numbering: {trunk_prefixes: []}
fallback: {barred: [premium]}
timers: {no_reply: 10s, ring: 1m}
limits: {diversions: 010}
barring: {outgoing: {5: {prefixes: [0034]}}}
trunks: {sip.carrier: {dndo_level: 1}}
redis:
`, "\n", "\r\n"), "TELEFONISTA_TIMERS_NO_REPLY=7s", "TELEFONISTA_KEYPAD_CODES_THREE_PARTY=73", "TELEFONISTA_TRUNKS_MY_TRUNK_ANONYMOUS=a b", "HOME=/")
	if err != nil {
		t.Fatal(err)
	}
	s := c.Services
	for what, holds := range map[string]bool{
		"a number keeps its plus":          s.PublicNumber == "+351210000000",
		"a code keeps its zero":            c.Site.Codes.Digits(mmi.ChangePIN) == "04",
		"a count is decimal":               s.Limits.Diversions == 10,
		"sim is yes":                       s.Keypad.RequireHash,
		"an empty list is none":            c.Site.Plan.Read("0912345678").Classes.Has(numbering.Unknown),
		"a list replaces the default":      len(c.Fallback.Barred) == 1,
		"programs add to the defaults":     len(s.Barring.Outgoing) == 5 && s.Barring.Outgoing[5].Prefixes[0] == "0034",
		"a name may have a dot":            s.Trunks["sip.carrier"].OverrideLevel == 1,
		"an empty section keeps defaults":  c.Redis.Address == "127.0.0.1:6379",
		"the environment wins":             s.Timers.NoReply == 7*time.Second && s.Timers.Ring == time.Minute,
		"the environment reaches map keys": c.Site.Codes.Digits(mmi.ThreeParty) == "73" && len(s.Trunks["my_trunk"].Anonymous) == 2,
	} {
		if !holds {
			t.Errorf("not so: %s", what)
		}
	}
}

func TestErrorsNameTheKeyAndTheReason(t *testing.T) {
	for yaml, want := range map[string]string{
		"redis: {adress: x}":                     "redis.adress: unknown key",
		"barring: {outgoing: {5: {class: x}}}":   "barring.outgoing.5.class: unknown key",
		"timers: {no_reply: 25}":                 `timers.no_reply: "25" is not a time with a unit`,
		"limits: {diversions: many}":             `limits.diversions: "many" is not a whole number`,
		"redis: localhost":                       "redis: this is a section of keys",
		"redis: {address: localhost}":            `redis.address: "localhost" is not host:port`,
		"log: {level: loud}":                     "log.level: ",
		"fallback: {barred: [abroad]}":           "fallback.barred: ",
		"asterisk: {pbx_context: \"a,1)\\nx\"}":  "asterisk.pbx_context: ",
		"numbering: {country: XX}":               "numbering.country: ",
		"prompts: {directory: prompts}":          "prompts.directory: ",
		"voicemail: {busy: \"*98\"}":             "voicemail.busy: ",
		"zone: Europe/Lisbon\nzone: Europe/Rome": "line 2",
		"redis:\n\taddress: x":                   "line 2",
	} {
		if _, err := load(t, yaml); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error = %v, want %s", yaml, err, want)
		}
	}
	if _, err := load(t, "", "TELEFONISTA_REDIS_ADRESS=x"); err == nil || err.Error() != "TELEFONISTA_REDIS_ADRESS: unknown key" {
		t.Errorf("error = %v", err)
	}
}
