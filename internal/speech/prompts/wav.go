package prompts

import (
	"encoding/binary"
	"errors"
	"fmt"
)

// format is the body of a WAV file's "fmt " chunk.
type format struct {
	Encoding, Channels   uint16
	Rate, BytesPerSecond uint32
	BlockSize, Bits      uint16
}

const encodingPCM = 1

// telephone is the one format that both PBXs play as .wav.
var telephone = format{
	Encoding: encodingPCM, Channels: 1, Rate: SampleRate, BytesPerSecond: 2 * SampleRate, BlockSize: 2, Bits: 16,
}

func (f format) String() string {
	encoding := "PCM"
	if f.Encoding != encodingPCM {
		encoding = fmt.Sprintf("encoding %#x", f.Encoding)
	}
	return fmt.Sprintf("%d-bit %d-channel %d Hz %s", f.Bits, f.Channels, f.Rate, encoding)
}

var le = binary.LittleEndian

const (
	riffHeaderSize  = 12
	chunkHeaderSize = 8
	formatSize      = 16
	wavHeaderSize   = riffHeaderSize + chunkHeaderSize + formatSize + chunkHeaderSize
)

func encodeWAV(samples []int16) []byte {
	size := 2 * len(samples)
	file := make([]byte, 0, wavHeaderSize+size)
	file = le.AppendUint32(append(file, "RIFF"...), uint32(wavHeaderSize-chunkHeaderSize+size))
	file = le.AppendUint32(append(file, "WAVEfmt "...), formatSize)
	file, _ = binary.Append(file, le, telephone) // a struct of fixed size cannot fail
	file = le.AppendUint32(append(file, "data"...), uint32(size))
	for _, sample := range samples {
		file = le.AppendUint16(file, uint16(sample))
	}
	return file
}

// decodeWAV reads a file in the telephone format, and skips the chunks of
// metadata that audio editors add.
func decodeWAV(file []byte) ([]int16, error) {
	if len(file) < riffHeaderSize || string(file[:4]) != "RIFF" || string(file[8:12]) != "WAVE" {
		return nil, errors.New("not a WAV file")
	}
	var found format
	for rest := file[riffHeaderSize:]; len(rest) >= chunkHeaderSize; {
		id, size, body := string(rest[:4]), uint64(le.Uint32(rest[4:])), rest[chunkHeaderSize:]
		if size > uint64(len(body)) {
			return nil, errors.New("the file is cut short")
		}
		switch id {
		case "fmt ":
			if _, err := binary.Decode(body[:size], le, &found); err != nil {
				return nil, fmt.Errorf("reading the format: %w", err)
			}
		case "data":
			return decodeSamples(found, body[:size])
		}
		rest = body[min(size+size%2, uint64(len(body))):] // chunks are padded to an even size
	}
	return nil, errNoAudio
}

var errNoAudio = errors.New("the file holds no audio")

func decodeSamples(f format, data []byte) ([]int16, error) {
	if f != telephone {
		return nil, fmt.Errorf("the audio is %s, and must be %s", f, telephone)
	}
	samples := make([]int16, len(data)/2)
	if len(samples) == 0 {
		return nil, errNoAudio
	}
	for i := range samples {
		samples[i] = int16(le.Uint16(data[2*i:]))
	}
	return samples, nil
}
