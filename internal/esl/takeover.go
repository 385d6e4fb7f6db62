package esl

import (
	"context"
	"errors"

	"telefonista/internal/switchboard"
)

// TakeOver gives channels the variables by which they outlive their bridge, and
// then parks them. Until the park they are in the site's dialplan as before.
func (f *FreeSWITCH) TakeOver(ctx context.Context, legs ...switchboard.LegID) error {
	for _, leg := range legs {
		if err := f.awaitTransfer(ctx, leg); err != nil {
			return err
		}
	}
	first, err := f.firstToPark(legs)
	if err != nil {
		return err
	}
	before := map[switchboard.LegID]watch{}
	for _, leg := range legs {
		err = errors.Join(err, f.PassKeys(ctx, leg, ""))
		_ = f.with(leg, func(c *channel) { before[leg], c.watch, c.ours, c.visit = c.watch, watch{}, true, &visit{} })
		err = errors.Join(err, f.prepare(ctx, leg))
	}
	if err == nil {
		err = f.park(ctx, first)
	}
	if err != nil {
		for _, leg := range legs {
			f.giveBack(ctx, leg, before[leg])
		}
		return err
	}
	for _, leg := range legs {
		f.settled(ctx, leg)
	}
	return nil
}

// awaitTransfer waits while FreeSWITCH takes an answered channel from one bridge to the next.
func (f *FreeSWITCH) awaitTransfer(ctx context.Context, leg switchboard.LegID) error {
	var wasBridged bool
	if err := f.with(leg, func(c *channel) { wasBridged = c.partner != nil }); err != nil {
		return err
	}
	if wasBridged && f.settled(ctx, leg) == ended {
		return switchboard.ErrGone
	}
	return nil
}

// firstToPark chooses the leg whose leaving ends the bridge. One that hears
// music on hold would not notice its partner leave, so it goes itself.
func (f *FreeSWITCH) firstToPark(legs []switchboard.LegID) (first switchboard.LegID, err error) {
	gone := f.with(legs[0], func(c *channel) {
		switch first = c.id; {
		case len(legs) == 1:
		case c.partner == nil || c.partner.id != legs[1] || c.posture != bridged:
			err = errors.New("the two are not in one bridge")
		case c.holding:
			first = legs[1]
		}
	})
	return first, errors.Join(gone, err)
}

// park takes a channel out of its bridge or application. A partner of ours parks too.
func (f *FreeSWITCH) park(ctx context.Context, leg switchboard.LegID) error {
	var was posture
	_ = f.with(leg, func(c *channel) {
		was = c.posture
		c.unpair()
		c.setPosture(moving)
	})
	err := f.on(ctx, leg, "uuid_park")
	if isRefusal(err) {
		_ = f.with(leg, func(c *channel) {
			if c.setPosture(was); was == bridged && c.partner != nil {
				c.partner.setPosture(bridged)
			}
		})
	}
	return err
}

// giveBack undoes a takeover that has not moved the channel.
func (f *FreeSWITCH) giveBack(ctx context.Context, leg switchboard.LegID, before watch) {
	var assignments []string
	before.checked, before.deaf = false, nil
	_ = f.with(leg, func(c *channel) { assignments, c.ours, c.watch = c.restoring(), false, before })
	if f.set(ctx, leg, assignments...) == nil {
		_ = f.divertTransfers(ctx, leg) // the takeover's own error is reported
	}
}
