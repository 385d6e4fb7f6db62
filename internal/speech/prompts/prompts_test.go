package prompts

import (
	"io/fs"
	"math"
	"slices"
	"testing"

	_ "telefonista/features" // the services' files have most of the script
	"telefonista/internal/speech/notice"
)

func peak(samples []int16) (highest float64) {
	for _, sample := range samples {
		highest = max(highest, math.Abs(float64(sample)))
	}
	return highest
}

func TestEveryPromptIsAudibleAndUnclipped(t *testing.T) {
	for _, r := range recordings() {
		samples := Samples(r.language, r.prompt)
		if level := peak(samples); level < 5000 || level > 28000 {
			t.Errorf("%v peaks at %.0f; is it time to run go generate?", r, level)
			continue
		}
		if r.prompt.IsTone() {
			continue
		}
		// Speech runs at some 13 letters a second, so this catches a recording of other words.
		seconds, letters := float64(len(samples))/SampleRate, float64(len([]rune(r.prompt.Words(r.language))))
		if seconds < letters/25 || seconds > 0.7+letters/9 {
			t.Errorf("%v takes %.1f s to say %q", r, seconds, r.prompt.Words(r.language))
		}
		if edge := SampleRate / 4; peak(samples[:min(edge, len(samples))]) < 500 {
			t.Errorf("%v starts with silence", r)
		}
	}
}

func TestNoRecordingIsOrphaned(t *testing.T) {
	files, err := fs.Glob(voices, "voices/*/*")
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range recordings() {
		if !r.prompt.IsTone() {
			files = slices.DeleteFunc(files, func(file string) bool { return file == voicePath(r.language, r.prompt) })
		}
	}
	if len(files) > 0 {
		t.Errorf("no prompt uses %v", files)
	}
}

func TestToneCadences(t *testing.T) {
	const slot = SampleRate / 10
	for prompt, want := range map[notice.Prompt][]int{ // tenths of a second, on and off in turn
		notice.DialTone:    {100},
		notice.Ringback:    {10, 50},
		notice.BusyTone:    {5, 5, 5, 5, 5, 5},
		notice.WaitingTone: {2, 2, 2, 2},
	} {
		got := []int{0}
		for samples := range slices.Chunk(Samples(notice.Portuguese, prompt), slot) {
			if on, wasOn := peak(samples) > 0, len(got)%2 == 1; on != wasOn {
				got = append(got, 0)
			}
			got[len(got)-1]++
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", prompt, got, want)
		}
	}
}

func TestTonePitch(t *testing.T) {
	second, cycles := Samples(notice.English, notice.DialTone)[SampleRate:2*SampleRate+1], 0
	for i := range SampleRate {
		if second[i] < 0 && second[i+1] >= 0 {
			cycles++
		}
	}
	if cycles != 425 {
		t.Errorf("the dial tone is at %d Hz", cycles)
	}
}

func TestSamplesFollowOneAnother(t *testing.T) {
	first, second := Samples(notice.English, "busy"), Samples(notice.English, notice.BusyTone)
	if got := Samples(notice.English, "busy", "no-such-prompt", notice.BusyTone); !slices.Equal(got, append(first, second...)) {
		t.Errorf("got %d samples, want %d and then %d", len(got), len(first), len(second))
	}
}
