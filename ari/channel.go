package ari

import (
	"cmp"
	"context"
	"net/http"
	"strconv"
	"time"

	"telefonista/ari/internal/rest"
	"telefonista/internal/calls/asterisk"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

var stageOperations = map[switchboard.Stage]string{
	switchboard.Ringing: "ring", switchboard.Early: "progress", switchboard.Up: "answer",
}

// Signal sends 180, 183 or 200.
func (a *pbx) Signal(ctx context.Context, leg switchboard.LegID, stage switchboard.Stage) error {
	if stage == switchboard.Early && a.lacksProgress.Load() {
		return a.progressBySilence(ctx, leg)
	}
	return gone(a.client.Post(ctx, rest.Path("channels", leg, stageOperations[stage]), nil))
}

// RepeatsStages is true.
func (*pbx) RepeatsStages() bool { return true }

// Show sets the connected line.
func (a *pbx) Show(ctx context.Context, leg switchboard.LegID, display switchboard.Display) error {
	line := asterisk.ConnectedLine(display)
	// A leg that the PBX has connected with a withheld number shows nothing until it is allowed to.
	replaceAndAllow := []asterisk.Assignment{{Name: "CONNECTEDLINE(all,i)", Value: line}, {Name: "CONNECTEDLINE(pres)", Value: "allowed"}}
	a.mu.Lock()
	watched, state := a.others[leg] != nil, a.ours[leg]
	if known := cmp.Or(state, a.others[leg]); known != nil {
		known.shownAt = time.Now()
	}
	a.mu.Unlock()
	switch {
	case watched:
		return a.setFromOutside(ctx, leg, replaceAndAllow...)
	case madeByUs(channel{ID: string(leg)}): // see makePhoneLeg
		return a.assign(ctx, leg, asterisk.Assignment{Name: "CONNECTEDLINE(priv-all)", Value: line})
	case state != nil && state.cameAnswered:
		return a.assign(ctx, leg, replaceAndAllow...)
	default:
		return a.assign(ctx, leg, asterisk.Assignment{Name: "CONNECTEDLINE(all)", Value: line})
	}
}

// SendKeys plays keys to a leg, after any that it is still playing.
func (a *pbx) SendKeys(ctx context.Context, leg switchboard.LegID, keys string) error {
	return gone(a.client.Post(ctx, rest.Path("channels", leg, "dtmf"), rest.Query("dtmf", keys, "duration", "80", "between", "50")))
}

// Hangup puts the cause in a Reason header.
func (a *pbx) Hangup(ctx context.Context, leg switchboard.LegID, cause telephony.Cause) error {
	return gone(a.client.Delete(ctx, rest.Path("channels", leg), rest.Query("reason_code", strconv.Itoa(int(cause)))))
}

// Release goes on at the label that the generated dialplan has for it.
func (a *pbx) Release(ctx context.Context, leg switchboard.LegID) error {
	if state := a.inApplication(leg); state != nil {
		a.locked(func() { state.handedBack = a.watches })
	}
	return gone(a.client.Post(ctx, rest.Path("channels", leg, "continue"), rest.Query("label", "pbx")))
}

// Message sends a SIP MESSAGE.
func (a *pbx) Message(ctx context.Context, to switchboard.Device, text string) error {
	destination := "pjsip:" + to.Address[len("PJSIP/"):]
	return a.client.Do(ctx, rest.Request{
		Method: http.MethodPut, Path: "/endpoints/sendMessage",
		Query: rest.Query("to", destination, "from", "telefonista", "body", text),
	})
}
