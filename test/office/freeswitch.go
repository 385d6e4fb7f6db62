package office

import (
	"bytes"
	"encoding/binary"
	"encoding/csv"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"telefonista/internal/lab/softphone"
)

// The columns of mod_cdr_csv's stock template.
const (
	callerNameColumn = iota
	callerNumberColumn
	destinationColumn
	contextColumn
	_
	answerColumn
	_
	_
	_
	causeColumn
	_
	_
	accountColumn
	codecColumn
)

// newFreeSWITCHRecords needs no marker: a channel is listed until its record is written.
func (o *Office) newFreeSWITCHRecords() (records []CallRecord) {
	o.t.Helper()
	text, _ := os.ReadFile(filepath.Join(o.lab.Dir(), "freeswitch", "cdr-csv", "Master.csv")) // The first call makes it.
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		o.t.Fatalf("reading the call records: %v", err)
	}
	for _, row := range rows[o.collected.rows:] {
		record := CallRecord{
			Account: row[accountColumn], Source: row[callerNumberColumn], Destination: row[destinationColumn], Context: row[contextColumn],
			CallerID: row[callerNameColumn], Data: row[codecColumn], Disposition: "NO ANSWER", UserField: row[causeColumn],
		}
		if row[answerColumn] != "" {
			record.Disposition = "ANSWERED"
		}
		records = append(records, record)
	}
	o.collected.rows = len(rows)
	return records
}

// timeOrID matches what differs in the names of two recordings of the same call.
var timeOrID = regexp.MustCompile(`\.\d{4}(-\d\d){5}|_[0-9a-f-]{36}`)

// newFreeSWITCHRecordings finds voice messages too.
func (o *Office) newFreeSWITCHRecordings() (recordings []RecordedCall) {
	if o.collected.recordings == nil {
		o.collected.recordings = map[string]bool{}
	}
	folder := os.DirFS(filepath.Join(o.lab.Dir(), "freeswitch"))
	_ = fs.WalkDir(folder, ".", func(name string, _ fs.DirEntry, _ error) error {
		if strings.HasSuffix(name, ".wav") && timeOrID.MatchString(name) && !o.collected.recordings[name] {
			o.collected.recordings[name] = true
			wav, _ := fs.ReadFile(folder, name) // What cannot be read has no voices.
			recordings = append(recordings, RecordedCall{timeOrID.ReplaceAllString(name, ""), o.voicesIn(softphone.RecordingOf(monoSamples(wav)))})
		}
		return nil
	})
	return recordings
}

// monoSamples mixes the channels of a WAV file.
func monoSamples(wav []byte) (mono []byte) {
	const channelsAt, lengthSize = 22, 4
	_, samples, _ := bytes.Cut(wav, []byte("data"))
	if len(samples) < lengthSize {
		return nil
	}
	channels := int(wav[channelsAt])
	for samples = samples[lengthSize:]; len(samples) >= 2*channels; samples = samples[2*channels:] {
		var sum int16
		for i := range channels {
			sum += int16(binary.LittleEndian.Uint16(samples[2*i:]))
		}
		mono = binary.LittleEndian.AppendUint16(mono, uint16(sum))
	}
	return mono
}
