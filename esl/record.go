package esl

// FreeSWITCH writes a record for each channel as it ends, with the last number
// that the channel was sent to. A site that logs only A legs gets those of the
// channels that were not second in their last bridge.

// keepingDestination has a channel's record name the number first called. One
// to which we send its party has a record of its own, and must not be billed twice.
func keepingDestination(c *channel) []string {
	called := c.latest.Get("Caller-Destination-Number")
	if c.visit.way == byMove {
		called = c.latest.Get("Caller-RDNIS")
	}
	if madeByUs(c.id) || !isWord(called) {
		return nil
	}
	return []string{"destination_number=" + called}
}

// role is a channel's place in a room.
type role uint8

const (
	leading role = iota
	following
	inConference
)

// keepingOneRecord keeps a callee whom the site's dialplan rang from becoming a
// second A leg. A trunk that leads a bridge may: its caller's record has ended.
func keepingOneRecord(c *channel, part role) []string {
	switch {
	case c.latest.Inbound() || madeByUs(c.id):
		return nil
	case part == inConference || part == leading && c.phone != "":
		return []string{"process_cdr=false"}
	default:
		return []string{"process_cdr=" + c.siteValue("process_cdr")}
	}
}
