package softphone

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/zaf/g711"
)

// record mixes sound with some voices, as a conference bridge would.
func record(sound []int16, voices ...Pitch) Recording {
	alaw := make([]byte, len(sound))
	for i, sample := range sound {
		for _, voice := range voices {
			sample += g711.DecodeAlawFrame(voice.frame()[i%frameSamples])
		}
		alaw[i] = g711.EncodeAlawFrame(sample)
	}
	var r Recording
	for chunk := range slices.Chunk(alaw, frameSamples) {
		r.frames = append(r.frames, frame{time.Time{}.Add(time.Duration(len(r.frames)) * frameTime), chunk})
	}
	return r
}

// babble is half a second of wandering pitch, different for each seed.
func babble(seed uint64) []int16 {
	random := rand.New(rand.NewPCG(seed, 0))
	clip := make([]int16, sampleRate/2)
	var phase, step float64
	for i := range clip {
		if i%400 == 0 {
			step = Pitch(200 + random.IntN(600)).radiansPerSample()
		}
		phase += step
		clip[i] = int16(6000 * math.Sin(phase))
	}
	return clip
}

func TestVoicesAreToldApartInAConference(t *testing.T) {
	speaking := []Pitch{Voice(0), Voice(1), Voice(3), Voice(6), Voice(7), Voice(20), Voice(Voices - 1)}
	r := record(babble(1)[:10*frameSamples], speaking...)
	for n := range Voices {
		if got, want := r.Has(Voice(n)), slices.Contains(speaking, Voice(n)); got != want {
			t.Errorf("Has(%d Hz) = %t, want %t", Voice(n), got, want)
		}
	}
}

func TestFind(t *testing.T) {
	clip, pause := babble(1), make([]int16, 10*frameSamples+37)
	for name, tc := range map[string]struct {
		heard Recording
		found bool
	}{
		"alone":        {record(slices.Concat(pause, clip)), true},
		"over a voice": {record(slices.Concat(pause, clip), Voice(0)), true},
		"another clip": {record(slices.Concat(pause, babble(2))), false},
		"cut short":    {record(slices.Concat(pause, clip[:len(clip)/2], pause, pause)), false},
		"silence":      {record(slices.Concat(pause, pause, pause)), false},
	} {
		span, found := tc.heard.Find(clip)
		if found != tc.found || found && span.From.Sub(time.Time{}) != 10*frameTime {
			t.Errorf("%s: Find() = %v, %t; want %t, from the tenth frame", name, span, found, tc.found)
		}
	}
}

func TestFindForgivesALateStart(t *testing.T) {
	clip := babble(1)
	if _, found := record(clip[2*frameSamples:]).Find(clip); !found {
		t.Error("a clip without its first two frames was not found")
	}
}

func TestFindForgivesSlippedFrames(t *testing.T) {
	clip, gap := slices.Concat(babble(1), babble(2)), make([]int16, 3*frameSamples)
	heard := slices.Concat(clip[:9*frameSamples], gap, clip[9*frameSamples:30*frameSamples], clip[31*frameSamples:], gap)
	if _, found := record(heard, Voice(0)).Find(clip); !found {
		t.Error("a clip with a gap and without one frame was not found")
	}
}
