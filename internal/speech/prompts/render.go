package prompts

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"telefonista/internal/speech/notice"
)

// Speakers has, for each language, the shell command of a speech program. It
// gets the words on standard input, and writes a WAV file to standard output, or
// to the path in $OUT.
type Speakers map[notice.Language]string

// Render has the speakers say every prompt that has words, and saves each under dir
// as a site's own recording. It keeps those that are there, unless told to replace them.
func Render(ctx context.Context, speakers Speakers, dir string, replace bool) (rendered int, err error) {
	for language := range speakers {
		if _, err := notice.ParseLanguage(string(language)); err != nil {
			return 0, err
		} else if err := makeDirectory(filepath.Join(dir, string(language))); err != nil {
			return 0, err
		}
	}
	scratch, err := os.MkdirTemp("", "telefonista-speech")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(scratch)
	for _, r := range recordings() {
		if _, err := os.Stat(r.file(dir)); speakers[r.language] == "" || r.prompt.IsTone() || err == nil && !replace {
			continue
		}
		samples, err := speak(ctx, speakers[r.language], r.prompt.Words(r.language), filepath.Join(scratch, fmt.Sprint(rendered, ".wav")))
		if err == nil {
			err = writeFile(r.file(dir), encodeWAV(samples))
		}
		if err != nil {
			return rendered, fmt.Errorf("%s/%s: %w", r.language, r.prompt, err)
		}
		rendered++
	}
	return rendered, nil
}

func speak(ctx context.Context, command, words, out string) ([]int16, error) {
	var complaints strings.Builder
	cmd := exec.CommandContext(ctx, "sh", "-c", command)
	cmd.Stdin, cmd.Stderr, cmd.Env = strings.NewReader(words+"\n"), &complaints, append(os.Environ(), "OUT="+out)
	wav, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("the speech program failed: %w: %s", err, strings.TrimSpace(complaints.String()))
	}
	if written, err := os.ReadFile(out); err == nil {
		wav = written
	}
	samples, err := decodeWAV(wav)
	if err != nil {
		return nil, fmt.Errorf("the speech program's output: %w", err)
	}
	return trimmed(samples)
}

// trimmed leaves a short pause at each end, as prompts are played in a row.
func trimmed(samples []int16) ([]int16, error) {
	const noiseFloor, pause = fullScale / 200, SampleRate / 20
	first, last := -1, -1
	for i, sample := range samples {
		if sample < -noiseFloor || sample > noiseFloor {
			if last = i; first < 0 {
				first = i
			}
		}
	}
	if first < 0 {
		return nil, errors.New("the speech program said nothing")
	}
	return samples[max(0, first-pause):min(len(samples), last+pause)], nil
}
