package ari

import (
	"context"
	"slices"
	"strings"
	"time"

	"telefonista/ari/internal/rest"
	"telefonista/internal/calls/asterisk"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

var _ switchboard.Watcher = (*pbx)(nil)

func describe(c channel) switchboard.Channel {
	return switchboard.Channel{Leg: on(c).Leg, Phone: asterisk.PhoneOf(c.Name), CallerID: telephony.CallerID{Number: c.Caller.Number, Name: c.Caller.Name}}
}

// other returns what we keep of a channel that the PBX carries. The mutex is held.
func (a *pbx) other(c channel) *channelState {
	state := a.others[on(c).Leg]
	if state == nil {
		state = &channelState{}
		a.others[on(c).Leg] = state
	}
	state.Channel = describe(c)
	if id := state.arrivedAs; id != nil {
		state.Arrived, state.CallerID.Withheld, state.CallerID.Restricted = true, id.Withheld, id.Restricted
	}
	return state
}

// dialledByPBX follows the site's own Dial(), Queue() and the like.
func (a *pbx) dialledByPBX(e *event) switchboard.Event {
	switch {
	case !a.watches || e.Caller.ID == "":
	case strings.Contains(e.Forward, "/"):
		// Dial() reads this as a channel to call. Any other target enters the dialplan.
		return switchboard.Redirected{On: on(e.Peer), Target: e.Forward}
	case e.DialStatus == "BUSY":
		// The caller may ask for completion before the channel's end is reported.
		return switchboard.Ended{On: on(e.Peer), Cause: telephony.CauseBusy}
	case e.DialStatus == "RINGING":
		a.locked(func() { a.other(e.Caller).calleeRang = true })
	case e.DialStatus == "":
		a.mu.Lock()
		defer a.mu.Unlock()
		caller, callee := a.other(e.Caller), a.other(e.Peer)
		if caller.hooked == asterisk.HookCallee || caller.hooked == asterisk.HookBoth {
			callee.hooked = asterisk.HookCaller
		}
		caller.dialTakesKeys = e.Caller.Dialplan.App == "Dial" && caller.hooked != asterisk.HookBoth && dialTakesKeys(e.Caller.Dialplan.AppData)
		callee.dialTakesKeys, caller.wasConnected = caller.dialTakesKeys, false
		return switchboard.Offered{Caller: caller.Channel, Callee: callee.Channel}
	}
	return nil
}

func (a *pbx) bridged(ctx context.Context, e *event) switchboard.Event {
	if e.Bridge.Class != callBridge {
		return nil
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.other(e.Channel)
	moved := slices.ContainsFunc(e.Bridge.Channels, func(id switchboard.LegID) bool { return a.others[id] != nil && a.others[id].wasConnected })
	if moved {
		time.AfterFunc(transferEventDelay, func() { a.reportBridge(ctx, e.Bridge.ID) })
		return nil
	}
	return a.connection(e.Bridge)
}

// transferEventDelay is how long the report of a transfer may follow the move that it
// made. The transfer is checked against the calls as they were before.
const transferEventDelay = 200 * time.Millisecond

// reportBridge asks who is in a bridge, as a third channel may have left it since.
func (a *pbx) reportBridge(ctx context.Context, id switchboard.RoomID) {
	b, _ := rest.Get[bridge](ctx, a.client, rest.Path("bridges", id), nil) // one that has ended is no call
	a.mu.Lock()
	defer a.mu.Unlock()
	if connected := a.connection(b); connected != nil {
		a.listener.Handle(connected)
	}
}

// connection returns nil unless the bridge is a call of two channels that are
// still the PBX's. The mutex is held.
func (a *pbx) connection(b bridge) switchboard.Event {
	if !b.isCall() || a.others[b.Channels[0]] == nil || a.others[b.Channels[1]] == nil {
		return nil
	}
	one, other := a.others[b.Channels[0]], a.others[b.Channels[1]]
	one.wasConnected, other.wasConnected = true, true
	return switchboard.Connected{Parties: [2]switchboard.Channel{one.Channel, other.Channel}}
}

// hasChannel tells whether a phone may be in a call that is not ours.
func (a *pbx) hasChannel(phone telephony.Phone) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	for _, state := range a.others {
		if state.Phone == phone {
			return true
		}
	}
	_, inUse := a.inUse[phone]
	return inUse && !a.watches
}

// Withholds goes by what the PBX itself does with the party's number.
func (a *pbx) Withholds(ctx context.Context, leg switchboard.LegID) (bool, error) {
	presentation, err := a.variable(ctx, leg, "CALLERID(num-pres)")
	return strings.HasPrefix(presentation, "prohib"), err
}

// Engaged makes no request for phones that are idle.
func (a *pbx) Engaged(ctx context.Context, phones []telephony.Phone) (bool, error) {
	for _, phone := range phones {
		if engaged, err := a.engaged(ctx, phone); engaged || err != nil {
			return engaged, err
		}
	}
	return false, nil
}
