package ari

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"telefonista/ari/internal/rest"
	"telefonista/internal/calls/asterisk"
	"telefonista/internal/calls/signalling"
	"telefonista/internal/calls/switchboard"
)

type variables map[string]string

// Dial creates the channel and then dials it. A channel that is originated in
// one request follows a phone's 302 by itself, past any barring.
func (a *pbx) Dial(ctx context.Context, dial switchboard.Dial) error {
	caller := a.inApplication(dial.Peer)
	if caller == nil {
		caller = &channelState{}
	}
	makeLeg := a.makeOutwardLeg
	if dial.Device != nil {
		makeLeg = a.makePhoneLeg
	}
	inherits, err := makeLeg(ctx, dial, caller)
	if err != nil {
		return err
	}
	a.setDialling(dial.Leg, true)
	if !inherits {
		dial.Peer = ""
	}
	// The new channel then takes the caller's inheritable variables, language and account, as from Dial().
	return gone(a.client.Post(ctx, rest.Path("channels", dial.Leg, "dial"), rest.Query("caller", string(dial.Peer))))
}

// makePhoneLeg shows the caller as a private identity, which overrides the
// caller ID that the channel inherits.
func (a *pbx) makePhoneLeg(ctx context.Context, dial switchboard.Dial, caller *channelState) (inherits bool, err error) {
	vars := variables{
		"CONNECTEDLINE(priv-name,i)": dial.Caller.Name, "CONNECTEDLINE(priv-num,i)": asterisk.ShownNumber(dial.Caller.Number),
		"TRANSFER_CONTEXT": referContext, "CHANNEL(hangup_handler_push)": redirectHandler, "PICKUPMARK": string(dial.Callee),
	}
	var prepare []asterisk.Assignment
	if diversion := signalling.FormatDiversion(dial.Diversions, a.config.SIPDomain); diversion != "" {
		vars["PJSIP_HEADER(add,Diversion)"] = diversion
		prepare = append(prepare, asterisk.Assignment{Name: "REDIRECTING(from-num-valid,i)", Value: "0"}) // or Asterisk's header would replace ours
	}
	if dial.Caller.Hidden() {
		prepare = append(prepare, asterisk.Assignment{Name: "CALLERID(pres)", Value: asterisk.Prohibited}) // for a phone that picks the call up
	}
	if caller.Leg != "" {
		if err := a.assignAtOnce(ctx, caller.Leg, prepare...); err != nil {
			return false, err
		}
		a.beforeRing(ctx, dial, caller)
	}
	if err = a.createLeg(ctx, dial, dial.Device.Address, vars); err == nil && a.dialplan.Load().NewLeg {
		a.runRoutine(ctx, dial.Leg, "telefonista-new-leg", dial)
	}
	return caller.Leg != "", err
}

// beforeRing runs the site's routine on the caller's channel, once for each subscriber called.
func (a *pbx) beforeRing(ctx context.Context, dial switchboard.Dial, caller *channelState) {
	if a.dialplan.Load().BeforeRing && dial.Callee != "" && caller.preparedFor != dial.Callee {
		caller.preparedFor = dial.Callee
		a.runRoutine(ctx, caller.Leg, "telefonista-before-ring", dial)
	}
}

// runRoutine runs one of the site's on a channel. The call goes on whatever
// becomes of it, and doctor reports an Asterisk that cannot.
func (a *pbx) runRoutine(ctx context.Context, leg switchboard.LegID, context string, dial switchboard.Dial) {
	_, _ = a.variable(ctx, leg, fmt.Sprintf("EVAL_SUB(%s,s,1(%s,%s))", context, dial.Callee, dial.Peer))
}

// makeOutwardLeg makes a Local pair, whose far half enters the site's dialplan.
func (a *pbx) makeOutwardLeg(ctx context.Context, dial switchboard.Dial, caller *channelState) (inherits bool, err error) {
	current := a.dialplan.Load().Current
	steps, err := a.setup.ForDial(ctx, dial, caller.Phone, current)
	if err != nil {
		return false, err
	}
	// Whoever is on this side, now or after a transfer, gets no transfer keys, at any depth of Local channels.
	vars := variables{"FEATURE(inherit)": "yes"}
	functions, plain := partition(steps, asterisk.Assignment.IsFunction)
	for _, step := range slices.Concat(asterisk.WithoutTransferKeys, plain) {
		vars.set(step)
	}
	context := "telefonista-out"
	if current {
		context = "telefonista-leg"
		vars.forFarHalf(functions)
	} else {
		vars.throughNearHalf(functions)
	}
	switch {
	case caller.Leg == "":
	case dial.Callee != "":
		a.beforeRing(ctx, dial, caller) // the call to the subscriber keeps its record, and its recording
	case dial.Sole:
		// The far half makes the call's one record. Without call records there is no such function.
		_ = a.assignAtOnce(ctx, caller.Leg, asterisk.Assignment{Name: "CDR_PROP(disable)", Value: "1"})
	}
	return current && caller.Leg != "", a.createLeg(ctx, dial, "Local/"+dial.Target+"@"+context+"/n", vars)
}

