package esl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"telefonista/internal/calls/switchboard"
)

var _ switchboard.KeyHolder = (*FreeSWITCH)(nil)

// noKey is played in place of each key that is dropped. Without a mask
// FreeSWITCH refuses the command.
const noKey = "x"

// OwnKeys lists none. Those that the site binds on a leg are never reported to
// us, and those that it binds on the far end get whatever is no code.
func (*FreeSWITCH) OwnKeys(context.Context, switchboard.LegID) ([]string, error) { return nil, nil }

func (f *FreeSWITCH) keyed(_ context.Context, c *channel, e event) {
	if key := e.get("DTMF-Digit"); len(key) == 1 {
		kept := c.partner != nil && c.partner.dropsKeys
		f.listener.Handle(switchboard.Keyed{On: c.on(), Key: key[0], Kept: kept})
	}
}

// dropped takes FreeSWITCH's report of our own uuid_drop_dtmf. Unlike the reply,
// it has its place among the keys, and so tells which of them were dropped.
func (f *FreeSWITCH) dropped(e event) {
	uuid, how, _ := strings.Cut(e.get("API-Command-Argument"), " ")
	if c := f.channels[switchboard.LegID(uuid)]; c != nil {
		c.dropsKeys = how == "on mask_digits "+noKey
	}
}

// HoldKeys has the partner's channel drop all keys.
func (f *FreeSWITCH) HoldKeys(ctx context.Context, leg switchboard.LegID, pass string) error {
	var deaf string
	err := f.with(leg, func(c *channel) {
		if c.watch.deaf = cmp.Or(c.watch.deaf, c.partner); c.watch.deaf != nil {
			deaf = c.watch.deaf.uuid
		}
	})
	if deaf == "" {
		return err
	}
	line := fmt.Sprintf("api uuid_drop_dtmf %s on mask_digits %s", deaf, noKey)
	if pass != "" {
		line = fmt.Sprintf("api eval %s${uuid_drop_dtmf(%s on mask_digits %s)}", passScript(deaf, pass), deaf, noKey)
	}
	_, err = f.send(ctx, command{line: line, urgent: true})
	return err
}

// PassKeys lets keys reach the partner again.
func (f *FreeSWITCH) PassKeys(ctx context.Context, leg switchboard.LegID, pass string) error {
	var deaf *channel
	err := f.with(leg, func(c *channel) {
		if deaf, c.watch.deaf = c.watch.deaf, nil; pass != "" {
			deaf = cmp.Or(deaf, c.partner)
		}
	})
	return errors.Join(err, f.passKeysTo(ctx, deaf, pass))
}

// stopHolding lets the partner of a channel that has left get somebody else's keys.
func (f *FreeSWITCH) stopHolding(ctx context.Context, c *channel) {
	if deaf := c.watch.deaf; deaf != nil && deaf.posture != ended {
		go f.passKeysTo(ctx, deaf, "") //nolint:errcheck // a lost connection is reported by Attach
	}
}

func (f *FreeSWITCH) passKeysTo(ctx context.Context, deaf *channel, pass string) error {
	if deaf == nil {
		return nil
	}
	_, err := f.send(ctx, command{line: "api eval " + passScript(f.uuidOf(deaf.id), pass), urgent: true})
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
func (f *FreeSWITCH) catchKeys(ctx context.Context, leg switchboard.LegID) error {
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

func (f *FreeSWITCH) stopCatching(ctx context.Context, leg switchboard.LegID) {
	_ = f.execute(ctx, leg, "clear_digit_action", "all,self") // it fails only with the channel or the connection
}

// executed takes the end of an application that has to do with keys.
func (f *FreeSWITCH) executed(ctx context.Context, c *channel, e event) {
	switch e.get("Application-Data") {
	case catchAllKeys:
		if c.catching != nil {
			c.catching()
		}
	case caughtKey:
		for _, key := range []byte(e.variable("last_matching_digits")) {
			f.listener.Handle(switchboard.Keyed{On: c.on(), Key: key, Kept: true})
		}
	default:
		f.boundKeys(ctx, c, e)
	}
}
