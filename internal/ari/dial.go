package ari

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"telefonista/internal/features"
	"telefonista/internal/signalling"
	"telefonista/internal/switchboard"
)

type variables map[string]string

// Dial creates the channel and then dials it. A channel that is originated in
// one request follows a phone's 302 by itself, past any barring.
func (a *Asterisk) Dial(ctx context.Context, dial switchboard.Dial) error {
	create := query("channelId", string(dial.Leg), "app", a.config.App, "originator", string(dial.Peer))
	vars := variables{"CONNECTEDLINE(name,i)": dial.Caller.Name}
	diversion := signalling.FormatDiversion(dial.Diversions, a.config.SIPDomain)
	if dial.Device != nil {
		create.Set("endpoint", dial.Device.Address)
		vars["CONNECTEDLINE(num,i)"], vars["TRANSFER_CONTEXT"] = shownNumber(dial.Caller.Number), referContext
		vars["CHANNEL(hangup_handler_push)"] = redirectHandler
		if diversion != "" {
			vars["PJSIP_HEADER(add,Diversion)"] = diversion
		}
	} else {
		create.Set("endpoint", "Local/"+dial.Target+"@telefonista-out/n")
		vars.describe(dial, diversion)
	}
	r := request{method: http.MethodPost, path: "/channels/create", query: create, body: map[string]variables{"variables": vars}}
	if err := a.create(ctx, string(dial.Leg), r); err != nil {
		return err
	}
	a.setDialling(dial.Leg, true)
	return gone(a.client.post(ctx, path("channels", dial.Leg, "dial"), nil))
}

func (a *Asterisk) setDialling(leg switchboard.LegID, dialling bool) (was bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	was = a.dialling[leg]
	if delete(a.dialling, leg); dialling && a.ours[string(leg)] != nil {
		a.dialling[leg] = true
	}
	return was
}

// leaveDialling takes an answered channel out of the hidden bridge, by way of
// another. One that hangs up there just as a sound starts is stuck for ten minutes.
func (a *Asterisk) leaveDialling(ctx context.Context, leg switchboard.LegID) error {
	if !a.setDialling(leg, false) {
		return nil
	}
	room, alone := switchboard.Room{ID: switchboard.RoomID(leg + "-way-out")}, []switchboard.Member{{Leg: leg}}
	return errors.Join(a.Join(ctx, room, nil, alone), a.Part(ctx, room, nil, alone))
}

// TransferKeys are the settings of a channel by which its party can key a
// transfer, and so dial in the site's own context. Empty, they do nothing.
var TransferKeys = []string{"FEATUREMAP(blindxfer)", "FEATUREMAP(atxfer)"}

// describe sets what the PBX's own dialplan needs to know of a call.
func (v variables) describe(dial switchboard.Dial, diversion string) {
	v["CONNECTEDLINE(num,i)"] = string(dial.Caller.Number)
	if dial.Caller.Hidden() {
		v["CONNECTEDLINE(pres,i)"] = "prohib_passed_screen"
	}
	v["__TELEFONISTA_ATTEMPT"] = signalling.Pack(dial.Attempt)
	// Whoever is on the other side, now or after a transfer, must not get the
	// keys that the site's Dial() gives its callers, at any depth of Local channels.
	v["FEATURE(inherit)"] = "yes"
	for _, keys := range TransferKeys {
		v[keys] = ""
	}
	if diversion == "" {
		return
	}
	v["__TELEFONISTA_DIVERSION"] = diversion
	first, last := dial.Diversions[0], dial.Diversions[len(dial.Diversions)-1]
	v["REDIRECTING(orig-num,i)"] = string(first.By.Shown())
	v["REDIRECTING(from-num,i)"] = shownNumber(last.By.Shown())
	v["REDIRECTING(reason,i)"] = cmp.Or(redirectingReasons[last.Reason], "unknown")
	v["REDIRECTING(count,i)"] = strconv.Itoa(dial.Attempt.DiversionCount())
}

var redirectingReasons = map[features.Condition]string{
	features.Always: "cfu", features.WhenBusy: "cfb", features.WhenNoReply: "cfnr",
	features.WhenUnreachable: "unavailable", features.Deflected: "deflection",
}

// shownNumber is never empty: without a number Asterisk sends no name either.
func shownNumber(number features.Number) string { return cmp.Or(string(number), "anonymous") }

// create makes a channel, and waits until it can take requests.
func (a *Asterisk) create(ctx context.Context, id string, r request) error {
	entered := make(chan struct{})
	a.mu.Lock()
	a.entering[id] = entered
	a.mu.Unlock()
	defer func() {
		a.mu.Lock()
		defer a.mu.Unlock()
		delete(a.entering, id)
	}()
	if err := a.client.do(ctx, r); err != nil {
		return gone(err)
	}
	select {
	case <-entered:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(requestTimeout):
		return fmt.Errorf("channel %s never entered the application", id)
	}
}
