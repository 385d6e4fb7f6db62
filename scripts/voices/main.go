// Voices synthesises the recordings that the binary embeds. It needs espeak-ng
// and sox, and the same versions of them always give the same bytes.
//
//	go run ./scripts/voices            rewrite the recordings
//	go run ./scripts/voices -phonemes  print how each would be pronounced
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	_ "telefonista/features" // the services' files have most of the script
	"telefonista/internal/speech/notice"
)

// voices is espeak-ng's name for each language.
var voices = map[notice.Language]string{notice.Portuguese: "pt", notice.English: "en-gb"}

// wordsPerMinute is below espeak-ng's 175, which is hard to follow on a telephone.
const wordsPerMinute = "150"

// mastering is the sox command that turns speech into telephone audio.
var mastering = strings.Join([]string{
	"-R -D --ignore-length -t wav - -t al -c 1 -r 8000 -", // repeatable, with no dither
	"gain -6 highpass 120 rate -v 8000",                   // headroom first, or the filters clip
	"silence 1 0.005 0.1% reverse silence 1 0.005 0.1% reverse",
	"gain -n -4",
	"pad 0.04 0.08", // so that prompts played in a row do not run together
}, " ")

func main() {
	dir := flag.String("dir", "internal/speech/prompts/voices", "where the recordings go")
	phonemes := flag.Bool("phonemes", false, "print the pronunciations and write nothing")
	flag.Parse()
	log.SetFlags(0)

	for _, language := range notice.Languages() {
		var err error
		if *phonemes {
			err = transcribe(language)
		} else {
			err = record(language, filepath.Join(*dir, string(language)))
		}
		if err != nil {
			log.Fatal(err)
		}
	}
}

func transcribe(language notice.Language) error {
	for _, prompt := range spoken() {
		ipa, err := espeak(language, prompt, "-q", "--ipa")
		if err != nil {
			return err
		}
		fmt.Printf("%s/%s\t%s\t%s\n", language, prompt, prompt.Words(language), strings.Join(strings.Fields(string(ipa)), " "))
	}
	return nil
}

// record replaces the recordings in dir, once it has all the new ones.
func record(language notice.Language, dir string) error {
	files := map[string][]byte{}
	for _, prompt := range spoken() {
		speech, err := espeak(language, prompt, "--stdout")
		if err != nil {
			return err
		}
		if files[filepath.Join(dir, string(prompt)+".alaw")], err = run(speech, "sox", strings.Fields(mastering)...); err != nil {
			return err
		}
	}
	old, err := filepath.Glob(filepath.Join(dir, "*.alaw"))
	err = errors.Join(err, os.MkdirAll(dir, 0o755))
	for _, path := range old {
		err = errors.Join(err, os.Remove(path))
	}
	for path, audio := range files {
		err = errors.Join(err, os.WriteFile(path, audio, 0o644))
	}
	return err
}

func spoken() (prompts []notice.Prompt) {
	for _, prompt := range notice.Prompts() {
		if !prompt.IsTone() {
			prompts = append(prompts, prompt)
		}
	}
	return prompts
}

func espeak(language notice.Language, prompt notice.Prompt, flags ...string) ([]byte, error) {
	text := respell(language, prompt.Words(language))
	return run(nil, "espeak-ng", append(flags, "-v", voices[language], "-s", wordsPerMinute, text)...)
}

// run fails on a warning too, which is how sox reports clipping.
func run(input []byte, name string, args ...string) ([]byte, error) {
	var warnings bytes.Buffer
	cmd := exec.Command(name, args...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &warnings
	output, err := cmd.Output()
	if warnings.Len() > 0 {
		err = errors.Join(err, errors.New(warnings.String()))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", cmd, err)
	}
	return output, nil
}
