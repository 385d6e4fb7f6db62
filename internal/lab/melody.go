package lab

import (
	"encoding/binary"
	"math"
)

const sampleRate = 8000

// melody returns the music on hold as a WAV file. Its notes are pure, and lie
// below DTMF and the softphones' voices and to either side of 425 and 440 Hz.
func melody() []byte {
	const (
		c, d, e, g, highC = 262, 294, 330, 196, 523
		noteSamples       = sampleRate * 2 / 5
		level             = 2500
	)
	var samples []byte
	for _, hertz := range []float64{c, e, highC, e, d, g, d, e, c, g, c, e, highC, e, d, c} {
		for i := range noteSamples {
			swell := math.Sqrt(math.Sin(math.Pi * float64(i) / noteSamples))
			sample := level * swell * math.Sin(2*math.Pi*hertz*float64(i)/sampleRate)
			samples = binary.LittleEndian.AppendUint16(samples, uint16(int16(sample)))
		}
	}
	return WAV(samples)
}

// WAV wraps 16-bit mono samples.
func WAV(samples []byte) []byte {
	const (
		formatSize, linearPCM, mono, bytesPerSample = 16, 1, 1, 2
		restOfHeader                                = 36
	)
	le, size := binary.LittleEndian, uint32(len(samples))
	b := le.AppendUint32([]byte("RIFF"), restOfHeader+size)
	b = le.AppendUint32(append(b, "WAVEfmt "...), formatSize)
	b = le.AppendUint16(le.AppendUint16(b, linearPCM), mono)
	b = le.AppendUint32(le.AppendUint32(b, sampleRate), sampleRate*bytesPerSample)
	b = le.AppendUint16(le.AppendUint16(b, bytesPerSample), 8*bytesPerSample)
	b = le.AppendUint32(append(b, "data"...), size)
	return append(b, samples...)
}
