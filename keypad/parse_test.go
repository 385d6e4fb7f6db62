package keypad_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"telefonista/features"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
	"telefonista/keypad"
)

// newTable has the codes of our services.
func newTable(codes mmi.Config) (*keypad.Table, error) {
	config := telephony.DefaultConfig()
	config.Keypad = codes
	site, err := features.NewSite(config)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	return site.Codes, nil
}

func table(t testing.TB, config mmi.Config) *keypad.Table {
	t.Helper()
	table, err := newTable(config)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func code(function mmi.Function, action mmi.Action, fields ...string) *mmi.Code {
	return &mmi.Code{Function: function, Action: action, Fields: fields}
}

func TestParse(t *testing.T) {
	forward := mmi.Input{Code: code("cfu", mmi.Activate, "203")}
	for dialled, want := range map[string]mmi.Input{
		"*21*203#":           forward,
		"*21*203%23":         forward,
		"*21*203":            forward,
		"*21*+351912345678#": {Code: code("cfu", mmi.Activate, "+351912345678")},
		"#21#":               {Code: code("cfu", mmi.Deactivate)},
		"%2321%23":           {Code: code("cfu", mmi.Deactivate)},
		"*#21":               {Code: code("cfu", mmi.Interrogate)},
		"*61*203**3#":        {Code: code("cfnr", mmi.Activate, "203", "", "3")},
		"*31*1*2#":           {Code: code(mmi.ConferenceSplit, mmi.Activate, "1", "2")},
		"*27#":               {Code: code(mmi.OverrideDND, mmi.Activate)},
		"202":                {Rest: "202"},
		"202#":               {Rest: "202"},
		"*97":                {Rest: "*97"},
		"*210":               {Rest: "*210"},
		"#31#202":            {Prefixes: []mmi.Code{*code(mmi.Withhold, mmi.Deactivate)}, Rest: "202"},
		"#31#*19*5#":         {Prefixes: []mmi.Code{*code(mmi.Withhold, mmi.Deactivate)}, Code: code(mmi.Abbreviated, mmi.Activate, "5")},
		"*01*02*0#*27#*33*1234#202": {
			Prefixes: []mmi.Code{*code("cug", mmi.Activate, "02", "0"), *code(mmi.OverrideDND, mmi.Activate), *code(mmi.OverrideBarring, mmi.Activate, "1234")},
			Rest:     "202",
		},
	} {
		got, err := table(t, mmi.Config{}).Parse(dialled)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("Parse(%q): error %v, diff:\n%s", dialled, err, diff)
		}
	}
}

func TestParseMalformed(t *testing.T) {
	for dialled, want := range map[string]mmi.Function{
		"*99#":           "",
		"#":              "",
		"**#":            "",
		"*21*abc#":       "cfu",
		"*21*+#":         "cfu",
		"*21*1*2*3*4#":   "cfu",
		"*21#203":        "cfu",
		"*21x":           "cfu",
		"*34#":           mmi.BarOutgoing,
		"*#13#":          mmi.Transfer,
		"#31#":           mmi.Withhold,
		"#31##31#202":    mmi.Withhold,
		"#31#*21*203#":   "cfu",
		"*33*1234#*99#":  "",
		"*19*1*202*203#": mmi.Abbreviated,
	} {
		_, err := table(t, mmi.Config{}).Parse(dialled)
		if got, ok := errors.AsType[*mmi.MalformedError](err); !ok || got.Function != want {
			t.Errorf("Parse(%q) = %v, want a malformed %q", dialled, err, want)
		}
	}
}

func TestParseRefusesLongStrings(t *testing.T) {
	if _, err := table(t, mmi.Config{}).Parse(strings.Repeat("1", mmi.MaxLength+1)); !errors.Is(err, mmi.ErrTooLong) {
		t.Errorf("error = %v, want %v", err, mmi.ErrTooLong)
	}
}

func TestRequireHash(t *testing.T) {
	strict := table(t, mmi.Config{RequireHash: true})
	if _, err := strict.Parse("*21*203"); err == nil {
		t.Error("*21*203 was accepted")
	}
	if got, err := strict.Parse("*21"); err != nil || got.Rest != "*21" {
		t.Errorf("*21 = %+v, %v; want it left to the PBX", got, err)
	}
}

func TestMovedCodes(t *testing.T) {
	moved := table(t, mmi.Config{Codes: map[mmi.Function]string{"cfu": "721"}})
	if got, _ := moved.Parse("*721*203#"); got.Code == nil || got.Code.Function != "cfu" {
		t.Errorf("*721*203# = %+v", got)
	}
	if got, _ := moved.Parse("*21"); got.Rest != "*21" {
		t.Errorf("*21 = %+v, want it left to the PBX", got)
	}
	for want, codes := range map[string]map[mmi.Function]string{
		"codes.cfu: 67 is also the code of cfb": {"cfu": "67"},
		`codes.cfu: "2a" is not 2 to 4 digits`:  {"cfu": "2a"},
		"codes.cfx: no such function":           {"cfx": "55"},
	} {
		if _, err := newTable(mmi.Config{Codes: codes}); err == nil || err.Error() != want {
			t.Errorf("error = %v, want %s", err, want)
		}
	}
}

func TestComplete(t *testing.T) {
	for keys, want := range map[string]bool{
		"203": false, "203#": true, "#": false, "*#": false, "#14#": true, "*99#": true, "##": true,
		"#31#": false, "*27##": false, "*27##31#": false, "*27##31#203#": true, "*19*5#": true,
	} {
		if got := table(t, mmi.Config{}).Complete(keys); got != want {
			t.Errorf("Complete(%q) = %t", keys, got)
		}
	}
}

// FuzzParse checks that whatever parses means the same when spelt out again.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"*21*203#", "*61*203**3", "%2331%23*19*5#", "*01*#*27#202", "*97", "#", "*21*\x00#"} {
		f.Add(seed)
	}
	codes := table(f, mmi.Config{})
	f.Fuzz(func(t *testing.T, dialled string) {
		in, err := codes.Parse(dialled)
		if err != nil || in.Code == nil {
			return
		}
		var spelt strings.Builder
		for _, code := range append(in.Prefixes, *in.Code) {
			spelt.WriteString(codes.Format(code))
		}
		if strings.Trim(spelt.String(), "0123456789*#+") != "" {
			t.Fatalf("%q let other characters into %q", dialled, spelt.String())
		}
		again, err := codes.Parse(spelt.String())
		if diff := cmp.Diff(in, again); diff != "" && !errors.Is(err, mmi.ErrTooLong) {
			t.Fatalf("%q spelt %q: error %v, diff:\n%s", dialled, spelt.String(), err, diff)
		}
	})
}
