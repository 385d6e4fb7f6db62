package esl

import (
	"context"
	"errors"
	"strings"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
)

// TakeOver gives channels the variables by which they outlive their bridge, and
// then parks them. Until the park they are in the site's dialplan as before.
func (f *pbx) TakeOver(ctx context.Context, legs ...switchboard.LegID) error {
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
		_ = f.with(leg, func(c *channel) { before[leg], c.watch, c.ours, c.visit = c.watch, watch{}, true, &visit{} })
		err = errors.Join(err, f.prepare(ctx, leg))
	}
	for _, leg := range legs {
		if err == nil && before[leg].shielded != nil { // its party has just keyed a code, and may key on
			defer f.stopCatching(ctx, leg)
			err = f.catchKeys(ctx, leg)
		}
	}
	if transferor := before[first].awaits; err == nil && transferor != nil {
		f.cancelTransfer(ctx, first, transferor)
	}
	if err == nil {
		err = f.park(ctx, first)
	}
	for _, leg := range legs {
		_ = f.passKeysTo(ctx, before[leg].shielded, "") // it fails only with the connection
	}
	if err != nil {
		for _, leg := range legs {
			err = errors.Join(err, f.giveBack(ctx, leg, before[leg]))
		}
		return err
	}
	for _, leg := range legs {
		f.settled(ctx, leg)
	}
	return nil
}

// awaitTransfer waits while FreeSWITCH takes an answered channel from one bridge to the next.
func (f *pbx) awaitTransfer(ctx context.Context, leg switchboard.LegID) error {
	var wasBridged bool
	if err := f.with(leg, func(c *channel) { wasBridged = c.partner != nil && c.watch.awaits == nil }); err != nil {
		return err
	}
	if wasBridged && f.settled(ctx, leg) == ended {
		return switchboard.ErrGone
	}
	return nil
}

// firstToPark chooses the leg whose leaving ends the bridge. One that hears
// music on hold would not notice its partner leave, so it goes itself.
func (f *pbx) firstToPark(legs []switchboard.LegID) (first switchboard.LegID, err error) {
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
func (f *pbx) park(ctx context.Context, leg switchboard.LegID) error {
	var was posture
	_ = f.with(leg, func(c *channel) {
		was = c.posture
		c.unpair()
		c.setPosture(moving)
	})
	err := f.on(ctx, leg, "uuid_park")
	if socket.IsRefusal(err) {
		_ = f.with(leg, func(c *channel) {
			if c.setPosture(was); was == bridged && c.partner != nil {
				c.partner.setPosture(bridged)
			}
		})
	}
	return err
}

// cancelTransfer ends the ringing that a transferred party waits for. If it just
// ended, FreeSWITCH would hang the party up. So we first claim that it has early
// media, which completes the transfer and joins the party to nobody.
func (f *pbx) cancelTransfer(ctx context.Context, party switchboard.LegID, transferor *channel) {
	var ringing []switchboard.LegID
	_ = f.with(party, func(c *channel) {
		c.setPosture(moving)
		for id, other := range f.channels {
			if other.watch.caller == transferor {
				ringing = append(ringing, id)
			}
		}
	})
	// What fails here has ended already.
	for _, leg := range ringing {
		_ = f.on(ctx, leg, "uuid_pre_answer")
	}
	f.settled(ctx, party)
	for _, leg := range ringing {
		_ = f.on(ctx, leg, "uuid_kill", "ORIGINATOR_CANCEL")
	}
}

// giveBack makes a channel the PBX's where it stands.
func (f *pbx) giveBack(ctx context.Context, leg switchboard.LegID, as watch) error {
	as.checked, as.shielded = false, nil
	_ = f.with(leg, func(c *channel) {
		c.ours, c.watch = false, as
		if _, noted := c.changed["telefonista_owned"]; noted {
			return
		}
		// It was made with our variables, or has them from an earlier server.
		for _, assignment := range append([]string{"bridge_filter_dtmf="}, f.ownVariables()...) {
			name, _, _ := strings.Cut(assignment, "=")
			c.changed[name] = ""
		}
	})
	if err := f.setOnly(ctx, leg); err != nil {
		return err
	}
	return f.divertTransfers(ctx, leg)
}
