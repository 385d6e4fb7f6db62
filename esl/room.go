package esl

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"telefonista/internal/calls/switchboard"
)

// Join bridges two channels, or sends them to a conference. Only a bridged
// phone can transfer, so two parties never use a conference.
func (f *pbx) Join(ctx context.Context, room switchboard.Room, present, joining []switchboard.Member) error {
	var errs []error
	if room.Multiparty {
		for _, m := range joining {
			errs = append(errs, f.confer(ctx, room, m))
		}
		return errors.Join(errs...)
	}
	pair := slices.Concat(present, joining)
	// FreeSWITCH writes the call's record for the first, so that must be the caller.
	if !f.isInbound(pair[0].Leg) && f.isInbound(pair[1].Leg) {
		slices.Reverse(pair)
	}
	for i, part := range []role{leading, following} {
		if err := f.enter(ctx, room, pair[i], part); err != nil {
			return err
		}
	}
	for _, m := range pair {
		_ = f.with(m.Leg, func(c *channel) { c.setPosture(moving) })
	}
	err := f.on(ctx, pair[0].Leg, "uuid_bridge", f.uuidOf(pair[1].Leg))
	if err != nil {
		for _, m := range pair {
			_ = f.with(m.Leg, func(c *channel) { c.setPosture(parked) })
		}
	}
	return f.gone(ctx, pair[1].Leg, err)
}

func (f *pbx) isInbound(leg switchboard.LegID) (inbound bool) {
	_ = f.with(leg, func(c *channel) { inbound = c.latest.Inbound() })
	return inbound
}

// enter readies a channel for a room, and waits until it can move.
func (f *pbx) enter(ctx context.Context, room switchboard.Room, m switchboard.Member, part role) error {
	err := f.prepare(ctx, m.Leg)
	if err == nil {
		assignments := append([]string{"telefonista_room=" + string(room.ID), "bridge_filter_dtmf=" + strconv.FormatBool(m.Keypad)}, transferVariables...)
		_ = f.with(m.Leg, func(c *channel) { assignments = append(assignments, keepingOneRecord(c, part)...) })
		err = f.set(ctx, m.Leg, assignments...)
	}
	if err == nil && f.settled(ctx, m.Leg) == ended {
		return switchboard.ErrGone
	}
	_ = f.with(m.Leg, func(c *channel) { c.transferred = false })
	return err
}

func (f *pbx) confer(ctx context.Context, room switchboard.Room, m switchboard.Member) error {
	if err := f.enter(ctx, room, m, inConference); err != nil {
		return err
	}
	_ = f.with(m.Leg, func(c *channel) {
		c.transferred = true // there a REFER fails, but leaves its variables
		c.setPosture(conferring)
	})
	return f.on(ctx, m.Leg, "uuid_transfer", "conference:"+string(room.ID)+"@telefonista,park", "inline")
}

// Part parks channels. One that leaves a bridge sends its partner to park too.
func (f *pbx) Part(ctx context.Context, _ switchboard.Room, _, leaving []switchboard.Member) error {
	var errs []error
	for _, m := range leaving {
		if m.Gone {
			continue
		}
		if at := f.settled(ctx, m.Leg); at == bridged || at == conferring {
			errs = append(errs, f.park(ctx, m.Leg))
		}
	}
	return errors.Join(errs...)
}
