package esl

import (
	"context"
	"errors"
	"strings"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
)

// A site binds keys, such as those that transfer, on the caller's channel: some
// for the caller, and some for whoever is bridged to it. They stay for as long
// as the channel does, and would serve an outsider who later takes either place.

// boundKeys takes back what the site binds for a caller who is an outsider that
// was sent on, or for a leg of ours, behind which anybody may come to be.
func (f *pbx) boundKeys(ctx context.Context, c *channel, e socket.Event) {
	if c.siteKeys = true; !c.watch.guarded && e.Variable("telefonista_for") == "" {
		return
	}
	if application, argument := unbinding(e.Get("Application"), e.Get("Application-Data")); application != "" {
		go f.execute(ctx, c.id, application, argument) //nolint:errcheck // it fails only with the channel or the connection
	}
}

// unbinding returns what undoes a binding, if that listens to the channel's own party.
func unbinding(application, data string) (undo, argument string) {
	if application == "bind_digit_action" {
		// realm,digits,action,value,whose keys
		if fields := strings.Split(data, ","); len(fields) > 4 && fields[4] == "peer" {
			return "", ""
		}
		return "clear_digit_action", "all,self"
	}
	// key, whose keys, flags, application
	switch fields := strings.Fields(data); {
	case len(fields) < 2 || !strings.Contains(fields[1], "a"):
		return "", ""
	case len(fields[0]) == 1 && fields[0] >= "1" && fields[0] <= "9":
		return "unbind_meta_app", fields[0]
	default:
		return "unbind_meta_app", allKeys
	}
}

// allKeys is unbind_meta_app's word for them.
const allKeys = "0"

// guardNewPartner keeps the keys that were bound for a channel's first partner
// from a later one who is no subscriber.
func (f *pbx) guardNewPartner(ctx context.Context, c, next *channel) {
	if was := c.partner; c.siteKeys && !c.ours && was != nil && was != next && was.watch.subscriber && !next.watch.subscriber && next.watch.caller != c {
		go f.unbindKeys(ctx, c.id) //nolint:errcheck // it fails only with the channel or the connection
	}
}

func (f *pbx) unbindKeys(ctx context.Context, leg switchboard.LegID) error {
	_ = f.with(leg, func(c *channel) { c.siteKeys = false })
	return errors.Join(f.execute(ctx, leg, "unbind_meta_app", allKeys), f.execute(ctx, leg, "clear_digit_action", "all,both"))
}
