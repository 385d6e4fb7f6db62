package esl

import (
	"context"
	"errors"
	"fmt"

	"telefonista/internal/calls/switchboard"
)

var _ switchboard.KeyHolder = (*FreeSWITCH)(nil)

// noKey is played in place of each key that is dropped. Without a mask
// FreeSWITCH refuses the command.
const noKey = "x"

// OwnKeys lists none. Those that the site binds on a leg are never reported to
// us, and those that it binds on the far end get whatever is no code.
func (*FreeSWITCH) OwnKeys(context.Context, switchboard.LegID) ([]string, error) { return nil, nil }

// HoldKeys has the partner's channel drop all keys. The command races with the next key.
func (f *FreeSWITCH) HoldKeys(ctx context.Context, leg switchboard.LegID, pass string) error {
	var deaf string
	err := f.with(leg, func(c *channel) {
		if c.watch.deaf = c.partner; c.partner != nil {
			deaf = c.partner.uuid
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
	var deaf string
	err := f.with(leg, func(c *channel) {
		if c.watch.deaf != nil {
			deaf, c.watch.deaf = c.watch.deaf.uuid, nil
		}
	})
	if deaf == "" {
		return err
	}
	_, sendErr := f.send(ctx, command{line: "api eval " + passScript(deaf, pass), urgent: true})
	return errors.Join(err, sendErr)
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
