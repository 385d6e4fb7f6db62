package admin_test

import (
	"net/http"
	"strings"
	"testing"
)

func TestDeletingIsSaidToLiftBarring(t *testing.T) {
	r := open(t)
	for line, want := range map[string]string{
		"GET /api/v1/openapi.json":                   "Deleting a subscriber lifts their barring",
		"GET /subscribers/201/provision?language=en": `data-confirm="Deleting a subscriber lifts their barring`,
		"GET /subscribers/201/provision?language=pt": `data-confirm="Apagar um assinante levanta os seus barramentos`,
	} {
		if !strings.Contains(r.expect(http.StatusOK, line, "").body, want) {
			t.Errorf("%s lacks %s", line, want)
		}
	}
}
