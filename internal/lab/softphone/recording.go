package softphone

import (
	"slices"
	"time"

	"github.com/zaf/g711"
)

const (
	// sustainFrames is how long a pitch must last to count: longer than speech stays on one.
	sustainFrames = 5
	// noiseFloor is the peak below which a frame is silence.
	noiseFloor = 200
)

type frame struct {
	at   time.Time
	alaw []byte
}

// Recording is audio that a call received. Nothing is analysed until asked for.
type Recording struct{ frames []frame }

// Audio returns what the call has received from a moment on, as far as that
// lies within its last two minutes of sound.
func (c *Call) Audio(since time.Time) Recording {
	m := c.media
	m.mu.Lock()
	defer m.mu.Unlock()
	first, _ := slices.BinarySearchFunc(m.frames, since, func(f frame, t time.Time) int { return f.at.Compare(t) })
	return Recording{m.frames[first:]} // Frames are only ever appended.
}

// RecordingOf returns audio that was recorded elsewhere, given as 16-bit little-endian samples at 8 kHz.
func RecordingOf(linear []byte) Recording {
	var r Recording
	for alaw := range slices.Chunk(g711.EncodeAlaw(linear), frameSamples) {
		r.frames = append(r.frames, frame{time.Time{}.Add(time.Duration(len(r.frames)) * frameTime), alaw})
	}
	return r
}

// Span is a stretch of time, from the arrival of one frame to that of another.
type Span struct{ From, To time.Time }

// Spans returns when the pitch was present, whatever else was mixed with it.
func (r Recording) Spans(p Pitch) []Span {
	var spans []Span
	run := 0
	for i, f := range r.frames {
		if p.level(f.alaw) < voiceLevel/2 {
			run = 0
			continue
		}
		switch run++; {
		case run == sustainFrames:
			spans = append(spans, Span{r.frames[i+1-run].at, f.at})
		case run > sustainFrames:
			spans[len(spans)-1].To = f.at
		}
	}
	return spans
}

// Has reports whether the pitch was present at any time.
func (r Recording) Has(p Pitch) bool { return len(r.Spans(p)) > 0 }

// Audible reports whether there is more than a click of sound.
func (r Recording) Audible() bool {
	loud := func(sample byte) bool { return g711.DecodeAlawFrame(sample) > noiseFloor }
	count := 0
	for _, f := range r.frames {
		if slices.ContainsFunc(f.alaw, loud) {
			count++
		}
	}
	return count >= sustainFrames
}

// PCM returns the samples at 8 kHz. Time in which nothing arrived is left out.
func (r Recording) PCM() []int16 {
	pcm := make([]int16, 0, len(r.frames)*frameSamples)
	for _, f := range r.frames {
		for _, sample := range f.alaw {
			pcm = append(pcm, g711.DecodeAlawFrame(sample))
		}
	}
	return pcm
}

// Find returns when the recording first has the whole of an 8 kHz clip.
func (r Recording) Find(clip []int16) (Span, bool) {
	start, end, ok := locate(r.PCM(), clip, frameSamples)
	if !ok {
		return Span{}, false
	}
	return Span{r.arrival(start), r.arrival(end - 1)}, true
}

// HasPlayedOut is Find for audio that has passed a jitter buffer, which drops
// and adds single samples, and never plays what it holds when the call ends.
func (r Recording) HasPlayedOut(clip []int16) bool {
	_, _, found := locate(append(r.PCM(), make([]int16, 5*frameSamples)...), clip, 1)
	return found
}

func (r Recording) arrival(sample int) (at time.Time) {
	for _, f := range r.frames {
		at = f.at
		if sample -= len(f.alaw); sample < 0 {
			break
		}
	}
	return at
}
