package admin

import (
	"os"
	"regexp"
	"testing"

	"telefonista/internal/telephony"
)

func TestEveryRuleHasATitleInBothLanguages(t *testing.T) {
	source, err := os.ReadFile("../../telephony/trace.go")
	declared := regexp.MustCompile(`\bRule += "(.+)"`).FindAllSubmatch(source, -1)
	if len(declared) == 0 {
		t.Fatalf("no rules (error %v)", err)
	}
	for _, match := range declared {
		if title := ruleTitles[telephony.Rule(match[1])]; portuguese[title] == "" {
			t.Errorf("%s has the title %q, and none in Portuguese", match[1], title)
		}
	}
}
