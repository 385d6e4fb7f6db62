package office

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"telefonista/internal/settings/config"
)

// marker is an account whose call shows that Asterisk has written the records
// of all earlier calls, since it writes them in order.
const marker = "marker"

// KeepingEvidence lets a test on Asterisk use [Office.Evidence] and [Office.Step].
func KeepingEvidence() Option { return func(p *plan) { p.evidence = true } }

func (p *plan) addMarker() {
	Extensions(marker)(p)
	Endpoint(marker, "context = "+marker)(p)
	Dialplan("["+marker+"]", "exten => 0,1,Answer(,i)", " same => n,Hangup()")(p)
}

// Evidence is what calls leave behind, without what differs each time they are made.
type Evidence struct {
	Dialogs    []Dialog
	Records    []CallRecord
	Recordings []RecordedCall
}

// collected is how far Evidence has come.
type collected struct {
	until      time.Time
	rows       int
	recordings map[string]bool
}

// Evidence expects that all calls come to their end, and returns what they
// have left since it was last asked.
func (o *Office) Evidence() Evidence {
	o.t.Helper()
	o.Idle()
	var e Evidence
	if PBX() == config.FreeSWITCH {
		e.Records, e.Recordings = o.newFreeSWITCHRecords(), o.newFreeSWITCHRecordings()
	} else {
		o.Phone(marker).Dial("0").IsAnswered().Ends()
		e.Records, e.Recordings = o.newRecords(), o.newRecordings()
	}
	e.Dialogs, o.collected.until = o.dialogs(o.collected.until), time.Now()
	return e
}

func (e Evidence) String() string {
	return fmt.Sprintf("%s%s%s", Lines(e.Dialogs), Lines(e.Records), Lines(e.Recordings))
}

// Parts spells the evidence under headings: each phone's SIP, the records and the recordings.
func (e Evidence) Parts() map[string]string {
	parts := map[string]string{"call records": Lines(e.Records), "recordings": Lines(e.Recordings)}
	for _, d := range e.Dialogs {
		parts["SIP at "+d.Phone] += d.String() + "\n"
	}
	return parts
}

// Lines spells one kind of evidence, for comparing and for showing. It sorts,
// since channels that end together write their records in any order.
func Lines[T fmt.Stringer](items []T) string {
	var lines []string
	for _, item := range items {
		lines = append(lines, item.String()+"\n")
	}
	slices.Sort(lines)
	return strings.Join(lines, "")
}
