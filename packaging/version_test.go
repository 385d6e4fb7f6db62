package packaging

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestVersionsRise(t *testing.T) {
	if _, err := exec.LookPath("dpkg"); err != nil {
		t.Skip(err)
	}
	script, err := filepath.Abs("version")
	if err != nil {
		t.Fatal(err)
	}
	repository := t.TempDir()
	run := func(command ...string) string {
		t.Helper()
		cmd := exec.Command(command[0], command[1:]...)
		cmd.Dir, cmd.Env = repository, []string{"PATH=" + os.Getenv("PATH")}
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%q: %v\n%s", command, err, out)
		}
		return strings.TrimSpace(string(out))
	}
	last := "0~gitfffffff"
	rises := func() {
		t.Helper()
		version := run(script)
		run("dpkg", "--validate-version", version)
		run("dpkg", "--compare-versions", version, "gt", last)
		last = version
	}
	commit := func() {
		t.Helper()
		run("git", "-c", "user.name=Test", "-c", "user.email=test@localhost", "commit", "--allow-empty", "-m", "After "+last)
		rises()
	}
	run("git", "init")
	for range 11 {
		commit()
	}
	for _, tag := range []string{"v0.1.0", "v1.0.0-rc1", "v1.0.0"} {
		commit()
		run("git", "tag", tag)
		rises()
	}
}
