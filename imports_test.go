package telefonista_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// dependencies returns the module's packages that one imports, directly or not.
func dependencies(t *testing.T, dir string) (dirs []string) {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "./"+dir).CombinedOutput()
	if err != nil {
		t.Fatalf("go list %s: %v: %s", dir, err, out)
	}
	for path := range strings.FieldsSeq(string(out)) {
		if dependency, ours := strings.CutPrefix(path, "telefonista/"); ours {
			dirs = append(dirs, dependency)
		}
	}
	if !slices.Contains(dirs, dir) {
		t.Fatalf("go list does not name %s itself: %s", dir, out)
	}
	return dirs
}

func isWithin(dir, tree string) bool { return strings.HasPrefix(dir+"/", tree+"/") }

func TestImportRules(t *testing.T) {
	testRig := []string{"internal/lab", "test"}
	outerLayers := append([]string{"ari", "esl", "agi", "dialplan", "redisstate", "internal/web"}, testRig...)
	everything := []string{"internal", "keypad", "features"}
	for dir, forbidden := range map[string][]string{
		"internal/server":          testRig,
		"internal/web/admin":       testRig,
		"internal/settings":        outerLayers,
		"internal/settings/config": outerLayers,
		"internal/calls/asterisk":  outerLayers,
		"agi":                      outerLayers,
		"ari":                      outerLayers,
		"dialplan":                 outerLayers,
		"esl":                      outerLayers,
		"redisstate":               outerLayers,
		"agi/internal/fastagi":     everything,
		"ari/internal/ami":         everything,
		"ari/internal/rest":        everything,
	} {
		for _, dependency := range dependencies(t, dir) {
			if !isWithin(dependency, dir) && slices.ContainsFunc(forbidden, func(tree string) bool { return isWithin(dependency, tree) }) {
				t.Errorf("%s depends on %s", dir, dependency)
			}
		}
	}
}
