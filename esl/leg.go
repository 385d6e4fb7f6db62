package esl

import (
	"context"
	"strconv"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

var stageCommands = map[switchboard.Stage]string{
	switchboard.Ringing: "uuid_ring_ready", switchboard.Early: "uuid_pre_answer", switchboard.Up: "uuid_answer",
}

// RepeatsStages is false: FreeSWITCH sends one 180 and one 183.
func (*pbx) RepeatsStages() bool { return false }

// Signal sends 180, 183 or 200.
func (f *pbx) Signal(ctx context.Context, leg switchboard.LegID, stage switchboard.Stage) error {
	if err := f.prepare(ctx, leg); err != nil {
		return err
	}
	var lacksOffer bool
	_ = f.with(leg, func(c *channel) { c.stage, lacksOffer = max(c.stage, stage), c.lacksOffer() })
	if stage == switchboard.Up && lacksOffer {
		return f.answerWithOffer(ctx, leg)
	}
	return f.on(ctx, leg, stageCommands[stage])
}

// SendKeys plays keys to a leg, after any that it is still playing.
func (f *pbx) SendKeys(ctx context.Context, leg switchboard.LegID, keys string) error {
	return f.on(ctx, leg, "uuid_send_dtmf", escape(keys)+"@80")
}

// Hangup puts the cause in a Reason header.
func (f *pbx) Hangup(ctx context.Context, leg switchboard.LegID, cause telephony.Cause) error {
	var leave bool
	var shown <-chan struct{}
	if err := f.with(leg, func(c *channel) {
		leave, shown, c.doom = !c.created || !c.ours && !c.watch.handedBack, c.display.drained, cause
	}); err != nil || leave {
		return err
	}
	if shown != nil { // the last text says why the call ends
		select {
		case <-shown:
		case <-f.patience(3 * displayPatience):
		}
	}
	name := strconv.Itoa(int(cause))
	switch cause {
	case telephony.CauseAnsweredElse:
		name = "LOSE_RACE" // which tells the phone to log no missed call
	case telephony.CauseAnonymous:
		if err := f.set(ctx, leg, "last_bridge_proto_specific_hangup_cause="+anonymityDisallowed); err != nil {
			return err
		}
	default:
	}
	return f.on(ctx, leg, "uuid_kill", name)
}

// Message sends a SIP MESSAGE. FreeSWITCH sends it to all of a user's devices,
// so only the first of them counts.
func (f *pbx) Message(ctx context.Context, to switchboard.Device, text string) error {
	found, err := f.Locate(ctx, []telephony.Phone{to.Phone}, "")
	if err != nil || len(found.Devices) == 0 || found.Devices[0] != to {
		return err
	}
	_, err = f.send(ctx, socket.Command{
		Line:    "sendevent SEND_MESSAGE",
		Headers: []string{"profile", profileOf(to), "user", string(to.Phone), "host", f.config.Domain, "content-type", "text/plain"},
		Body:    text,
	})
	return err
}
