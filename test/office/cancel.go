package office

import (
	"regexp"
	"slices"
	"strings"

	"telefonista/internal/lab/softphone"
)

var completedElsewhere = regexp.MustCompile(`(?m)^Reason:.*SIP ?; ?cause=200`)

// EndsAsAnsweredElsewhere expects the CANCEL by which a phone knows to count no missed call (RFC 3326).
func (c *Call) EndsAsAnsweredElsewhere() *Call {
	c.office.t.Helper()
	callID, _, _ := strings.Cut(c.Ends().line.Replaces(), ";")
	var packets []softphone.Packet
	for _, phone := range c.office.phones {
		packets = append(packets, phone.device.Trace()...)
	}
	if !slices.ContainsFunc(packets, func(p softphone.Packet) bool {
		return strings.HasPrefix(p.Text, "CANCEL ") && strings.Contains(p.Text, callID) && completedElsewhere.MatchString(p.Text)
	}) {
		c.fail("be cancelled with Reason: SIP;cause=200")
	}
	return c
}
