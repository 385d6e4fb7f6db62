package esl

import (
	"context"
	"errors"
	"time"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// Terminal makes no request, as the channel's events have the headers.
func (f *pbx) Terminal(_ context.Context, leg switchboard.LegID) (phone telephony.Terminal, err error) {
	err = f.with(leg, func(c *channel) {
		c.keepUserAgent()
		phone = telephony.Terminal{UserAgent: c.userAgent, Allow: c.latest.Variable("sip_allow")}
	})
	return phone, err
}

// keepUserAgent saves the phone's own, which updateScript replaces.
func (c *channel) keepUserAgent() {
	if c.userAgent == "" {
		c.userAgent = c.latest.Variable("sip_user_agent")
	}
}

// LacksOffer can be true only on a profile with enable-3pcc set to proxy. Any
// other refuses an INVITE without SDP, or answers it at once.
func (f *pbx) LacksOffer(_ context.Context, leg switchboard.LegID) (lacks bool, err error) {
	err = f.with(leg, func(c *channel) { lacks = c.lacksOffer() })
	return lacks, err
}

func (c *channel) lacksOffer() bool {
	return c.latest.Variable("endpoint_disposition") == "RECEIVED_NOSDP" && c.latest.Get("Answer-State") != "answered"
}

// ackPatience is how long we wait for the ACK that brings a caller's SDP.
const ackPatience = 4 * time.Second

// answerWithOffer answers on the channel's own thread, and waits until it has
// media. Uuid_answer would wait for the ACK while it holds a lock that the ACK needs.
func (f *pbx) answerWithOffer(ctx context.Context, leg switchboard.LegID) error {
	acknowledged := make(chan struct{})
	_ = f.with(leg, func(c *channel) { c.acknowledged = acknowledged })
	if err := f.execute(ctx, leg, "answer", ""); err != nil {
		return err
	}
	select {
	case <-acknowledged:
		return nil
	case <-f.patience(ackPatience):
		return errors.New("the caller has not acknowledged the answer")
	case <-ctx.Done():
		return ctx.Err()
	}
}

// stopAwaitingAck is for a channel that has been answered, or has ended.
func (c *channel) stopAwaitingAck() {
	if c.acknowledged != nil {
		close(c.acknowledged)
		c.acknowledged = nil
	}
}
