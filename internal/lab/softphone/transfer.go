package softphone

import (
	"context"
	"fmt"
	"net/url"
	"time"

	"github.com/emiago/sipgo/sip"
)

// lateNotify is how long the outcome of a transfer may lag behind the BYE.
const lateNotify = time.Second

// TransferOption changes the REFER that a transfer sends.
type TransferOption func(*referral)

type referral struct{ anonymous, unsubscribed bool }

// WithoutReferredBy leaves the Referred-By header out.
func WithoutReferredBy() TransferOption { return func(r *referral) { r.anonymous = true } }

// WithoutSubscription sends "Refer-Sub: false" (RFC 4488), so that the only
// outcome is the response to the REFER.
func WithoutSubscription() TransferOption { return func(r *referral) { r.unsubscribed = true } }

// Transfer asks the PBX to send the other party to number. It returns the
// refusal of the REFER, or else the last status that the PBX notified. Hanging
// up afterwards is left to the caller.
func (c *Call) Transfer(ctx context.Context, number string, options ...TransferOption) (Status, error) {
	return c.refer(ctx, c.phone.uri(number), options)
}

// TransferTo asks the PBX to join the other parties of two calls of this phone,
// by a REFER with Replaces. Its result is that of [Call.Transfer].
func (c *Call) TransferTo(ctx context.Context, other *Call, options ...TransferOption) (Status, error) {
	other.phone.mu.Lock()
	number := other.record.Invite.User
	other.phone.mu.Unlock()
	return c.refer(ctx, c.phone.uri(url.PathEscape(number))+"?Replaces="+url.QueryEscape(other.Replaces()), options)
}

// Replaces names the call's dialog to the PBX, as the header of RFC 3891 does.
func (c *Call) Replaces() string {
	c.phone.mu.Lock()
	defer c.phone.mu.Unlock()
	return fmt.Sprintf("%s;to-tag=%s;from-tag=%s", c.dialog.callID, c.dialog.remoteTag, c.dialog.localTag)
}

func (c *Call) refer(ctx context.Context, target string, options []TransferOption) (Status, error) {
	p := c.phone
	var r referral
	for _, option := range options {
		option(&r)
	}
	headers := []Header{{"Refer-To", "<" + target + ">"}}
	if !r.anonymous {
		headers = append(headers, Header{"Referred-By", "<" + p.uri(p.config.Account) + ">"})
	}
	if r.unsubscribed {
		headers = append(headers, Header{"Refer-Sub", "false"}, Header{"Supported", "norefersub"})
	}

	if err := c.established(ctx); err != nil {
		return 0, err
	}
	status, err := p.exchange(ctx, func() *sip.Request {
		c.transfer = 0
		return p.request(&c.dialog, sip.REFER, headers...)
	})
	if err != nil || !status.Success() || r.unsubscribed {
		return status, err
	}

	ended, givenUp := false, false
	err = p.await(ctx, func() bool {
		if c.record.State == Ended && !ended {
			ended = true
			p.after(lateNotify, func() { givenUp = true })
		}
		status = c.transfer
		return status.final() || givenUp
	})
	return status, err
}

func (c *Call) handleNotify(tx *serverTransaction) {
	var status Status
	if _, err := fmt.Sscanf(string(bodyOf(tx.request, "message/sipfrag")), "SIP/2.0 %d", &status); err == nil {
		c.transfer = status
	}
	tx.respond(statusOK, nil)
}
