package ari

import (
	"strings"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// The generated dialplan has a hang-up handler that leaves the target of a
// phone's 302 in the channel's caller name.
const (
	redirectHandler = "telefonista-moved,s,1"
	redirectMark    = "302:"
)

// unreported reads a 180 and a 302 from a dialled channel's last event. Asterisk
// reports them only if the channel's thread wakes before the channel ends. A
// second report does no harm.
func unreported(e *event) (events []switchboard.Event) {
	if e.Type != "ChannelDestroyed" || !madeByUs(e.Channel) {
		return nil
	}
	if e.Channel.State == "Ringing" {
		events = append(events, switchboard.Progressed{On: on(e.Channel), Stage: switchboard.Ringing})
	}
	if target, marked := strings.CutPrefix(e.Channel.Caller.Name, redirectMark); marked && target != "" && e.Cause == telephony.CauseRedirected {
		events = append(events, switchboard.Redirected{On: on(e.Channel), Target: target})
	}
	return events
}
