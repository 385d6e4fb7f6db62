package numbering

import "testing"

func TestDialled(t *testing.T) {
	for user, want := range map[string]string{
		"201":                               "201",
		"(+351)961 230\u00a0045":            "+351961230045",
		"\u202a961\u2011230\u2011045\u202c": "961230045",
		"#31#961.230.045":                   "#31#961230045",
		"201;npdi;rn=+351-21":               "201",
		"1 1 2;phone-context=+351":          "112",
		"961230045,,1234#":                  "961230045",
		"sales.desk":                        "sales.desk",
		"1-800-GO-4":                        "1-800-GO-4",
		"( )":                               "( )",
	} {
		if got := Dialled(user); got != want {
			t.Errorf("%q is %q, want %q", user, got, want)
		}
	}
}
