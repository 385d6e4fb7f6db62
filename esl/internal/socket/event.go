package socket

import (
	"net/url"
	"strings"
)

// Event is FreeSWITCH's plain form: encoded headers, and perhaps a body. It has
// some hundred headers of which we read a few, so it is searched and not parsed.
type Event struct{ headers, body string }

// ParseEvent reads an event, or the dump of a channel.
func ParseEvent(text string) Event {
	headers, body, _ := strings.Cut(text, "\n\n")
	return Event{"\n" + headers + "\n", body}
}

// Body is what follows the headers.
func (e Event) Body() string { return e.body }

// Get returns a header, decoded.
func (e Event) Get(name string) string {
	_, rest, _ := strings.Cut(e.headers, "\n"+name+": ")
	value, _, _ := strings.Cut(rest, "\n")
	if decoded, err := url.PathUnescape(value); err == nil {
		return decoded
	}
	return value
}

// Variable returns a variable of the channel.
func (e Event) Variable(name string) string { return e.Get("variable_" + name) }

// Inbound tells whether the channel's party made the call.
func (e Event) Inbound() bool { return e.Get("Call-Direction") == "inbound" }

// Loopback tells whether the channel is half of a loopback.
func (e Event) Loopback() bool { return strings.HasPrefix(e.Get("Channel-Name"), "loopback/") }
