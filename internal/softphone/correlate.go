package softphone

import "math"

const (
	// likeness is the normalised correlation from which two sounds are the same.
	likeness = 0.9
	// anchorSamples is the length of the piece that is tried at every offset.
	anchorSamples = 80
	smoothing     = 4
	// lateStart is how much of its beginning a clip may lack. A PBX starts to
	// play before its 183 has set the media up, and the first frames go nowhere.
	lateStart = 5 * frameSamples
)

// locate finds the first occurrence of clip in pcm, ignoring the silence around
// the clip. Only where its loudest piece fits is the whole of it compared.
func locate(pcm, clip []int16) (start, end int, ok bool) {
	clip = trimSilence(clip)
	heard, wanted := smooth(append(make([]int16, lateStart), pcm...)), smooth(clip)
	if len(wanted) < anchorSamples {
		return 0, 0, false
	}
	skip := min(lateStart, len(wanted)-anchorSamples)
	at := skip + loudest(wanted[skip:])
	anchor := wanted[at : at+anchorSamples]
	for start := 0; start+len(wanted) <= len(heard); start++ {
		if alike(heard[start+at:], anchor) && alike(heard[start:], wanted) {
			return start - lateStart, start - lateStart + len(clip), true
		}
	}
	return 0, 0, false
}

func trimSilence(clip []int16) []int16 {
	quiet := func(sample int16) bool { return -noiseFloor < sample && sample < noiseFloor }
	for len(clip) > 0 && quiet(clip[0]) {
		clip = clip[1:]
	}
	for len(clip) > 0 && quiet(clip[len(clip)-1]) {
		clip = clip[:len(clip)-1]
	}
	return clip
}

// smooth is a low-pass filter, which takes the phones' voices out of a mix.
func smooth(pcm []int16) []float64 {
	out := make([]float64, max(0, len(pcm)-smoothing+1))
	for i := range out {
		var sum float64
		for _, sample := range pcm[i : i+smoothing] {
			sum += float64(sample)
		}
		out[i] = sum
	}
	return out
}

func loudest(signal []float64) (at int) {
	var most float64
	for i := 0; i+anchorSamples <= len(signal); i += anchorSamples {
		var energy float64
		for _, sample := range signal[i : i+anchorSamples] {
			energy += sample * sample
		}
		if energy > most {
			at, most = i, energy
		}
	}
	return at
}

// alike reports whether heard begins with wanted, at any volume. The race
// detector would make it ten times slower, and both slices are private.
//
//go:norace
func alike(heard, wanted []float64) bool {
	var product, heardEnergy, wantedEnergy float64
	for i, w := range wanted {
		h := heard[i]
		product += h * w
		heardEnergy += h * h
		wantedEnergy += w * w
	}
	return product > likeness*math.Sqrt(heardEnergy*wantedEnergy)
}
