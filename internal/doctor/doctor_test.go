package doctor

import (
	"net/netip"
	"strings"
	"testing"

	"telefonista/features"
	"telefonista/internal/settings"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

func TestShadowed(t *testing.T) {
	config := telephony.DefaultConfig()
	config.Keypad.Codes = map[mmi.Function]string{mmi.Hold: "44"}
	site, err := features.NewSite(config)
	if err != nil {
		t.Fatal(err)
	}
	for keys, want := range map[string]string{
		"*1":    "*12 *13 *15 *16 *17 *18 *19",
		"*44#":  "*44",
		"*441":  "",
		"*22*":  "*22",
		"*#6":   "*#61 *#62 *#67",
		"#3":    "#30 #32 #34 #35 #36",
		"*27":   "",
		"##":    "",
		"**":    "",
		"*44#1": "",
	} {
		if got := strings.Join(shadowed(site.Codes, keys), " "); got != want {
			t.Errorf("%s shadows %q, want %q", keys, got, want)
		}
	}
}

func TestRedisTooOld(t *testing.T) {
	for version, want := range map[string]bool{"6.0.16": true, "6.2.14": true, "7.0.0": false, "10.1.0": false, "": false} {
		if got := redisTooOld(version); got != want {
			t.Errorf("%q: got %v", version, got)
		}
	}
}

func TestAllows(t *testing.T) {
	for address, want := range map[string]bool{"127.0.0.1": true, "10.0.0.7": true, "10.0.1.7": false} {
		if got := allows(settings.AGI{Allow: []string{"127.0.0.1", "10.0.0.0/24"}}, netip.MustParseAddr(address)); got != want {
			t.Errorf("%s: got %v", address, got)
		}
	}
}

func TestListIsCutShort(t *testing.T) {
	if got := list(strings.Fields(strings.Repeat("201 ", maxListed+3))); !strings.HasSuffix(got, "201, 201 and 3 more") || strings.Count(got, "201") != maxListed {
		t.Errorf("got %q", got)
	}
}
