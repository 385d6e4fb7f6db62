package keypad_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"telefonista/internal/telephony/mmi"
)

func TestStarSpelling(t *testing.T) {
	for _, requireHash := range []bool{false, true} {
		standard, stars := table(t, mmi.Config{RequireHash: requireHash}), table(t, mmi.Config{RequireHash: requireHash, StarSpelling: true})
		for dialled, means := range map[string]string{
			"**21#": "*#21#", "**21**": "*#21#", "***21**": "#21#", "*21*203**": "*21*203#", "*61*203**3**": "*61*203**3#", "**26**202**": "*#26**202#",
			"*27**202": "*27#202", "***31**912345678#": "#31#912345678", "*01*02*0**202": "*01*02*0#202", "*33*1234***19*5**": "*33*1234#*19*5#",
			"*27*****31**202": "*27##31#202", "*27#***31**202": "*27##31#202",
			// What was dialled before means the same.
			"*#21#": "*#21#", "*61*203**3#": "*61*203**3#", "*27#202": "*27#202", "**201": "**201", "****21": "****21", "*97": "*97", "202": "202", "": "",
		} {
			got, err := stars.Parse(dialled)
			want, wantErr := standard.Parse(means)
			if diff := cmp.Diff(want, got); err != nil || wantErr != nil || diff != "" {
				t.Errorf("%q (require_hash %t): errors %v and %v, diff:\n%s", dialled, requireHash, err, wantErr, diff)
			}
		}
		if in, _ := stars.Parse("**21"); (in.Code == nil) != requireHash || requireHash && in.Rest != "**21" {
			t.Errorf("**21 (require_hash %t) is %+v", requireHash, in)
		}
		if in, _ := standard.Parse("**21"); in.Rest != "**21" {
			t.Errorf("without the setting, **21 is %+v", in)
		}
	}
}

func TestCodesAreFormattedAsTheyAreDialled(t *testing.T) {
	for _, config := range []struct {
		mmi.Config
		want string
	}{
		{mmi.Config{}, "*#21# #31#"},
		{mmi.Config{StarSpelling: true}, "**21# ***31**"},
		{mmi.Config{StarSpelling: true, RequireHash: true}, "**21** ***31**"},
	} {
		codes := table(t, config.Config)
		if got := codes.FormatToDial(*code("cfu", mmi.Interrogate)) + " " + codes.FormatToDial(*code(mmi.Withhold, mmi.Deactivate)); got != config.want {
			t.Errorf("got %q, want %q", got, config.want)
		}
	}
}
