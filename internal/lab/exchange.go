package lab

import (
	"context"
	"errors"
	"os"
	"path/filepath"
)

// exchange is all that differs from one make of PBX to another.
type exchange interface {
	// settings returns the part of the server's configuration that attaches it to this PBX, in YAML.
	settings() string
	// prepare obtains the PBX, writes its configuration and says how to run it.
	prepare(ctx context.Context) (launch, error)
	activity(ctx context.Context) (Activity, error)
}

// Activity is what a PBX has in progress, with each item described for people.
type Activity struct {
	Channels []string
	Bridges  []string
}

// Idle reports whether nothing is in progress.
func (a Activity) Idle() bool { return len(a.Channels) == 0 && len(a.Bridges) == 0 }

// generate adds to a PBX's files the output of telefonista commands.
func (l *Lab) generate(ctx context.Context, files map[string][]byte, commands map[string][]string) error {
	for name, args := range commands {
		text, err := l.Run(ctx, args...)
		if err != nil {
			return err
		}
		files[name] = []byte(text)
	}
	return nil
}

func writeFiles(dir string, files map[string][]byte) error {
	for name, content := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, content, 0o600)); err != nil {
			return err
		}
	}
	return nil
}
