package prompts

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"telefonista/internal/speech/notice"
)

// recording names one prompt in one language.
type recording struct {
	language notice.Language
	prompt   notice.Prompt
}

func (r recording) file(dir string) string { return Path(dir, r.language, r.prompt) + ".wav" }

func recordings() []recording {
	var all []recording
	for _, language := range notice.Languages() {
		for _, prompt := range notice.Prompts() {
			all = append(all, recording{language, prompt})
		}
	}
	return all
}

// readOverrides loads a site's own recordings. A file that would never be
// played is an error, because its name is most likely a slip.
func readOverrides(dir string) (map[recording][]int16, error) {
	if dir == "" {
		return nil, nil
	}
	folders, err := visibleNames(dir)
	if err != nil {
		return nil, err
	}
	own, known := map[recording][]int16{}, notice.Prompts()
	var problems []error
	for _, folder := range folders {
		language, err := notice.ParseLanguage(folder)
		if err != nil {
			problems = append(problems, fmt.Errorf("%s: %w", filepath.Join(dir, folder), err))
			continue
		}
		names, err := visibleNames(filepath.Join(dir, folder))
		problems = append(problems, err)
		for _, name := range names {
			id, isWAV := strings.CutSuffix(name, ".wav")
			r, path := recording{language, notice.Prompt(id)}, filepath.Join(dir, folder, name)
			if isWAV && slices.Contains(known, r.prompt) {
				own[r], err = readWAV(path)
			} else {
				err = fmt.Errorf("%s: the name is not a prompt's id and .wav (see telefonista prompts list)", path)
			}
			problems = append(problems, err)
		}
	}
	return own, errors.Join(problems...)
}

func visibleNames(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	var names []string
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") {
			names = append(names, entry.Name())
		}
	}
	return names, err
}

func readWAV(path string) ([]int16, error) {
	file, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	samples, err := decodeWAV(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return samples, nil
}
