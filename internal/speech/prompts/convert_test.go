package prompts

import (
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/zaf/g711"

	"telefonista/internal/speech/notice"
)

// toneFile is one second of a tone at half scale, on every channel.
func toneFile(f format, hertz float64) []byte {
	var data []byte
	for i := range int(f.Rate) {
		level := math.Sin(2*math.Pi*hertz*float64(i)/float64(f.Rate)) / 2
		for range f.Channels {
			switch {
			case f.Encoding == encodingFloat:
				data = le.AppendUint32(data, math.Float32bits(float32(level)))
			case f.Encoding == encodingMuLaw:
				data = append(data, g711.EncodeUlawFrame(int16(level*fullScale)))
			case f.Bits == 8:
				data = append(data, byte(128+math.Round(level*128)))
			default:
				data = append(data, le.AppendUint32(nil, uint32(int32(level*math.MaxInt32)))[4-f.Bits/8:]...)
			}
		}
	}
	header := encodeWAV(nil)
	_, _ = binary.Encode(header[riffHeaderSize+chunkHeaderSize:], le, f) // it fits
	le.PutUint32(header[wavHeaderSize-4:], uint32(len(data)))
	return append(header, data...)
}

// distance is the root mean square of what differs from a tone, away from the ends.
func distance(samples []int16, hertz float64) float64 {
	const edge = 100
	var sum float64
	for i := edge; i < len(samples)-edge; i++ {
		sum += math.Pow(float64(samples[i])/fullScale-math.Sin(2*math.Pi*hertz*float64(i)/SampleRate)/2, 2)
	}
	return math.Sqrt(sum / float64(len(samples)-2*edge))
}

func TestRecordingsOfAnyRateAndChannels(t *testing.T) {
	for _, f := range []format{
		{Encoding: encodingPCM, Bits: 16, Channels: 2, Rate: 44100},
		{Encoding: encodingPCM, Bits: 24, Channels: 6, Rate: 96000},
		{Encoding: encodingPCM, Bits: 8, Channels: 1, Rate: 6000},
		{Encoding: encodingFloat, Bits: 32, Channels: 1, Rate: 22050},
		{Encoding: encodingMuLaw, Bits: 8, Channels: 1, Rate: 8000},
	} {
		samples, err := decodeWAV(toneFile(f, 1000))
		must(t, err)
		if off := distance(samples, 1000); len(samples) < SampleRate-1 || len(samples) > SampleRate || off > 0.01 {
			t.Errorf("%s: %d samples, %.4f from the tone", f, len(samples), off)
		}
	}
}

func TestHighNotesDoNotFoldIntoTheBand(t *testing.T) {
	samples, err := decodeWAV(toneFile(format{Encoding: encodingPCM, Bits: 16, Channels: 1, Rate: 48000}, 5000))
	must(t, err)
	if level := distance(samples, 0); level > 0.001 {
		t.Errorf("5 kHz is left at a level of %.4f", level)
	}
}

func TestRenderThroughASpeechProgram(t *testing.T) {
	dir, work := t.TempDir(), t.TempDir()
	t.Setenv("WORK", work)
	speech := toneFile(format{Encoding: encodingPCM, Bits: 16, Channels: 1, Rate: SampleRate}, 1000)
	le.PutUint32(speech[wavHeaderSize-4:], math.MaxUint32) // as when it is piped
	write(t, filepath.Join(work, "speech.wav"), append(speech, make([]byte, 2*SampleRate)...))
	write(t, busy.file(dir), encodeWAV([]int16{1, 2, 3}))

	speakers := Speakers{notice.Portuguese: `cat >>"$WORK/said"; cat "$WORK/speech.wav"`, notice.English: `echo done; cp "$WORK/speech.wav" "$OUT"`}
	rendered, err := Render(t.Context(), speakers, dir, false)
	must(t, err)
	spoken := slices.DeleteFunc(notice.Prompts(), notice.Prompt.IsTone)
	if said, _ := os.ReadFile(filepath.Join(work, "said")); rendered != 2*len(spoken)-1 || !strings.Contains(string(said), "reencaminhamento ativo\n") {
		t.Errorf("rendered %d of twice %d prompts, from the words:\n%s", rendered, len(spoken), said)
	}
	own, err := readOverrides(dir)
	must(t, err)
	if length := len(own[recording{notice.English, "accepted"}]); len(own[busy]) != 3 || length < SampleRate || length > SampleRate*11/10 {
		t.Errorf("the site's own recording has %d samples, and a second of speech %d", len(own[busy]), length)
	}

	for command, want := range map[string]string{"echo no such voice >&2; exit 3": "no such voice", "echo hello": "not a WAV file"} {
		if _, err := Render(t.Context(), Speakers{notice.Portuguese: command}, dir, true); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", command, err, want)
		}
	}
}
