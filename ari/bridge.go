package ari

import (
	"context"
	"errors"
	"net/http"
	"strconv"
	"strings"

	"telefonista/ari/internal/rest"
	"telefonista/internal/calls/asterisk"
	"telefonista/internal/calls/switchboard"
)

// Join adds channels to a bridge. The bridge must not exchange their
// identities: that would overwrite a text, and betray a withheld number.
func (a *pbx) Join(ctx context.Context, room switchboard.Room, present, joining []switchboard.Member) error {
	if len(present) == 0 {
		kind := "mixing,dtmf_events"
		if room.Multiparty {
			// Any other kind exchanges the identities of the last two members.
			kind += ",video_sfu"
		}
		if err := a.client.Post(ctx, rest.Path("bridges", room.ID), rest.Query("type", kind)); err != nil {
			return err
		}
	}
	var errs []error
	for _, m := range joining {
		a.setDialling(m.Leg, false)
		if err := a.catchTransfers(ctx, m); !errors.Is(err, switchboard.ErrGone) {
			errs = append(errs, err)
		}
	}
	for _, keypad := range []bool{true, false} {
		alike := channelIDs(joining, func(m switchboard.Member) bool { return m.Keypad == keypad })
		errs = append(errs, a.forChannels(ctx, rest.Path("bridges", room.ID, "addChannel"), alike,
			"inhibitConnectedLineUpdates", "true", "absorbDTMF", strconv.FormatBool(keypad)))
	}
	return errors.Join(errs...)
}

// catchTransfers makes a leg's REFER ours to carry out, or to refuse, now that we carry its call.
func (a *pbx) catchTransfers(ctx context.Context, m switchboard.Member) error {
	state := a.inApplication(m.Leg)
	if state == nil || !state.keepsTransfers {
		return nil
	}
	state.keepsTransfers = false
	if m.Keypad || state.entry == asterisk.PhoneEntry {
		return a.assign(ctx, m.Leg, asterisk.Assignment{Name: "TRANSFER_CONTEXT", Value: referContext})
	}
	return a.assign(ctx, m.Leg, asterisk.Assignment{Name: "TRANSFER_CONTEXT", Value: "telefonista-no-refer"})
}

// Part takes channels out of a bridge.
func (a *pbx) Part(ctx context.Context, room switchboard.Room, staying, leaving []switchboard.Member) error {
	// Destroying a bridge ejects its channels too, but later: one that is given
	// a sound or another bridge meanwhile would lose it.
	present := channelIDs(leaving, func(m switchboard.Member) bool { return !m.Gone })
	err := a.forChannels(ctx, rest.Path("bridges", room.ID, "removeChannel"), present)
	if len(staying) > 0 {
		return err
	}
	return errors.Join(err, gone(a.client.Delete(ctx, rest.Path("bridges", room.ID), nil)))
}

// forChannels makes one request for all the channels. If one has hung up, that
// fails as a whole, and the others are taken singly.
func (a *pbx) forChannels(ctx context.Context, path string, ids []string, options ...string) error {
	if len(ids) == 0 {
		return nil
	}
	err := a.client.Post(ctx, path, rest.Query(append([]string{"channel", strings.Join(ids, ",")}, options...)...))
	if !rest.HasStatus(err, http.StatusBadRequest, http.StatusUnprocessableEntity) {
		return err
	}
	if len(ids) == 1 {
		return nil
	}
	var errs []error
	for _, id := range ids {
		errs = append(errs, a.forChannels(ctx, path, []string{id}, options...))
	}
	return errors.Join(errs...)
}

func channelIDs(members []switchboard.Member, match func(switchboard.Member) bool) (ids []string) {
	for _, m := range members {
		if match(m) {
			ids = append(ids, string(m.Leg))
		}
	}
	return ids
}
