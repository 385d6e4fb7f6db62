package softphone

import (
	"context"
	"fmt"
	"time"

	"github.com/emiago/sipgo/sip"
)

// accept opens a line for a new INVITE.
func (p *Phone) accept(tx *serverTransaction) {
	req, arrival := tx.request, time.Now()
	d := dialog{
		callID:    req.CallID().Value(),
		local:     "<" + req.To().Address.String() + ">",
		localTag:  tx.tag,
		remote:    "<" + req.From().Address.String() + ">",
		remoteTag: req.From().Params.GetOr("tag", ""),
	}
	d.retarget(req.Contact())
	c, err := p.newCall(d, false)
	if err != nil {
		tx.respond(statusServerError, nil)
		return
	}
	c.incoming = tx
	c.display(req, "From")
	p.unclaimed = append(p.unclaimed, c)

	offer, err := parseDescription(bodyOf(req, sdpType), p.config.Model.Codec)
	c.record.Invite = Invite{arrival, userOf(req.Recipient), headersOf(req), offer.video, string(bodyOf(req, sdpType))}
	switch {
	case err != nil:
		c.refuse(statusNotAcceptable)
	case !p.manualRing:
		tx.respond(statusRinging, nil)
	}
}

// Ring sends a 180, for a phone that does not by itself: see [Phone.SetAutoRing].
func (c *Call) Ring() error {
	return c.whileOffered(func() { c.incoming.respond(statusRinging, nil) })
}

// EarlyMedia sends a 183 and starts the audio without answering.
func (c *Call) EarlyMedia() error {
	return c.whileOffered(func() { c.respondWithSession(c.incoming, statusProgress) })
}

// Answer picks the call up, and waits for the PBX to acknowledge that.
func (c *Call) Answer(ctx context.Context) error {
	var tx *serverTransaction
	err := c.whileOffered(func() {
		tx = c.incoming
		c.record.State, c.record.Status = Answered, statusOK
		c.respondWithSession(tx, statusOK)
	})
	if err != nil {
		return err
	}
	return c.phone.await(ctx, func() bool { return tx.acknowledged || c.record.State == Ended })
}

// Reject refuses the call with a final status and any headers, such as [Reason].
func (c *Call) Reject(status Status, headers ...Header) error {
	return c.whileOffered(func() { c.refuse(status, headers...) })
}

// Redirect answers 302, as a phone does with its own forwarding.
func (c *Call) Redirect(number string) error {
	return c.Reject(statusMoved, Header{"Contact", "<" + c.phone.uri(number) + ">"})
}

func (c *Call) refuse(status Status, headers ...Header) {
	c.record.Status = status
	c.incoming.respond(status, nil, headers...)
	c.end(0)
}

func (c *Call) whileOffered(f func()) error {
	return c.in(Early, func() error {
		if c.invite != nil {
			return fmt.Errorf("%w: the call is outgoing", ErrState)
		}
		f()
		return nil
	})
}

func (c *Call) handleAck(ack *sip.Request) {
	if tx := c.incoming; tx != nil && tx.request.CSeq().SeqNo == ack.CSeq().SeqNo {
		tx.acknowledged = true
		c.session.takeAnswer(bodyOf(ack, sdpType))
	}
}
