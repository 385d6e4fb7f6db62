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
	"strconv"
	"strings"
	"sync"
	"testing"

	"telefonista/internal/lab"
)

// Binary builds telefonista once per test run, with the race detector if the
// test has it. It stays in bin/, where the next run may find it up to date.
func Binary() (string, error) { return buildOnce() }

var buildOnce = sync.OnceValues(build)

func checkout() (string, error) {
	gomod, err := exec.Command("go", "env", "GOMOD").Output()
	return filepath.Dir(strings.TrimSpace(string(gomod))), err
}

func raceDetected() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

// BuildApart builds a folder of the checkout as a module of its own outside it,
// from where no internal package can be imported.
func BuildApart(t testing.TB, folder string) (binary string) {
	t.Helper()
	dir := t.TempDir()
	root, err := checkout()
	if err == nil {
		err = os.CopyFS(dir, os.DirFS(filepath.Join(root, folder)))
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, command := range [][]string{
		{"cp", filepath.Join(root, "go.mod"), filepath.Join(root, "go.sum"), "."}, // in place of go mod tidy, which needs the network
		{"go", "mod", "edit", "-module=example.com/office", "-require=telefonista@v0.0.0", "-replace=telefonista=" + root},
		{"go", "build", "-buildvcs=false", "-race=" + strconv.FormatBool(raceDetected()), "-o", "server"},
	} {
		cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", command, err, out)
		}
	}
	return filepath.Join(dir, "server")
}

func build() (string, error) {
	root, err := checkout()
	if err != nil {
		return "", err
	}
	if err := dependOnSources(root); err != nil {
		return "", err
	}

	binary, flags := filepath.Join(root, "bin", "telefonista-test"), []string{"-buildvcs=false"}
	if raceDetected() {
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
	return filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && path != root && entry.IsDir() && (entry.Name()[0] == '.' || slices.Contains([]string{"bin", "dist", "docs"}, entry.Name())) {
			return filepath.SkipDir
		}
		return err
	})
}
