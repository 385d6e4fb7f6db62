package softphone

import (
	"context"
	"strings"

	"github.com/emiago/sipgo/sip"
)

// RegisterForPush registers with parameters in the contact's URI, as a mobile app does (RFC 8599).
func (p *Phone) RegisterForPush(ctx context.Context, parameters string) error {
	return p.succeed(ctx, func() *sip.Request {
		req := p.request(&p.registration, sip.REGISTER, Header{"Expires", "3600"})
		req.RemoveHeader("Contact")
		req.AppendHeader(sip.NewHeader("Contact", strings.Replace(p.contact().Value, ">", parameters+">", 1)))
		return req
	})
}
