package office

import (
	"context"
	"net/url"
	"slices"
	"strings"
)

// RegisterForPush replaces the phone's registration by one with parameters, such as ";pn-provider=apns".
func (p *Phone) RegisterForPush(parameters string) *Phone {
	p.office.t.Helper()
	p.Unregister()
	p.office.do(p.name, func(ctx context.Context) error { return p.device.RegisterForPush(ctx, parameters) })
	return p
}

// WasCalledAt expects a text in the decoded request URI of the phone's last call.
func (p *Phone) WasCalledAt(text string) *Phone {
	p.office.t.Helper()
	var line string
	for _, packet := range slices.Backward(p.device.Trace()) {
		if strings.HasPrefix(packet.Text, "INVITE ") {
			line, _, _ = strings.Cut(packet.Text, "\r\n")
			break
		}
	}
	if decoded, _ := url.PathUnescape(line); !strings.Contains(decoded, text) {
		p.office.t.Fatalf("%s should be called at %s, but got %q", p.name, text, line)
	}
	return p
}
