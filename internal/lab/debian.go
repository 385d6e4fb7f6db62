package lab

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const debianKeyring = "/usr/share/keyrings/debian-archive-keyring.gpg"

// program is an executable, installed or merely unpacked.
type program struct {
	// prefix is the usr folder in which its modules and data are found.
	prefix string
	argv   []string
}

func (p program) command(args ...string) []string { return slices.Concat(p.argv, args) }

// obtain finds a program on PATH, or else unpacks the Debian package of the
// same name, in which it is at path, into the user's cache.
func obtain(ctx context.Context, log *slog.Logger, name, path string) (program, error) {
	if installed, err := exec.LookPath(name); err == nil {
		target, err := filepath.EvalSymlinks(installed)
		return program{prefix: filepath.Dir(filepath.Dir(target)), argv: []string{installed}}, err
	}
	root, err := unpacked(ctx, log, name)
	if err != nil {
		return program{}, fmt.Errorf("%s is not on PATH, and fetching Debian's package failed, so please install it: %w", name, err)
	}
	// The package needs a newer libc than the system may have, so it runs on its own.
	loader, err := findOne(root, "usr/lib/*/ld-linux*.so.*")
	if err != nil {
		return program{}, err
	}
	return program{
		prefix: filepath.Join(root, "usr"),
		argv:   []string{loader, "--library-path", filepath.Dir(loader), filepath.Join(root, path)},
	}, nil
}

// findOne returns the first file under root that matches one of the patterns.
func findOne(root string, patterns ...string) (string, error) {
	for _, pattern := range patterns {
		if matches, _ := filepath.Glob(filepath.Join(root, pattern)); len(matches) > 0 {
			return matches[0], nil
		}
	}
	return "", fmt.Errorf("%s has no %s", root, strings.Join(patterns, " or "))
}

// unpacked returns a folder that holds a package and all that it depends on.
// The folder appears whole or not at all.
func unpacked(ctx context.Context, log *slog.Logger, name string) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	root := filepath.Join(cache, "telefonista", name)
	if err := os.MkdirAll(filepath.Dir(root), 0o755); err != nil {
		return "", err
	}
	lock, err := Lock(ctx, root+".lock")
	if err != nil {
		return "", err
	}
	defer lock.Close()
	if _, err := os.Stat(root); err == nil {
		return root, nil
	}

	log.Info("fetching from Debian, this once", "package", name, "into", root)
	work := root + ".partial"
	if err := os.RemoveAll(work); err != nil {
		return "", err
	}
	defer os.RemoveAll(work)
	archives, err := download(ctx, name, work)
	if err != nil {
		return "", err
	}
	tree := filepath.Join(work, "root")
	for _, archive := range archives {
		if _, err := output(exec.CommandContext(ctx, "dpkg-deb", "--extract", archive, tree), "dpkg-deb"); err != nil {
			return "", err
		}
	}
	return root, os.Rename(tree, root)
}

// download fetches a package from sid, the only suite that has Asterisk. apt
// gets a private state in which nothing is installed, so it needs no root,
// changes nothing on the system, and fetches every dependency.
func download(ctx context.Context, name, work string) (archives []string, err error) {
	mirror, err := debianMirror(ctx)
	if err != nil {
		return nil, err
	}
	in := func(name string) string { return filepath.Join(work, name) }
	for _, dir := range []string{"lists/partial", "cache/archives/partial", "empty"} {
		if err := os.MkdirAll(in(dir), 0o755); err != nil {
			return nil, err
		}
	}
	for file, text := range map[string]string{
		"sources.list": fmt.Sprintf("deb [signed-by=%s] %s sid main\n", debianKeyring, mirror),
		"status":       "",
		// The system's hooks would act on the system's own caches.
		"apt.conf": "#clear APT::Update::Pre-Invoke;\n#clear APT::Update::Post-Invoke;\n#clear APT::Update::Post-Invoke-Success;\n",
	} {
		if err := os.WriteFile(in(file), []byte(text), 0o644); err != nil {
			return nil, err
		}
	}
	private := []string{
		"--quiet", "--yes", "--config-file", in("apt.conf"),
		"-o", "Dir::Etc::SourceList=" + in("sources.list"),
		"-o", "Dir::Etc::SourceParts=" + in("empty"),
		"-o", "Dir::Etc::Preferences=" + in("status"),
		"-o", "Dir::Etc::PreferencesParts=" + in("empty"),
		"-o", "Dir::State::Lists=" + in("lists"),
		"-o", "Dir::State::Status=" + in("status"),
		"-o", "Dir::State::Extended_States=" + in("extended_states"),
		"-o", "Dir::Cache=" + in("cache"),
		"-o", "Acquire::Languages=none",
		"-o", "Debug::NoLocking=true",
	}
	for _, args := range [][]string{
		{"update", "--error-on=any"},
		{"install", "--download-only", "--no-install-recommends", name},
	} {
		if _, err := output(exec.CommandContext(ctx, "apt-get", slices.Concat(private, args)...), "apt-get "+args[0]); err != nil {
			return nil, err
		}
	}
	return filepath.Glob(in("cache/archives/*.deb"))
}

// debianMirror returns the mirror of Debian's main archive that this system uses.
func debianMirror(ctx context.Context) (string, error) {
	list := func(args ...string) ([]string, error) {
		args = append([]string{"indextargets", "--format", "$(REPO_URI)", "Created-By: Packages"}, args...)
		mirrors, err := output(exec.CommandContext(ctx, "apt-get", args...), "apt-get indextargets")
		return strings.Fields(mirrors), err
	}
	mirrors, err := list("Origin: Debian", "Label: Debian")
	if err == nil && len(mirrors) == 0 {
		// Before the first "apt-get update" no origin is known, only the addresses.
		mirrors, err = list("--no-release-info", "Component: main")
		mirrors = slices.DeleteFunc(mirrors, func(uri string) bool { return !strings.HasSuffix(uri, "/debian/") })
	}
	if err != nil {
		return "", err
	}
	if len(mirrors) == 0 {
		return "", errors.New("apt knows no Debian mirror")
	}
	return mirrors[0], nil
}
