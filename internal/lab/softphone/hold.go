package softphone

import (
	"context"
	"fmt"
	"time"

	"github.com/emiago/sipgo/sip"
)

// glarePause is the wait after our re-INVITE has crossed one of the PBX's.
const glarePause = 200 * time.Millisecond

// Hold puts the call on hold with the phone's own key: a sendonly re-INVITE.
func (c *Call) Hold(ctx context.Context) error { return c.reinvite(ctx, true) }

// Resume takes the call off hold.
func (c *Call) Resume(ctx context.Context) error { return c.reinvite(ctx, false) }

func (c *Call) reinvite(ctx context.Context, hold bool) error {
	if err := c.established(ctx); err != nil {
		return err
	}
	var status Status
	c.phone.change(func() {
		c.session.holding = hold
		c.offerAgain(func(final Status) { status = final })
	})
	if err := c.phone.await(ctx, func() bool { return status.final() }); err != nil {
		return err
	}
	if !status.Success() {
		return fmt.Errorf("the PBX answered the re-INVITE with %d", status)
	}
	return nil
}

// offerAgain sends a re-INVITE as soon as no other is in progress (RFC 3261 §14.1).
func (c *Call) offerAgain(done func(Status)) {
	p := c.phone
	retry := func() { p.after(glarePause, func() { c.offerAgain(done) }) }
	if c.record.State == Ended {
		done(statusNoSuchCall)
		return
	}
	if c.reinviting || c.incoming != nil && !c.incoming.acknowledged {
		retry()
		return
	}

	c.reinviting = true
	offer := c.session.offer()
	p.send(func() *sip.Request {
		req := p.request(&c.dialog, sip.INVITE)
		setBody(req, sdpType, offer)
		return req
	}, func(res *sip.Response) {
		status := Status(res.StatusCode)
		if !status.final() {
			return
		}
		c.reinviting = false
		if status == statusPending {
			retry()
			return
		}
		c.display(res)
		c.session.takeAnswer(bodyOf(res, sdpType))
		done(status)
	})
}

// handleRenegotiation answers the PBX's re-INVITE or UPDATE.
func (c *Call) handleRenegotiation(tx *serverTransaction) {
	req := tx.request
	c.dialog.retarget(req.Contact())
	if !req.IsInvite() && bodyOf(req, sdpType) == nil {
		tx.respond(statusOK, nil)
		return
	}
	if req.IsInvite() && c.record.State == Answered {
		if c.incoming != nil {
			c.incoming.acknowledged = true // A new INVITE shows that our last response arrived.
		}
		c.incoming = tx
	}
	if c.reinviting || req.IsInvite() && c.record.State == Early {
		tx.respond(statusPending, nil)
		return
	}
	c.respondWithSession(tx, statusOK)
}

// respondWithSession answers the request's offer, or makes one if it had none.
func (c *Call) respondWithSession(tx *serverTransaction, status Status) {
	offer, err := parseDescription(bodyOf(tx.request, sdpType), c.media.model.Codec)
	switch {
	case err != nil:
		tx.respond(statusNotAcceptable, nil)
	case offer.streams == nil:
		tx.respond(status, c.session.offer())
	default:
		tx.respond(status, c.session.answer(offer))
	}
}
