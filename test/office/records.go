package office

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"
)

// CallRecord is a row of Asterisk's call records. Channels are named without
// their serial numbers, as in PJSIP/201.
type CallRecord struct {
	Account, Source, Destination, Context, CallerID string
	Channel, DestinationChannel                     string
	Application, Data                               string
	Disposition, UserField                          string
	// Answer is zero for a call that was not answered. Both are whole seconds.
	Answer, End time.Time
}

// Answered tells whether the row can be charged for.
func (r CallRecord) Answered() bool { return r.Disposition == "ANSWERED" }

// String leaves the times out.
func (r CallRecord) String() string {
	return fmt.Sprintf("account=%s src=%s dst=%s@%s clid=%s %s>%s %s(%s) %s userfield=%q", r.Account, r.Source, r.Destination, r.Context,
		r.CallerID, r.Channel, r.DestinationChannel, r.Application, r.Data, r.Disposition, r.UserField)
}

// incidental matches ports, channels' serial numbers and channels' ids.
var incidental = regexp.MustCompile(`(127\.0\.0\.1):\d+|-[0-9a-f]{8}\b|-?\d{10}\.\d+`)

func withoutIncidentals(text string) string { return incidental.ReplaceAllString(text, "$1") }

// newRecords returns the rows up to the marker's.
func (o *Office) newRecords() []CallRecord {
	o.t.Helper()
	var records []CallRecord
	o.Await("the call records are written", func() bool {
		records = readRecords(filepath.Join(o.lab.Dir(), "asterisk", "cdr-csv", "Master.csv"))
		return len(records) > o.collected.rows && slices.ContainsFunc(records[o.collected.rows:], isMarker)
	})
	records, o.collected.rows = records[o.collected.rows:], len(records)
	return slices.DeleteFunc(records, isMarker)
}

func isMarker(r CallRecord) bool { return r.Context == marker }

// readRecords returns none while the file is missing or its last row is incomplete.
func readRecords(file string) []CallRecord {
	text, _ := os.ReadFile(file)
	rows, _ := csv.NewReader(bytes.NewReader(text)).ReadAll()
	var records []CallRecord
	for _, row := range rows {
		for i := range row {
			row[i] = withoutIncidentals(row[i])
		}
		answer, _ := time.Parse(time.DateTime, row[10])
		end, _ := time.Parse(time.DateTime, row[11])
		records = append(records, CallRecord{
			Account: row[0], Source: row[1], Destination: row[2], Context: row[3], CallerID: row[4], Channel: row[5], DestinationChannel: row[6],
			Application: row[7], Data: row[8], Answer: answer, End: end, Disposition: row[14], UserField: row[16],
		})
	}
	return records
}
