package esl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
)

var _ switchboard.KeyHolder = (*pbx)(nil)

// noKey is played in place of each key that is dropped. Without a mask
// FreeSWITCH refuses the command.
const noKey = "x"

// OwnKeys lists none. Those that the site binds on a leg are never reported to
// us, and those that it binds on the far end get whatever is no code.
func (*pbx) OwnKeys(context.Context, switchboard.LegID) ([]string, error) { return nil, nil }

func (f *pbx) keyed(_ context.Context, c *channel, e socket.Event) {
	if key := e.Get("DTMF-Digit"); len(key) == 1 {
		kept := c.partner != nil && c.partner.dropsKeys
		f.listener.Handle(switchboard.Keyed{On: c.on(), Key: key[0], Kept: kept})
	}
}

// dropped takes FreeSWITCH's report of our own uuid_drop_dtmf. Unlike the reply,
// it has its place among the keys, and so tells which of them were dropped.
func (f *pbx) dropped(e socket.Event) {
	uuid, how, _ := strings.Cut(e.Get("API-Command-Argument"), " ")
	if c := f.channels[switchboard.LegID(uuid)]; c != nil {
		c.dropsKeys = how == "on mask_digits "+noKey
	}
}

// HoldKeys has the partner's channel drop all keys.
func (f *pbx) HoldKeys(ctx context.Context, leg switchboard.LegID, pass string) error {
	var shielded string
	err := f.with(leg, func(c *channel) {
		if c.watch.shielded = cmp.Or(c.watch.shielded, c.partner); c.watch.shielded != nil {
			shielded = c.watch.shielded.uuid
		}
	})
	if shielded == "" {
		return err
	}
	line := fmt.Sprintf("api uuid_drop_dtmf %s on mask_digits %s", shielded, noKey)
	if pass != "" {
		line = fmt.Sprintf("api eval %s${uuid_drop_dtmf(%s on mask_digits %s)}", passScript(shielded, pass), shielded, noKey)
	}
	_, err = f.send(ctx, socket.Command{Line: line, Urgent: true})
	return err
}

// PassKeys lets keys reach the partner again.
func (f *pbx) PassKeys(ctx context.Context, leg switchboard.LegID, pass string) error {
	var shielded *channel
	err := f.with(leg, func(c *channel) {
		if shielded, c.watch.shielded = c.watch.shielded, nil; pass != "" {
			shielded = cmp.Or(shielded, c.partner)
		}
	})
	return errors.Join(err, f.passKeysTo(ctx, shielded, pass))
}

// stopHolding lets the partner of a channel that has left get somebody else's keys.
func (f *pbx) stopHolding(ctx context.Context, c *channel) {
	if shielded := c.watch.shielded; shielded != nil && shielded.posture != ended {
		go f.passKeysTo(ctx, shielded, "") //nolint:errcheck // a lost connection is reported by Attach
	}
}

func (f *pbx) passKeysTo(ctx context.Context, shielded *channel, pass string) error {
	if shielded == nil {
		return nil
	}
	_, err := f.send(ctx, socket.Command{Line: "api eval " + passScript(f.uuidOf(shielded.id), pass), Urgent: true})
	return err
}

// passScript plays keys as if the party had just pressed them: with the ~ they
// work what the site has bound, such as the stock *2 for recording.
func passScript(uuid, keys string) string {
	script := fmt.Sprintf("${uuid_drop_dtmf(%s off mask_digits %s)}", uuid, noKey)
	if keys != "" {
		script += fmt.Sprintf("${uuid_send_dtmf(%s ~%s@80)}", uuid, escape(keys))
	}
	return script
}

// FreeSWITCH discards, unreported, a key that comes as a channel leaves its
// bridge. Its digit matcher sees each key before that, so it reports them for
// the time of a takeover, by running an application with this argument.
const (
	caughtKey    = "telefonista-key"
	catchAllKeys = "telefonista,~.,exec[i]:eval," + caughtKey
)

// catchKeys returns once the matcher has a leg's keys.
func (f *pbx) catchKeys(ctx context.Context, leg switchboard.LegID) error {
	bound := make(chan struct{})
	_ = f.with(leg, func(c *channel) { c.catching = sync.OnceFunc(func() { close(bound) }) })
	if err := f.execute(ctx, leg, "bind_digit_action", catchAllKeys); err != nil {
		return err
	}
	select {
	case <-bound:
	case <-f.patience(movePatience):
	case <-ctx.Done():
	}
	return nil
}

func (f *pbx) stopCatching(ctx context.Context, leg switchboard.LegID) {
	_ = f.execute(ctx, leg, "clear_digit_action", "all,self") // it fails only with the channel or the connection
}

// executed takes the end of an application that has to do with keys.
func (f *pbx) executed(ctx context.Context, c *channel, e socket.Event) {
	switch e.Get("Application-Data") {
	case catchAllKeys:
		if c.catching != nil {
			c.catching()
		}
	case caughtKey:
		for _, key := range []byte(e.Variable("last_matching_digits")) {
			f.listener.Handle(switchboard.Keyed{On: c.on(), Key: key, Kept: true})
		}
	default:
		f.boundKeys(ctx, c, e)
	}
}
