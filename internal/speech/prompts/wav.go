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

// The encodings of a WAV file. An extensible one names the real one further on.
const (
	encodingPCM        = 1
	encodingFloat      = 3
	encodingALaw       = 6
	encodingMuLaw      = 7
	encodingExtensible = 0xfffe
)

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
	subformatOffset = 24
	// A program that writes to a pipe cannot know the size, and gives one at least as large as this.
	unknownSize   = 0x7fff0000
	wavHeaderSize = riffHeaderSize + chunkHeaderSize + formatSize + chunkHeaderSize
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

// audio is the content of a WAV file.
type audio struct {
	format
	data []byte
}

var errNoAudio = errors.New("the file holds no audio")

// parseWAV skips the chunks of metadata that audio editors add.
func parseWAV(file []byte) (found audio, err error) {
	if len(file) < riffHeaderSize || string(file[:4]) != "RIFF" || string(file[8:12]) != "WAVE" {
		return audio{}, errors.New("not a WAV file")
	}
	for rest := file[riffHeaderSize:]; len(rest) >= chunkHeaderSize; {
		id, size, body := string(rest[:4]), uint64(le.Uint32(rest[4:])), rest[chunkHeaderSize:]
		if id == "data" && size >= unknownSize {
			size = uint64(len(body))
		} else if size > uint64(len(body)) {
			return audio{}, errors.New("the file is cut short")
		}
		switch id {
		case "fmt ":
			if _, err := binary.Decode(body[:size], le, &found.format); err != nil {
				return audio{}, fmt.Errorf("reading the format: %w", err)
			}
			if found.Encoding == encodingExtensible && size >= subformatOffset+2 {
				found.Encoding = le.Uint16(body[subformatOffset:])
			}
		case "data":
			if found.data = body[:size]; size == 0 {
				return audio{}, errNoAudio
			}
			return found, nil
		}
		rest = body[min(size+size%2, uint64(len(body))):] // chunks are padded to an even size
	}
	return audio{}, errNoAudio
}

// decodeWAV reads a file of any rate and channel count into the telephone format.
func decodeWAV(file []byte) ([]int16, error) {
	found, err := parseWAV(file)
	if err != nil {
		return nil, err
	}
	return found.samples()
}