// set replaces a variable, whatever underscores it had for inheritance.
func (v variables) set(step asterisk.Assignment) {
	name := strings.TrimLeft(step.Name, "_")
	for _, spelling := range []string{name, "_" + name, "__" + name} {
		delete(v, spelling)
	}
	v[step.Name] = step.Value
}

// forFarHalf leaves functions for the generated dialplan to set, after the
// channel has inherited the caller's.
func (v variables) forFarHalf(steps []asterisk.Assignment) {
	v["TELEFONISTA_STEPS"] = strconv.Itoa(len(steps))
	for i, step := range steps {
		v["TELEFONISTA_STEP_"+strconv.Itoa(i+1)] = step.Name + "=" + step.Value
	}
}

// nearHalf has the functions that become others as they cross a Local pair.
var nearHalf = map[string]string{
	"CALLERID(name)": "CONNECTEDLINE(name,i)", "CALLERID(num)": "CONNECTEDLINE(num,i)", "CALLERID(pres)": "CONNECTEDLINE(pres,i)",
	"CHANNEL(accountcode)": "CHANNEL(peeraccount)",
}

// throughNearHalf is for a dialplan of the first release, which sets nothing.
func (v variables) throughNearHalf(steps []asterisk.Assignment) {
	for _, step := range steps {
		if name, crosses := nearHalf[step.Name]; crosses {
			step.Name = name
		}
		v[step.Name] = step.Value
	}
}

func partition(steps []asterisk.Assignment, match func(asterisk.Assignment) bool) (matching, others []asterisk.Assignment) {
	return slices.DeleteFunc(slices.Clone(steps), func(step asterisk.Assignment) bool { return !match(step) }), slices.DeleteFunc(slices.Clone(steps), match)
}

func (a *pbx) createLeg(ctx context.Context, dial switchboard.Dial, endpoint string, vars variables) error {
	return a.create(ctx, string(dial.Leg), rest.Request{
		Method: http.MethodPost, Path: "/channels/create", Body: map[string]variables{"variables": vars},
		Query: rest.Query("channelId", string(dial.Leg), "app", a.config.App, "originator", string(dial.Peer), "endpoint", endpoint),
	})
}

func (a *pbx) setDialling(leg switchboard.LegID, dialling bool) (was bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	was = a.dialling[leg]
	if delete(a.dialling, leg); dialling && a.ours[leg] != nil {
		a.dialling[leg] = true
	}
	return was
}

// leaveDialling takes an answered channel out of the hidden bridge, by way of
// another. One that hangs up there just as a sound starts is stuck for ten minutes.
func (a *pbx) leaveDialling(ctx context.Context, leg switchboard.LegID) error {
	if !a.setDialling(leg, false) {
		return nil
	}
	room, alone := switchboard.Room{ID: switchboard.RoomID(leg + "-way-out")}, []switchboard.Member{{Leg: leg}}
	return errors.Join(a.Join(ctx, room, nil, alone), a.Part(ctx, room, nil, alone))
}

// awaitEntry returns a signal of a channel's entry into our application.
func (a *pbx) awaitEntry(id string) (entered <-chan struct{}, forget func()) {
	signal := make(chan struct{})
	a.mu.Lock()
	defer a.mu.Unlock()
	a.entering[id] = signal
	return signal, func() {
		a.mu.Lock()
		defer a.mu.Unlock()
		delete(a.entering, id)
	}
}

// create makes a channel, and waits until it can take requests.
func (a *pbx) create(ctx context.Context, id string, r rest.Request) error {
	entered, forget := a.awaitEntry(id)
	defer forget()
	if err := a.client.Do(ctx, r); err != nil {
		return gone(err)
	}
	select {
	case <-entered:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(rest.Timeout):
		return fmt.Errorf("channel %s never entered the application", id)
	}
}
