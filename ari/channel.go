package ari

import (
	"context"
	"net/http"
	"strconv"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

var stageOperations = map[switchboard.Stage]string{
	switchboard.Ringing: "ring", switchboard.Early: "progress", switchboard.Up: "answer",
}

// Signal sends 180, 183 or 200.
func (a *Asterisk) Signal(ctx context.Context, leg switchboard.LegID, stage switchboard.Stage) error {
	if stage == switchboard.Early && a.lacksProgress.Load() {
		return a.progressBySilence(ctx, leg)
	}
	return gone(a.client.post(ctx, path("channels", leg, stageOperations[stage]), nil))
}

// RepeatsStages is true.
func (*Asterisk) RepeatsStages() bool { return true }

// Show sets the connected line.
func (a *Asterisk) Show(ctx context.Context, leg switchboard.LegID, display switchboard.Display) error {
	line := connectedLine(display)
	// A leg that the PBX has connected with a withheld number shows nothing until it is allowed to.
	replaceAndAllow := []Assignment{{"CONNECTEDLINE(all,i)", line}, {"CONNECTEDLINE(pres)", "allowed"}}
	a.mu.Lock()
	watched, state := a.others[leg] != nil, a.ours[leg]
	a.mu.Unlock()
	switch {
	case watched:
		return a.setFromOutside(ctx, leg, replaceAndAllow...)
	case madeByUs(channel{ID: string(leg)}): // see makePhoneLeg
		return a.assign(ctx, leg, Assignment{"CONNECTEDLINE(priv-all)", line})
	case state != nil && state.cameAnswered:
		return a.assign(ctx, leg, replaceAndAllow...)
	default:
		return a.assign(ctx, leg, Assignment{"CONNECTEDLINE(all)", line})
	}
}

// SendKeys plays keys to a leg, after any that it is still playing.
func (a *Asterisk) SendKeys(ctx context.Context, leg switchboard.LegID, keys string) error {
	return gone(a.client.post(ctx, path("channels", leg, "dtmf"), query("dtmf", keys, "duration", "80", "between", "50")))
}

// Hangup puts the cause in a Reason header.
func (a *Asterisk) Hangup(ctx context.Context, leg switchboard.LegID, cause telephony.Cause) error {
	return gone(a.client.delete(ctx, path("channels", leg), query("reason_code", strconv.Itoa(int(cause)))))
}

// Release goes on at the label that the generated dialplan has for it.
func (a *Asterisk) Release(ctx context.Context, leg switchboard.LegID) error {
	if state := a.inApplication(leg); state != nil {
		a.locked(func() { state.handedBack = a.watches })
	}
	return gone(a.client.post(ctx, path("channels", leg, "continue"), query("label", "pbx")))
}

// Message sends a SIP MESSAGE.
func (a *Asterisk) Message(ctx context.Context, to switchboard.Device, text string) error {
	destination := "pjsip:" + to.Address[len("PJSIP/"):]
	return a.client.do(ctx, request{
		method: http.MethodPut, path: "/endpoints/sendMessage",
		query: query("to", destination, "from", "telefonista", "body", text),
	})
}
