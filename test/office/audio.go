package office

import (
	"fmt"
	"slices"
	"time"

	"telefonista/internal/lab/softphone"
)

// Hears expects the voices of all these phones, from now on. It says nothing of others.
func (c *Call) Hears(phones ...string) *Call {
	c.office.t.Helper()
	pitches := c.office.pitches(phones)
	return c.listen(fmt.Sprintf("hear %q", phones), time.Now(), func(r softphone.Recording) bool {
		return !slices.ContainsFunc(pitches, func(p softphone.Pitch) bool { return !r.Has(p) })
	})
}

// HearsTone expects a tone from now on: 425 Hz for ringback and call waiting,
// 440 Hz for the PBX's own *97.
func (c *Call) HearsTone(hertz softphone.Pitch) *Call {
	c.office.t.Helper()
	return c.listen(fmt.Sprintf("hear %d Hz", hertz), time.Now(), func(r softphone.Recording) bool { return r.Has(hertz) })
}

// HearsMusic expects a note of the lab's music on hold, from now on.
func (c *Call) HearsMusic() *Call {
	c.office.t.Helper()
	return c.listen("hear the music on hold", time.Now(), func(r softphone.Recording) bool {
		return slices.ContainsFunc([]softphone.Pitch{262, 330, 523}, r.Has)
	})
}

// HearsSound expects anything but silence, from now on.
func (c *Call) HearsSound() *Call {
	c.office.t.Helper()
	return c.listen("hear a sound", time.Now(), softphone.Recording.Audible)
}

// Says expects each announcement, given as 8 kHz samples, whole and in order,
// later than the one that Says last found.
func (c *Call) Says(announcements ...[]int16) *Call {
	c.office.t.Helper()
	for i, clip := range announcements {
		c.listen(fmt.Sprintf("play announcement %d of %d", i+1, len(announcements)), c.said, func(r softphone.Recording) bool {
			span, ok := r.Find(clip)
			if ok {
				c.said = span.To
			}
			return ok
		})
	}
	return c
}

// DoesNotHear expects half a second, starting now or once the audio has moved,
// without the voice of any of these phones.
func (c *Call) DoesNotHear(phones ...string) *Call {
	c.office.t.Helper()
	pitches := c.office.pitches(phones)
	time.Sleep(quietSpell)
	if !eventually(func() bool { return !slices.ContainsFunc(pitches, c.Audio(time.Now().Add(-quietSpell)).Has) }) {
		c.office.t.Fatalf("%s should not hear %q, but hears %q", c.name, phones, c.voices(time.Now().Add(-quietSpell)))
	}
	return c
}

// NeverHeard expects that none of these phones has been heard at any time so far.
func (c *Call) NeverHeard(phones ...string) *Call {
	c.office.t.Helper()
	if slices.ContainsFunc(c.office.pitches(phones), c.Audio(time.Time{}).Has) {
		c.office.t.Fatalf("%s should never have heard %q, but has heard %q", c.name, phones, c.voices(time.Time{}))
	}
	return c
}

// listen waits for the audio since a moment to meet a condition, but not long
// beyond the end of the call.
func (c *Call) listen(what string, since time.Time, met func(softphone.Recording) bool) *Call {
	c.office.t.Helper()
	ok, lastUp := false, time.Now()
	eventually(func() bool {
		if !ended(c.Record()) {
			lastUp = time.Now()
		}
		over := time.Since(lastUp) > quietSpell
		ok = met(c.Audio(since))
		return ok || over
	})
	if !ok {
		audio := c.Audio(since)
		c.fail(fmt.Sprintf("%s\nit got %d samples (audible: %t) with the voices %q", what, len(audio.PCM()), audio.Audible(), c.voices(since)))
	}
	return c
}

// voices names the phones heard since a moment.
func (c *Call) voices(since time.Time) []string { return c.office.voicesIn(c.Audio(since)) }

func (o *Office) voicesIn(audio softphone.Recording) []string {
	var names []string
	for _, p := range o.phones {
		if audio.Has(p.pitch) {
			names = append(names, p.name)
		}
	}
	return names
}

func (o *Office) pitches(phones []string) []softphone.Pitch {
	o.t.Helper()
	var pitches []softphone.Pitch
	for _, name := range phones {
		pitches = append(pitches, o.Phone(name).pitch)
	}
	return pitches
}
