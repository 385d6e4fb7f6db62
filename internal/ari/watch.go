package ari

import (
	"context"
	"slices"
	"strings"
	"time"

	"telefonista/internal/features"
	"telefonista/internal/switchboard"
)

var _ switchboard.Watcher = (*Asterisk)(nil)

// watchTranslators are needed only while the PBX carries calls that we watch.
var watchTranslators = map[string]translator{
	"ChannelEnteredBridge": (*Asterisk).bridged,
	"ChannelLeftBridge":    (*Asterisk).unbridged,
}

func describe(c channel) switchboard.Channel {
	return switchboard.Channel{Leg: on(c).Leg, Phone: PhoneOf(c.Name), CallerID: features.CallerID{Number: c.Caller.Number, Name: c.Caller.Name}}
}

// other returns what we keep of a channel that the PBX carries. The mutex is held.
func (a *Asterisk) other(c channel) *channelState {
	state := a.others[on(c).Leg]
	if state == nil {
		state = &channelState{}
		a.others[on(c).Leg] = state
	}
	state.Channel = describe(c)
	return state
}

// dialledByPBX follows the site's own Dial(), Queue() and the like.
func (a *Asterisk) dialledByPBX(e *event) switchboard.Event {
	switch {
	case !a.watches || e.Caller.ID == "":
	case strings.Contains(e.Forward, "/"):
		// Dial() reads this as a channel to call. Any other target enters the dialplan.
		return switchboard.Redirected{On: on(e.Peer), Target: e.Forward}
	case e.DialStatus == "BUSY":
		// The caller may ask for completion before the channel's end is reported.
		return switchboard.Ended{On: on(e.Peer), Cause: features.CauseBusy}
	case e.DialStatus == "":
		a.mu.Lock()
		defer a.mu.Unlock()
		caller, callee := a.other(e.Caller), a.other(e.Peer)
		if caller.hooked == hookCallee || caller.hooked == hookBoth {
			callee.hooked = hookCaller
		}
		caller.dialTakesKeys = e.Caller.Dialplan.App == "Dial" && caller.hooked != hookBoth && dialTakesKeys(e.Caller.Dialplan.AppData)
		callee.dialTakesKeys, caller.moved = caller.dialTakesKeys, false
		return switchboard.Offered{Caller: caller.Channel, Callee: callee.Channel}
	}
	return nil
}

func (a *Asterisk) bridged(_ context.Context, e *event) switchboard.Event {
	if e.Bridge.Class != callBridge {
		return nil
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.other(e.Channel)
	if slices.ContainsFunc(e.Bridge.Channels, func(id switchboard.LegID) bool { return a.others[id] != nil && a.others[id].moved }) {
		a.reportLater(e.Bridge)
		return nil
	}
	return a.connection(e.Bridge)
}

// unbridged reports the two who stay when a third has left.
func (a *Asterisk) unbridged(_ context.Context, e *event) switchboard.Event {
	a.mu.Lock()
	defer a.mu.Unlock()
	for _, id := range append(e.Bridge.Channels, on(e.Channel).Leg) {
		if state := a.others[id]; state != nil {
			state.moved = true
		}
	}
	a.reportLater(e.Bridge)
	return nil
}

// transferNews is how long the report of a transfer may follow the move that it made.
const transferNews = 200 * time.Millisecond

// reportLater lets a transfer be checked against the calls as they were before it.
func (a *Asterisk) reportLater(b bridge) {
	if !b.isCall() {
		return
	}
	time.AfterFunc(transferNews, func() {
		a.mu.Lock()
		defer a.mu.Unlock()
		if connected := a.connection(b); connected != nil {
			a.listener.Handle(connected)
		}
	})
}

// connection returns nil unless the bridge is a call of two channels that are
// still the PBX's. The mutex is held.
func (a *Asterisk) connection(b bridge) switchboard.Event {
	if !b.isCall() || a.others[b.Channels[0]] == nil || a.others[b.Channels[1]] == nil {
		return nil
	}
	return switchboard.Connected{Parties: [2]switchboard.Channel{a.others[b.Channels[0]].Channel, a.others[b.Channels[1]].Channel}}
}

// Withholds goes by what the PBX itself does with the party's number.
func (a *Asterisk) Withholds(ctx context.Context, leg switchboard.LegID) (bool, error) {
	presentation, err := a.variable(ctx, leg, "CALLERID(num-pres)")
	return strings.HasPrefix(presentation, "prohib"), err
}

// Engaged makes no request for phones that are idle.
func (a *Asterisk) Engaged(ctx context.Context, phones []features.Phone) (bool, error) {
	for _, phone := range phones {
		if engaged, err := a.engaged(ctx, phone); engaged || err != nil {
			return engaged, err
		}
	}
	return false, nil
}
