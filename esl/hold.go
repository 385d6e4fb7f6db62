package esl

import (
	"context"
	"regexp"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
)

// onHold matches the SDP of a phone whose hold key is down.
var onHold = regexp.MustCompile(`(?s)m=audio([^m]|m[^=])*a=(sendonly|inactive)|c=IN IP4 0\.0\.0\.0`)

func (f *pbx) held(_ context.Context, c *channel, _ socket.Event) {
	c.holding = true
	f.listener.Handle(switchboard.HoldChanged{On: c.on(), OnHold: true})
}

// unheld comes too when a held channel leaves its bridge. FreeSWITCH then says
// nothing of the real end of the hold, which we must find in the re-INVITE.
func (f *pbx) unheld(_ context.Context, c *channel, e socket.Event) {
	c.holding = false
	if c.holdUntold = onHold.MatchString(e.Variable("switch_r_sdp")); !c.holdUntold {
		f.listener.Handle(switchboard.HoldChanged{On: c.on()})
	}
}

func (f *pbx) reinvited(ctx context.Context, c *channel, _ socket.Event) {
	if !c.holdUntold {
		return
	}
	listener := f.listener
	go func() {
		if sdp, err := f.api(ctx, "uuid_getvar", f.uuidOf(c.id), "switch_r_sdp"); err == nil {
			listener.Handle(switchboard.HoldChanged{On: c.on(), OnHold: onHold.MatchString(sdp)})
		}
	}()
}
