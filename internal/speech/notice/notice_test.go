package notice

import "testing"

func TestZeroNotice(t *testing.T) {
	if n := (Notice{}); !n.IsZero() || n.String() != "" || n.Speech() != nil {
		t.Errorf("the zero notice shows %q and says %v", n, n.Speech())
	}
}

func TestParseLanguage(t *testing.T) {
	for code, want := range map[string]Language{"pt": Portuguese, "en": English, "fr": "", "": ""} {
		if got, err := ParseLanguage(code); got != want || (err != nil) != (want == "") {
			t.Errorf("ParseLanguage(%q) = %q, %v", code, got, err)
		}
	}
}
