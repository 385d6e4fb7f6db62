package ari

import (
	"strings"

	"telefonista/internal/switchboard"
)

// Asterisk reports a phone's 302 only if the channel's thread wakes before the
// channel ends, which right after a 180 it may not. So the generated dialplan
// has a hang-up handler that leaves the target in the channel's caller name,
// where the last event shows it.
const (
	redirectHandler = "telefonista-moved,s,1"
	redirectMark    = "302:"
	causeRedirected = 23
)

// lastRedirect may repeat a redirection, for a leg that is by then out of its call.
func lastRedirect(e *event) (switchboard.Redirected, bool) {
	target, marked := strings.CutPrefix(e.Channel.Caller.Name, redirectMark)
	return switchboard.Redirected{On: on(e.Channel), Target: target}, marked && target != "" && e.Cause == causeRedirected
}
