package office

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"telefonista/internal/lab"
)

// Binary builds telefonista once per test run, with the race detector if the
// test has it. It stays in bin/, where the next run may find it up to date.
func Binary() (string, error) { return buildOnce() }

var buildOnce = sync.OnceValues(build)

func build() (string, error) {
	gomod, err := exec.Command("go", "env", "GOMOD").Output()
	if err != nil {
		return "", err
	}
	root := filepath.Dir(strings.TrimSpace(string(gomod)))
	if err := dependOnSources(root); err != nil {
		return "", err
	}

	binary, flags := filepath.Join(root, "bin", "telefonista-test"), []string{"-buildvcs=false"}
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		binary, flags = binary+"-race", append(flags, "-race")
	}
	if err := os.MkdirAll(filepath.Dir(binary), 0o755); err != nil {
		return "", err
	}
	// Each package's tests are a process of their own.
	lock, err := lab.Lock(context.Background(), binary+".lock")
	if err != nil {
		return "", err
	}
	defer lock.Close()

	cmd := exec.Command("go", slices.Concat([]string{"build", "-o", binary}, flags, []string{"./cmd/telefonista"})...)
	cmd.Dir = root
	if out, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, out)
	}
	return binary, nil
}

// dependOnSources lists the source folders. "go test" notes what a test reads,
// and so will not reuse a cached pass after the server's code has changed.
func dependOnSources(root string) error {
	for _, dir := range []string{"cmd", "internal"} {
		if err := filepath.WalkDir(filepath.Join(root, dir), func(_ string, _ fs.DirEntry, err error) error { return err }); err != nil {
			return err
		}
	}
	return nil
}
