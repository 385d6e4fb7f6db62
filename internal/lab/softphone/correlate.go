package softphone

import (
	"math"
	"slices"
)

const (
	// likeness is the normalised correlation from which two sounds are the same.
	likeness = 0.9
	// anchorSamples is the length of the piece that is tried at every offset.
	anchorSamples = 80
	smoothing     = 4
	// lateStart is how much of its beginning a clip may lack. A PBX starts to
	// play before its 183 has set the media up, and the first frames go nowhere.
	lateStart = 5 * frameSamples
	// A busy PBX that mixes a clip into a call drops or inserts whole frames. So
	// the clip is compared in pieces, which may have slipped by up to maxSlip.
	pieceSamples = 2 * frameSamples
	maxSlip      = 10 * frameSamples
	// mayLack is the part of a clip's energy that may be in pieces that fit nowhere.
	mayLack = 0.15
)

// locate finds the first occurrence of clip in pcm, ignoring the silence around
// the clip. Only where its loudest piece fits is the whole of it compared.
// Its pieces may have slipped by multiples of step.
func locate(pcm, clip []int16, step int) (start, end int, ok bool) {
	clip = trimSilence(clip)
	heard, wanted := smooth(append(make([]int16, lateStart), pcm...)), smooth(clip)
	if len(wanted) < anchorSamples {
		return 0, 0, false
	}
	skip := min(lateStart, len(wanted)-anchorSamples)
	at := skip + loudest(wanted[skip:])
	anchor := wanted[at : at+anchorSamples]
	for start := 0; start+len(wanted) <= len(heard); start++ {
		if alike(heard[start+at:], anchor) && fits(heard, start, wanted, step) {
			return start - lateStart, start - lateStart + len(clip), true
		}
	}
	return 0, 0, false
}

// fits reports whether heard has wanted from about start on.
func fits(heard []float64, start int, wanted []float64, step int) bool {
	allowance := mayLack * energy(wanted)
	for piece := range slices.Chunk(wanted, pieceSamples) {
		found := false
		for at := start - maxSlip; !found && at <= start+maxSlip; at += step {
			found = at >= 0 && at+len(piece) <= len(heard) && alike(heard[at:], piece)
		}
		if start += len(piece); !found {
			if allowance -= energy(piece); allowance < 0 {
				return false
			}
		}
	}
	return true
}

//go:norace
func energy(signal []float64) (sum float64) {
	for _, sample := range signal {
		sum += sample * sample
	}
	return sum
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
		if e := energy(signal[i : i+anchorSamples]); e > most {
			at, most = i, e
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
