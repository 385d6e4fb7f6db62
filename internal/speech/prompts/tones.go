package prompts

import (
	"math"
	"slices"
	"time"

	"telefonista/internal/speech/notice"
)

const (
	// toneHertz is the pitch of all of Portugal's tones.
	toneHertz = 425
	// toneLevel is the peak, about 10 dB below the speech's.
	toneLevel = 6500
	// toneRamp is the samples over which a burst fades in and out, so as not to click.
	toneRamp = SampleRate / 250
)

// tone is a burst and a pause, some number of times.
type tone struct {
	on, off time.Duration
	times   int
}

var tones = map[notice.Prompt]tone{
	notice.DialTone:    {on: 10 * time.Second, times: 1},
	notice.Ringback:    {on: time.Second, off: 5 * time.Second, times: 1},
	notice.BusyTone:    {on: 500 * time.Millisecond, off: 500 * time.Millisecond, times: 3},
	notice.WaitingTone: {on: 200 * time.Millisecond, off: 200 * time.Millisecond, times: 2},
}

func (t tone) samples() []int16 {
	cycle, burst := make([]int16, sampleCount(t.on+t.off)), sampleCount(t.on)
	for i := range burst {
		envelope := float64(min(i, burst-1-i, toneRamp)) / toneRamp
		cycle[i] = int16(toneLevel * envelope * math.Sin(2*math.Pi*toneHertz*float64(i)/SampleRate))
	}
	return slices.Repeat(cycle, t.times)
}

func sampleCount(d time.Duration) int { return int(d * SampleRate / time.Second) }
