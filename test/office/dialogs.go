package office

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"telefonista/internal/lab/softphone"
)

// Dialog is the SIP that a phone received under one Call-ID.
type Dialog struct {
	Phone string
	// Messages have a line each: the method or status, the headers that a
	// phone acts on, and where the media is to go.
	Messages []string
}

func (d Dialog) String() string {
	return d.Phone + " <- " + strings.Join(d.Messages, "\n"+strings.Repeat(" ", len(d.Phone))+"    ")
}

// WithoutRepeatedDisplays drops the UPDATEs and re-INVITEs that follow a call's INVITE and only repeat it.
func (d Dialog) WithoutRepeatedDisplays() Dialog {
	if len(d.Messages) == 0 || !strings.HasPrefix(d.Messages[0], "INVITE") {
		return d
	}
	invite, rest := strings.Split(d.Messages[0], separator), d.Messages[1:]
	for len(rest) > 0 {
		fields := strings.Split(rest[0], separator)
		renegotiates := fields[0] == "UPDATE" || strings.HasPrefix(fields[0], "INVITE")
		if !renegotiates || slices.ContainsFunc(fields[1:], func(f string) bool { return !slices.Contains(invite, f) }) {
			break
		}
		rest = rest[1:]
	}
	return Dialog{d.Phone, slices.Concat(d.Messages[:1], rest)}
}

// add leaves a 180 bare once another follows it. The first is that of Dial()'s
// option r, which races with Asterisk's learning whom it is ringing.
func (d *Dialog) add(message string) {
	const ringing = "180 to INVITE"
	if last := len(d.Messages) - 1; last >= 0 && strings.HasPrefix(d.Messages[last], ringing) && strings.HasPrefix(message, ringing) {
		d.Messages[last] = ringing
	}
	d.Messages = append(d.Messages, message)
}

// separator stands between the fields of a message.
const separator = " | "

var (
	callID          = regexp.MustCompile(`(?m)^Call-ID: (\S+)`)
	sequenceMethod  = regexp.MustCompile(`(?m)^CSeq: \d+ (\w+)`)
	audioPort       = regexp.MustCompile(`(?m)^m=audio (\d+)`)
	comparedLines   = regexp.MustCompile(`(?m)^((From|P-Asserted-Identity|Remote-Party-ID|Privacy|Alert-Info|Call-Info|Diversion|History-Info|Reason|Referred-By): .*|a=(sendonly|recvonly|inactive)|m=video|SIP/2.0 \d+)`)
	tag             = regexp.MustCompile(`;tag=[^; ]*`)
	routineMessages = regexp.MustCompile(`^(ACK|SIP/2.0 (100|401))|CSeq: \d+ REGISTER`)
)

// dialogs returns each phone's dialogs since a moment, in the order of their first messages.
func (o *Office) dialogs(since time.Time) []Dialog {
	phonePorts := o.audioPorts(since)
	var dialogs []Dialog
	for _, p := range o.phones {
		if p.name == marker {
			continue
		}
		index, seen := map[string]int{}, map[string]bool{}
		for _, packet := range p.device.Trace() {
			retransmitted := seen[packet.Text]
			seen[packet.Text] = true
			if retransmitted || packet.Direction != softphone.Received || packet.At.Before(since) || routineMessages.MatchString(packet.Text) {
				continue
			}
			id := submatch(callID, packet.Text)
			if _, known := index[id]; !known {
				index[id] = len(dialogs)
				dialogs = append(dialogs, Dialog{Phone: p.name})
			}
			d := &dialogs[index[id]]
			d.add(outline(packet.Text, phonePorts))
		}
	}
	return dialogs
}

// audioPorts returns the phone at each port that the phones have offered since a moment.
func (o *Office) audioPorts(since time.Time) map[string]string {
	phones := map[string]string{}
	for _, p := range o.phones {
		for _, packet := range p.device.Trace() {
			if packet.Direction == softphone.Sent && packet.At.After(since) {
				phones[submatch(audioPort, packet.Text)] = p.name
			}
		}
	}
	return phones
}

func outline(message string, phonePorts map[string]string) string {
	first, rest, _ := strings.Cut(strings.ReplaceAll(message, "\r", ""), "\n")
	what, compared := submatch(sequenceMethod, rest), comparedLines.FindAllString(rest, -1)
	if status, isResponse := strings.CutPrefix(first, "SIP/2.0 "); isResponse {
		what = status[:3] + " to " + what
		// This is the phone's own.
		compared = slices.DeleteFunc(compared, func(line string) bool { return strings.HasPrefix(line, "From:") })
	} else if what == "INVITE" {
		what = strings.TrimSuffix(first, " SIP/2.0")
	}
	slices.Sort(compared)
	if port := submatch(audioPort, rest); port != "" {
		if phone, direct := phonePorts[port]; direct {
			compared = append(compared, "media direct to "+phone)
		} else {
			compared = append(compared, "media by the PBX")
		}
	}
	return withoutIncidentals(tag.ReplaceAllString(strings.Join(append([]string{what}, compared...), separator), ""))
}

func submatch(pattern *regexp.Regexp, text string) string {
	if match := pattern.FindStringSubmatch(text); match != nil {
		return match[1]
	}
	return ""
}
