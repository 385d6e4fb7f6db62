package office

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"

	"telefonista/internal/lab/softphone"
)

// RecordedCall is a file in which Asterisk recorded a call.
type RecordedCall struct {
	// Name lacks the channel's id.
	Name string
	// Voices are the phones that can be heard in it.
	Voices []string
}

func (r RecordedCall) String() string { return fmt.Sprintf("%s has %q", r.Name, r.Voices) }

func (o *Office) newRecordings() []RecordedCall {
	o.t.Helper()
	folder := filepath.Join(o.lab.Dir(), "asterisk", "monitor")
	files, _ := os.ReadDir(folder) // The first recording makes it.
	if o.collected.recordings == nil {
		o.collected.recordings = map[string]bool{}
	}
	var recordings []RecordedCall
	for _, file := range files {
		if o.collected.recordings[file.Name()] {
			continue
		}
		o.collected.recordings[file.Name()] = true
		var samples []byte
		o.Await(file.Name()+" is closed", func() (closed bool) {
			samples, closed = readWAV(filepath.Join(folder, file.Name()))
			return closed
		})
		recordings = append(recordings, RecordedCall{withoutIncidentals(file.Name()), o.voicesIn(softphone.RecordingOf(samples))})
	}
	return recordings
}

// readWAV tells a closed file by its header, which Asterisk completes last.
func readWAV(file string) (samples []byte, closed bool) {
	const headerSize, lengthAt = 44, 40
	wav, _ := os.ReadFile(file)
	if len(wav) < headerSize {
		return nil, false
	}
	samples = wav[headerSize:]
	return samples, int(binary.LittleEndian.Uint32(wav[lengthAt:])) == len(samples)
}
