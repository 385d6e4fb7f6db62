package dialplan

import (
	"encoding/xml"
	"regexp"
	"strings"
	"testing"

	"telefonista/features"
	"telefonista/internal/settings"
	"telefonista/internal/settings/printout"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

func newPlan(t *testing.T, changes ...func(*telephony.Config)) plan {
	t.Helper()
	config := telephony.DefaultConfig()
	for _, change := range changes {
		change(&config)
	}
	site, err := features.NewSite(config)
	if err != nil {
		t.Fatal(err)
	}
	return plan{Site: site, Fallback: settings.DefaultFallback(), Asterisk: settings.DefaultAsterisk(), FreeSWITCH: settings.DefaultFreeSWITCH(), AGI: "127.0.0.1:4573"}
}

func render(t *testing.T, write func() (printout.Printout, error)) printout.Printout {
	t.Helper()
	written, err := write()
	if err != nil {
		t.Fatal(err)
	}
	return written
}

// asteriskModes returns the dialplan for each way of attaching.
func asteriskModes(t *testing.T) map[string]string {
	t.Helper()
	carried, watched := newPlan(t), newPlan(t, func(c *telephony.Config) { c.Carry = telephony.CarryWhenNeeded })
	agi, freePBX := watched, watched
	agi.Asterisk.Interface = settings.ByAGI
	freePBX.Asterisk.PBXContext, freePBX.Asterisk.IncomingContext = "from-internal-additional", settings.FreePBXIncoming
	return map[string]string{
		"carried": render(t, carried.ForAsterisk).Text, "watched": render(t, watched.ForAsterisk).Text,
		"AGI": render(t, agi.ForAsterisk).Text, "FreePBX": render(t, freePBX.ForFreePBX).Text,
	}
}

func TestFallbackBarsWhatCostsMost(t *testing.T) {
	for _, test := range []struct {
		fallback settings.Fallback
		passes   map[string]bool
	}{
		{settings.DefaultFallback(), map[string]bool{"912345678": true, "221234567": true, "00442079460000": false, "+442079460000": false, "760123456": false}},
		{settings.Fallback{Barred: []string{"mobile"}}, map[string]bool{"912345678": false, "+351912345678": false, "00442079460000": true, "760123456": true}},
	} {
		plan := newPlan(t)
		plan.Fallback = test.fallback
		allowed, err := plan.Allowed()
		if err != nil {
			t.Fatal(err)
		}
		for number, want := range test.passes {
			if regexp.MustCompile(allowed).MatchString(number) != want {
				t.Errorf("barring %v: %s passes is not %t", test.fallback.Barred, number, want)
			}
		}
		if !strings.Contains(render(t, plan.ForAsterisk).Text, allowed) || !strings.Contains(render(t, plan.ForFreeSWITCH).Text, allowed) {
			t.Errorf("barring %v: a dialplan lacks the expression", test.fallback.Barred)
		}
	}
	if err := (settings.Fallback{Barred: []string{"abroad"}}).Check(); err == nil {
		t.Error("an unknown class passes")
	}
}

func TestEmergencyCallsDoNotWaitForTheServer(t *testing.T) {
	for mode, text := range asteriskModes(t) {
		for _, spelling := range []string{"112", "+351112"} {
			if !regexp.MustCompile(`exten => ` + regexp.QuoteMeta(spelling) + `,1,Goto\([\w-]+,112,1\)`).MatchString(text) {
				t.Errorf("%s: %s does not go straight to the PBX", mode, spelling)
			}
		}
	}
}

func TestEveryContextThatIsGoneToExists(t *testing.T) {
	jump := regexp.MustCompile(`[(?](telefonista-[a-z-]+),(?:\$\{[A-Z_]+\}|s),`)
	sitesOwn := map[string]bool{"telefonista-before-ring": true, "telefonista-new-leg": true}
	for mode, text := range asteriskModes(t) {
		jumps := jump.FindAllStringSubmatch(text, -1)
		if len(jumps) == 0 {
			t.Errorf("%s has no jump", mode)
		}
		for _, to := range jumps {
			if !sitesOwn[to[1]] && !strings.Contains(text, "\n["+to[1]+"]") {
				t.Errorf("%s lacks %s", mode, to[1])
			}
		}
	}
}

func TestFreeSWITCHDialplanIsXMLWithEveryWayIn(t *testing.T) {
	var include struct {
		Contexts []struct {
			Name string `xml:"name,attr"`
		} `xml:"context"`
	}
	if err := xml.Unmarshal([]byte(render(t, newPlan(t).ForFreeSWITCH).Text), &include); err != nil {
		t.Fatal(err)
	}
	has := map[string]bool{}
	for _, context := range include.Contexts {
		has[context.Name] = true
	}
	if !has["telefonista-phones"] || !has["telefonista-incoming"] || !has["telefonista-group"] || !has["telefonista-fallback"] {
		t.Errorf("the contexts are %v", has)
	}
}

func TestStampChangesOnlyWithTheText(t *testing.T) {
	plan := newPlan(t)
	first, again := render(t, plan.ForAsterisk), render(t, plan.ForAsterisk)
	plan.Fallback.Barred = []string{"mobile"}
	if other := render(t, plan.ForAsterisk); first != again || other.Stamp == first.Stamp || !strings.Contains(first.Text, "exten => "+first.Stamp+",") {
		t.Errorf("the stamps are %s, %s and %s", first.Stamp, again.Stamp, other.Stamp)
	}
}

func TestCodesWithAPINAreKnownByTheSitesDigits(t *testing.T) {
	plan := newPlan(t, func(c *telephony.Config) { c.Keypad.Codes = map[mmi.Function]string{mmi.OverrideBarring: "88"} })
	for dialled, want := range map[string]bool{"*34*12342#": true, "#34*1234#": true, "*88*1234#912345678": true, "*33*1234#912345678": false, "*21*203#": false} {
		if regexp.MustCompile(plan.PINCodes()).MatchString(dialled) != want {
			t.Errorf("%s is not %t", dialled, want)
		}
	}
}

func TestWhatCannotWorkIsNotWritten(t *testing.T) {
	plan := newPlan(t)
	for name, write := range map[string]func() (printout.Printout, error){"FreePBX with a loop": plan.ForFreePBX, "ARI without a password": plan.ARIUser, "AMI without one": plan.AMIUser} {
		if _, err := write(); err == nil {
			t.Errorf("%s is written", name)
		}
	}
	plan.Asterisk.Password = "chosen"
	if text := render(t, plan.AMIUser).Text; !strings.Contains(text, "secret = chosen") {
		t.Errorf("the user is %s", text)
	}
}
