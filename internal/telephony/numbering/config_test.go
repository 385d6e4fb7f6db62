package numbering

import (
	"strings"
	"testing"
)

func TestErrorsNameTheKey(t *testing.T) {
	for want, spoil := range map[string]func(*Config){
		`country: "XX"`:           func(c *Config) { c.Country = "XX" },
		`extension_digits: 0`:     func(c *Config) { c.ExtensionDigits = 0 },
		`trunk_prefixes: "0X"`:    func(c *Config) { c.TrunkPrefixes = []string{"0X"} },
		`carrier_prefixes: ""`:    func(c *Config) { c.CarrierPrefixes = []string{""} },
		`emergency: "1+2"`:        func(c *Config) { c.Emergency = []string{"1+2"} },
		`classes: "dear"`:         func(c *Config) { c.Classes = map[string][]string{"dear": {"7"}} },
		`classes.premium: "7x"`:   func(c *Config) { c.Classes = map[string][]string{"premium": {"7x"}} },
		`classes.emergency: list`: func(c *Config) { c.Classes = map[string][]string{"emergency": {"11"}} },
		`classes.premium: "+3517" is also under free`: func(c *Config) {
			c.Classes = map[string][]string{"free": {"7"}, "premium": {"+3517"}}
		},
	} {
		config := DefaultConfig()
		spoil(&config)
		if _, err := NewPlan(config); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want an error that starts with %s", err, want)
		}
	}
}
