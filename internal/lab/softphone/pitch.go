package softphone

import (
	"bytes"
	"math"
	"time"

	"github.com/zaf/g711"
)

// Pitch is a frequency in hertz.
type Pitch int

// Voices is how many phones can be told apart by ear.
const Voices = 35

const (
	// Voices are multiples of 50 Hz. A frame then holds whole cycles, so one
	// frame serves for ever and no voice leaks into the measure of another. They
	// lie above DTMF, the call progress tones and most of the energy of speech.
	lowestVoice Pitch = 1700
	voiceStep   Pitch = sampleRate / frameSamples

	// voiceLevel lets ten phones be mixed without clipping.
	voiceLevel = 3000
)

// Voice returns the pitch for the nth phone of an office. They repeat after [Voices].
func Voice(n int) Pitch { return lowestVoice + Pitch(n%Voices)*voiceStep }

func (p Pitch) radiansPerSample() float64 { return 2 * math.Pi * float64(p) / sampleRate }

// frame returns a frame of the pitch in A-law.
func (p Pitch) frame() []byte {
	alaw := make([]byte, frameSamples)
	for i := range alaw {
		alaw[i] = g711.EncodeAlawFrame(int16(voiceLevel * math.Sin(p.radiansPerSample()*float64(i))))
	}
	return alaw
}

// Samples returns the pitch for a time, as 16-bit little-endian samples at 8 kHz.
func (p Pitch) Samples(length time.Duration) []byte {
	return bytes.Repeat(g711.DecodeAlaw(p.frame()), int(length/frameTime))
}

// level returns the amplitude of the pitch in some A-law audio, by Goertzel's algorithm.
func (p Pitch) level(alaw []byte) float64 {
	coefficient := 2 * math.Cos(p.radiansPerSample())
	var s1, s2 float64
	for _, sample := range alaw {
		s1, s2 = float64(g711.DecodeAlawFrame(sample))+coefficient*s1-s2, s1
	}
	return 2 * math.Sqrt(s1*s1+s2*s2-coefficient*s1*s2) / float64(len(alaw))
}
