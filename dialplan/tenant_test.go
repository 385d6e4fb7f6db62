package dialplan_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"telefonista/dialplan"
	"telefonista/internal/settings/config"
	"telefonista/internal/settings/printout"
)

func printed(t *testing.T, tenant string) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "telefonista.yaml")
	if err := os.WriteFile(file, []byte("pbx: freeswitch\nfreeswitch: {domain: a.example, tenant: "+tenant+"}"), 0o600); err != nil {
		t.Fatal(err)
	}
	c, err := config.Load(file, nil)
	if err != nil {
		t.Fatal(err)
	}
	contexts, err := dialplan.Render(c, printout.FreeSWITCH)
	if err != nil {
		t.Fatal(err)
	}
	return contexts.Text
}

func TestOnlyATenantHasNamesOfItsOwn(t *testing.T) {
	shared := regexp.MustCompile(`(telefonista-[\w-]+|telefonista_until)(@[\w.]*\w)?`)
	for tenant, suffix := range map[string]string{"yes": "@a.example", "no": ""} {
		text := printed(t, tenant)
		if !strings.Contains(text, `<context name="telefonista-phones`+suffix+`">`) {
			t.Errorf("tenant: %s has no context for the phones", tenant)
		}
		for _, name := range shared.FindAllStringSubmatch(text, -1) {
			if name[2] != suffix {
				t.Errorf("tenant: %s names %s", tenant, name[0])
			}
		}
	}
}
