// Package prompts holds the audio of every notice, and writes it where a PBX
// can play it.
package prompts

//go:generate go run ../../../scripts/voices -dir voices

import (
	"embed"
	"path"
	"path/filepath"
	"slices"

	"github.com/zaf/g711"

	"telefonista/internal/speech/notice"
)

// SampleRate is the rate of all the audio, in hertz.
const SampleRate = 8000

// voices is raw A-law: half the size of PCM, and all that a call would keep of it.
//
//go:embed voices
var voices embed.FS

// Path returns where Install puts a prompt, less the extension, which is how
// Asterisk wants it.
func Path(dir string, language notice.Language, prompt notice.Prompt) string {
	return filepath.Join(dir, string(language), string(prompt))
}

// Samples returns the built-in audio of the prompts, one after another. A
// prompt that does not exist adds nothing.
func Samples(language notice.Language, prompts ...notice.Prompt) []int16 {
	var samples []int16
	for _, prompt := range prompts {
		if t, isTone := tones[prompt]; isTone {
			samples = append(samples, t.samples()...)
		} else if alaw, err := voices.ReadFile(voicePath(language, prompt)); err == nil {
			samples = slices.Grow(samples, len(alaw))
			for _, frame := range alaw {
				samples = append(samples, g711.DecodeAlawFrame(frame))
			}
		}
	}
	return samples
}

func voicePath(language notice.Language, prompt notice.Prompt) string {
	return path.Join("voices", string(language), string(prompt)+".alaw")
}
