package esl

import (
	"context"
	"fmt"
	"strconv"
	"time"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

const (
	heartbeat = time.Second
	// promise is for how long a heartbeat makes the dialplan send us calls.
	promise = 3 * time.Second
)

// The switch's global variables, which a tenant has under its own names.
const (
	// serverGlobal names the server that attached last.
	serverGlobal = "telefonista_server"
	// untilGlobal is the time until which the dialplan sends it calls.
	untilGlobal = "telefonista_until"
)

// beat finds a connection that has stalled, and tells the dialplan that we are here.
func (f *pbx) beat(ctx context.Context, c *socket.Conn) error {
	for telephony.Wait(ctx, heartbeat) {
		if f.replaced(ctx, c) {
			return switchboard.ErrReplaced
		} else if err := f.promiseCalls(ctx, c, promise); err != nil {
			return fmt.Errorf("no answer to the heartbeat: %w", err)
		}
	}
	parting, cancel := context.WithTimeout(context.WithoutCancel(ctx), heartbeat/4)
	defer cancel()
	if !f.replaced(parting, c) {
		_ = f.promiseCalls(parting, c, 0) // else it lapses by itself
	}
	return ctx.Err()
}

func (f *pbx) replaced(ctx context.Context, c *socket.Conn) bool {
	name, err := c.Send(ctx, socket.Command{Line: "api global_getvar " + f.config.Own(serverGlobal)})
	return err == nil && len(name) == len(f.name) && name != f.name
}

// heartbeatQuestion is a command that answers true while the domain's server is attached.
func (c config) heartbeatQuestion() string {
	return "eval ${cond(${strepoch()} < 0${" + c.Own(untilGlobal) + "} ? true : false)}"
}

// promiseCalls goes by FreeSWITCH's own clock.
func (f *pbx) promiseCalls(ctx context.Context, c *socket.Conn, d time.Duration) error {
	text, err := c.Send(ctx, socket.Command{Line: "api strepoch"})
	if err != nil {
		return err
	}
	now, err := strconv.ParseInt(text, 10, 64)
	if err == nil {
		_, err = c.Send(ctx, socket.Command{Line: fmt.Sprintf("api global_setvar %s=%d", f.config.Own(untilGlobal), now+int64(d.Seconds()))})
	}
	return err
}
