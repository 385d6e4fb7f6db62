package numbering

import (
	"strings"
	"testing"

	"github.com/nyaruka/phonenumbers"
)

func mustPlan(t testing.TB, config Config) *Plan {
	t.Helper()
	plan, err := NewPlan(config)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func configFor(country string) Config {
	config := DefaultConfig()
	config.Country = country
	return config
}

// readCase is a dialled string, the number that it means and its classes.
type readCase struct {
	dialled string
	number  Number
	classes string
}

func checkReadings(t *testing.T, config Config, cases []readCase) {
	t.Helper()
	plan := mustPlan(t, config)
	for _, c := range cases {
		if got := plan.Read(c.dialled); got.Number != c.number || got.Classes.String() != c.classes {
			t.Errorf("%s: Read(%q) = %s (%s), want %s (%s)", config.Country, c.dialled, got.Number, got.Classes, c.number, c.classes)
		}
	}
}

func TestEverySpellingHasTheSameClass(t *testing.T) {
	var cases []readCase
	for class, prefixes := range map[Class]string{
		Free: "800", Fixed: "21 22 289", Mobile: "91 92 93 96", Nomadic: "30 609 639", SharedCost: "808 809",
		Premium: "707 708 760 761 762", Audiotext: "601 607 608 646 648",
	} {
		for prefix := range strings.FieldsSeq(prefixes) {
			number := (prefix + "1234567")[:9]
			for _, lead := range []string{"", "0", "1020", "01020", "+351 ", "00351", "000351", "102000351", "351", "(+351)-"} {
				cases = append(cases, readCase{lead + number, Number(number), class.String()})
			}
		}
	}
	for _, lead := range []string{"+", "00", "000", "102000", "0102000", "0035100", "+35100", "0-0"} {
		cases = append(cases, readCase{lead + "442079460000", "+442079460000", "international"})
	}
	for _, dialled := range []string{"112", "0112", "+351112", "00351112", "000351112", "1020112", "1-1-2", "112#"} {
		cases = append(cases, readCase{dialled, "112", "emergency"})
	}
	checkReadings(t, DefaultConfig(), cases)
}

func TestShortAndOddStrings(t *testing.T) {
	checkReadings(t, DefaultConfig(), []readCase{
		{"201", "201", "internal"},
		{"0201", "0201", "internal"},
		{"12345", "12345", "internal"},
		{"1121", "1121", "internal"},
		{"118", "118", "short"},
		{"1820", "1820", "short"},
		{"+3511820", "1820", "short"},
		{"0118", "0118", "internal short"},
		{"117", "117", "free"},
		{"116111", "116111", "free"},
		{"0116111", "116111", "free"},

		{"*97", "*97", "internal"},
		{"voice-mail", "voice-mail", "internal"},
		{"", "", "internal"},
		{"202x", "202x", "internal"},
		{"0760123456#1", "760123456#1", "premium"},
		{"00442079460000w9", "+442079460000w9", "international"},

		{"+", "+", "unknown"},
		{"123456", "123456", "unknown"},
		{"76012345", "76012345", "unknown"},
		{"7601234567", "7601234567", "unknown"},
		{"+3517601234567", "+3517601234567", "unknown"},
		{"9760123456", "9760123456", "unknown"},
		{"900442079460000", "900442079460000", "unknown"},
		{"11200442079460000", "11200442079460000", "unknown"},
		{"+4420794600001234", "+4420794600001234", "unknown"},
		{"0035100351760123456", "0035100351760123456", "unknown"},
	})
}

func TestAmbiguousStringHasEveryClass(t *testing.T) {
	config := DefaultConfig()
	config.TrunkPrefixes = []string{"0", "00", "9"}
	checkReadings(t, config, []readCase{
		{"00760123456", "+760123456", "premium international"},
		{"9760123456", "760123456", "premium"},
		{"912345678", "912345678", "mobile"},
	})
}

func TestEmptyListTurnsPrefixesOff(t *testing.T) {
	config := DefaultConfig()
	config.TrunkPrefixes, config.CarrierPrefixes = []string{}, []string{}
	checkReadings(t, config, []readCase{
		{"0912345678", "0912345678", "unknown"},
		{"1020912345678", "1020912345678", "unknown"},
		{"0112", "0112", "internal"},
	})
}

func siteConfig() Config {
	config := DefaultConfig()
	config.Emergency = []string{"112", "2222"}
	config.Classes = map[string][]string{
		"internal": {"55", "22"},
		"mobile":   {"94"},
		"premium":  {"+351 91", "00449", "1820", "1999"},
		"free":     {"9100", "+800"},
	}
	return config
}

func TestSitePrefixesWin(t *testing.T) {
	checkReadings(t, siteConfig(), []readCase{
		{"5512345", "5512345", "internal"},
		{"221234567", "221234567", "internal"},
		{"0221234567", "221234567", "fixed"},
		{"2222", "2222", "emergency"},
		{"941234567", "941234567", "mobile"},
		{"941", "941", "internal"},
		{"9412345678", "9412345678", "unknown"},
		{"0912345678", "912345678", "premium"},
		{"910012345", "910012345", "free"},
		{"1820", "1820", "premium"},
		{"1999", "1999", "premium"},
		{"+449098790000", "+449098790000", "premium international"},
		{"0080012345678", "+80012345678", "free"},
	})
}

func TestOtherCountries(t *testing.T) {
	checkReadings(t, configFor("GB"), []readCase{
		{"020 7946 0000", "02079460000", "fixed"},
		{"+44 (0)20 7946 0000", "02079460000", "fixed"},
		{"00447400123456", "07400123456", "mobile"},
		{"09098790000", "09098790000", "premium"},
		{"090987900001", "090987900001", "unknown"},
		{"00351912345678", "+351912345678", "international"},
		{"999", "999", "emergency"},
		{"112", "112", "emergency"},
		{"201", "201", "internal"},
	})
	checkReadings(t, configFor("es"), []readCase{
		{"+34 612 345 678", "612345678", "mobile"},
		{"803123456", "803123456", "premium"},
		{"900123456", "900123456", "free"},
		{"0612345678", "0612345678", "unknown"},
	})
	brazil := configFor("BR")
	brazil.CarrierPrefixes = []string{"0XX"}
	checkReadings(t, brazil, []readCase{
		{"+55 11 96123-4567", "11961234567", "mobile"},
		{"0 21 11 96123-4567", "11961234567", "mobile"},
		{"0021351912345678", "+351912345678", "international"},
		{"190", "190", "emergency"},
	})
	checkReadings(t, configFor("US"), []readCase{
		{"1 (201) 555-0123", "2015550123", "fixed mobile"},
		{"1 876 523 0123", "+18765230123", "international"},
		{"011351912345678", "+351912345678", "international"},
		{"911", "911", "emergency"},
	})
}

func TestEveryCountryReadsItsExamples(t *testing.T) {
	for region := range phonenumbers.GetSupportedRegions() {
		config := configFor(region)
		config.Emergency = []string{"112"}
		plan := mustPlan(t, config)
		for kind, want := range map[phonenumbers.PhoneNumberType]Class{phonenumbers.MOBILE: Mobile, phonenumbers.PREMIUM_RATE: Premium} {
			example := phonenumbers.GetExampleNumberForType(region, kind)
			if example == nil || region == "PT" {
				continue
			}
			dialled := phonenumbers.Format(example, phonenumbers.E164)
			if got := plan.Read(dialled).Classes; !got.Has(want) {
				t.Errorf("%s: %s is %s, want %s", region, dialled, got, want)
			}
		}
	}
}

func TestOutsideAndEmergency(t *testing.T) {
	plan := mustPlan(t, DefaultConfig())
	for dialled, want := range map[string][2]bool{
		"201": {false, false}, "*97": {false, false}, "0118": {true, false}, "123456": {true, false}, "112": {true, true},
	} {
		r := plan.Read(dialled)
		if got := [2]bool{r.Outside(), r.Emergency()}; got != want {
			t.Errorf("%s: outside and emergency are %v, want %v", dialled, got, want)
		}
	}
}

func TestPrefixes(t *testing.T) {
	plans := map[string]*Plan{}
	for _, country := range []string{"PT", "GB", "US"} {
		plans[country] = mustPlan(t, configFor(country))
	}
	for _, c := range []struct{ country, written, canonical, matched, unmatched string }{
		{"PT", "+35191", "91", "01020912345678", "961234567"},
		{"PT", "00351 760", "760", "07601234569", "+760123456"},
		{"PT", "0044", "+44", "0035100442079460000", "+33612345678"},
		{"PT", "00044", "+44", "+442079460000", "442"},
		{"PT", "00", "+", "0033612345678", "+351912345678"},
		{"PT", "+351", "+351", "912345678", "201"},
		{"PT", "02", "02", "0201", "0212345678"},
		{"PT", "118", "118", "0118", "218"},
		{"GB", "+4420", "020", "00442079460000", "07400123456"},
		{"US", "+1900", "900", "19002345678", "2015550123"},
		{"US", "+1876", "876", "18765230123", "2015550123"},
	} {
		plan := plans[c.country]
		prefix := plan.CanonicalPrefix(c.written)
		if prefix != c.canonical {
			t.Errorf("%s: CanonicalPrefix(%q) = %q, want %q", c.country, c.written, prefix, c.canonical)
		}
		if !plan.Read(c.matched).HasPrefix(prefix) {
			t.Errorf("%s: %s lacks the prefix %s", c.country, c.matched, prefix)
		}
		if plan.Read(c.unmatched).HasPrefix(prefix) {
			t.Errorf("%s: %s has the prefix %s", c.country, c.unmatched, prefix)
		}
	}
}

func TestClean(t *testing.T) {
	longest := strings.Repeat("9", MaxDigits)
	for _, c := range []struct {
		written, want string
		ok            bool
	}{
		{"+351 (21) 234-56.78", "+351212345678", true},
		{"0201", "0201", true},
		{"+" + longest, "+" + longest, true},
		{longest + "9", longest + "9", false},
		{" - ", "", false},
		{"+", "+", false},
		{"++1", "++1", false},
		{"1+1", "1+1", false},
		{"*97", "*97", false},
		{"٢٠١", "٢٠١", false},
	} {
		if got, ok := Clean(c.written); got != c.want || ok != c.ok {
			t.Errorf("Clean(%q) = %q, %t, want %q, %t", c.written, got, ok, c.want, c.ok)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	plan := mustPlan(b, DefaultConfig())
	for _, dialled := range []string{"202", "912345678", "00351760123456", "00442079460000"} {
		b.Run(dialled, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				plan.Read(dialled)
			}
		})
	}
}
