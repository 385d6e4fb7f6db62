package office

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"telefonista/internal/lab"
	"telefonista/internal/lab/softphone"
)

const (
	reportedPackets  = 80
	reportedLogLines = 40
)

var (
	tellingLines = regexp.MustCompile(`(?im)^(CSeq|P-Asserted-Identity|Remote-Party-ID|Diversion|Privacy|Reason|Refer-To|a=(send|recv)only|a=inactive|Signal=).*$`)
	routine      = regexp.MustCompile(`CSeq: \d+ (REGISTER|ACK)|^SIP/2.0 (100|401)`)
)

// report tells what happened, for whoever has to find out why a test failed.
func (o *Office) report(since time.Time) string {
	var lines []string
	for _, p := range o.phones {
		for _, packet := range p.device.Trace() {
			if packet.At.After(since) && !routine.MatchString(packet.Text) {
				lines = append(lines, summarise(p.name, packet))
			}
		}
	}
	slices.Sort(lines) // Each begins with its time.

	var b strings.Builder
	fmt.Fprintf(&b, "SIP, at the phones:\n%s\n", strings.Join(lines[max(0, len(lines)-reportedPackets):], "\n"))
	for _, p := range []*lab.Process{o.lab.Server, o.lab.PBX} {
		fmt.Fprintf(&b, "\nThe end of %s:\n%s\n", filepath.Base(p.LogFile()), p.Tail(reportedLogLines))
	}
	return b.String()
}

func summarise(phone string, packet softphone.Packet) string {
	text := strings.ReplaceAll(packet.Text, "\r", "")
	first, _, _ := strings.Cut(text, "\n")
	first = strings.TrimSuffix(strings.TrimPrefix(first, "SIP/2.0 "), " SIP/2.0")
	parts := append([]string{first}, tellingLines.FindAllString(text, -1)...)
	return fmt.Sprintf("%s %5s %s %s", packet.At.Format("15:04:05.000000"), phone, packet.Direction, strings.Join(parts, " | "))
}
