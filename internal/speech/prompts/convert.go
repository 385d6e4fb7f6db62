package prompts

import (
	"fmt"
	"math"
	"slices"

	"github.com/zaf/g711"
)

// fullScale is the size of a 16-bit sample's range on each side of zero.
const fullScale = 1 << 15

// The rates that are taken for real, in hertz.
const minRate, maxRate = 4000, 768_000

// sampleReader returns the function that reads one sample as -1 to 1, or nil for a compressed format.
func (f format) sampleReader() func([]byte) float64 {
	switch {
	case f.Encoding == encodingPCM && f.Bits == 8:
		return func(b []byte) float64 { return float64(b[0])/128 - 1 }
	case f.Encoding == encodingPCM && (f.Bits == 16 || f.Bits == 24 || f.Bits == 32):
		return func(b []byte) float64 { return float64(int16(le.Uint16(b[len(b)-2:]))) / fullScale }
	case f.Encoding == encodingFloat && f.Bits == 32:
		return func(b []byte) float64 { return float64(math.Float32frombits(le.Uint32(b))) }
	case f.Encoding == encodingFloat && f.Bits == 64:
		return func(b []byte) float64 { return math.Float64frombits(le.Uint64(b)) }
	case f.Encoding == encodingALaw && f.Bits == 8:
		return func(b []byte) float64 { return float64(g711.DecodeAlawFrame(b[0])) / fullScale }
	case f.Encoding == encodingMuLaw && f.Bits == 8:
		return func(b []byte) float64 { return float64(g711.DecodeUlawFrame(b[0])) / fullScale }
	default:
		return nil
	}
}

// samples mixes the channels down, and brings them to the telephone's rate.
func (a audio) samples() ([]int16, error) {
	read := a.sampleReader()
	if read == nil || a.Channels == 0 || a.Rate < minRate || a.Rate > maxRate {
		return nil, fmt.Errorf("the audio is %s; save it as PCM at %d Hz or more", a.format, minRate)
	}
	size := int(a.Bits / 8)
	frameSize := size * int(a.Channels)
	mono := make([]float64, len(a.data)/frameSize)
	for i := range mono {
		for sample := range slices.Chunk(a.data[i*frameSize:][:frameSize], size) {
			mono[i] += read(sample) / float64(a.Channels)
		}
	}
	if a.Rate != SampleRate {
		mono = resample(mono, float64(a.Rate))
	}
	if len(mono) == 0 {
		return nil, errNoAudio
	}
	samples := make([]int16, len(mono))
	for i, level := range mono {
		samples[i] = int16(min(max(math.Round(level*fullScale), math.MinInt16), math.MaxInt16))
	}
	return samples, nil
}

// resample interpolates with a Hann-windowed sinc, which also removes what
// would fold back into the telephone's band.
func resample(in []float64, rate float64) []float64 {
	const zeroCrossings, passBand = 24, 0.46
	step := rate / SampleRate
	cutoff := 2 * passBand * min(1, 1/step) // as a share of the input's Nyquist frequency
	reach := zeroCrossings / cutoff
	out := make([]float64, int(float64(len(in))/step))
	for i := range out {
		centre := float64(i) * step
		for j := max(0, int(math.Ceil(centre-reach))); j < len(in) && float64(j) <= centre+reach; j++ {
			weight := cutoff
			if x := math.Pi * cutoff * (float64(j) - centre); x != 0 {
				weight *= math.Sin(x) / x * (1 + math.Cos(x/zeroCrossings)) / 2
			}
			out[i] += weight * in[j]
		}
	}
	return out
}
