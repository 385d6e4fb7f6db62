package admin

import "testing"

func TestAKeysTargetKeepsItsPlus(t *testing.T) {
	for _, query := range []string{"to=+351912345678", "to=%2B351912345678"} {
		if got, err := keyTarget(query); got != "+351912345678" {
			t.Errorf("%s: got %q (error %v)", query, got, err)
		}
	}
}
