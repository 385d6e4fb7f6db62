package prompts

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"telefonista/internal/speech/notice"
)

// The PBX runs as another user, so the modes are set whatever the umask.
const (
	fileMode      fs.FileMode = 0o644
	directoryMode fs.FileMode = 0o755
	worldReadable fs.FileMode = 0o004
)

// Install writes every prompt as dir/<language>/<id>.wav. A file in the same
// place under overrides replaces the built-in audio; "" means that there are
// none. Files that are already right are not touched, and nothing is written
// if any override is wrong.
func Install(dir, overrides string) error {
	own, err := readOverrides(overrides)
	if err != nil {
		return err
	}
	for _, language := range notice.Languages() {
		if err := makeDirectory(filepath.Join(dir, string(language))); err != nil {
			return err
		}
	}
	for _, r := range recordings() {
		samples, overridden := own[r]
		if !overridden {
			samples = Samples(r.language, r.prompt)
		}
		if len(samples) == 0 {
			samples = make([]int16, SampleRate/5) // an added service's, which the site has yet to record
		}
		if path, content := r.file(dir), encodeWAV(samples); !holds(path, content) {
			if err := writeFile(path, content); err != nil {
				return err
			}
		}
	}
	return nil
}

// Verify reports whether dir holds every prompt in a form that a PBX can play.
func Verify(dir string) error {
	var problems []error
	all := recordings()
	for _, r := range all {
		path := r.file(dir)
		if err := checkPlayable(path); err != nil {
			problems = append(problems, err)
		} else if !isWorldReadable(path) {
			problems = append(problems, fmt.Errorf("%s: other users cannot read it", path))
		}
	}
	if len(problems) > 0 {
		return fmt.Errorf("%d of %d prompts cannot be played; the first: %w", len(problems), len(all), problems[0])
	}
	return nil
}

func holds(path string, content []byte) bool {
	present, err := os.ReadFile(path)
	return err == nil && bytes.Equal(present, content) && isWorldReadable(path)
}

func isWorldReadable(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode()&worldReadable != 0
}

// writeFile renames the new file into place, since a call may be playing the old
// one. It does not sync: the next start repairs whatever a crash leaves.
func writeFile(path string, content []byte) error {
	draft, err := os.CreateTemp(filepath.Dir(path), ".draft-*")
	if err != nil {
		return err
	}
	_, err = draft.Write(content)
	if err = errors.Join(err, draft.Chmod(fileMode), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(draft.Name()))
	}
	return nil
}

// makeDirectory leaves the mode of a directory that exists to its owner.
func makeDirectory(dir string) error {
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := makeDirectory(filepath.Dir(dir)); err != nil {
		return err
	}
	if err := os.MkdirAll(dir, directoryMode); err != nil {
		return err
	}
	return os.Chmod(dir, directoryMode)
}

func checkPlayable(path string) error {
	file, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if found, err := parseWAV(file); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	} else if found.format != telephone {
		return fmt.Errorf("%s: the audio is %s, and must be %s", path, found.format, telephone)
	}
	return nil
}
