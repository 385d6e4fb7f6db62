package ari

import (
	"cmp"
	"context"
	"maps"
	"strings"
	"time"

	"telefonista/internal/calls/asterisk"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// translator turns an ARI event into the switchboard's, or into nil. It runs
// on the one reader, so it must not wait.
type translator func(*pbx, context.Context, *event) switchboard.Event

func (t translator) apply(ctx context.Context, a *pbx, e *event, listener switchboard.Listener) {
	if t == nil {
		return
	}
	for _, earlier := range unreported(e) {
		listener.Handle(earlier)
	}
	if translated := t(a, ctx, e); translated != nil && !a.swaps.holdsBack(translated) {
		listener.Handle(translated)
	}
}

// translators also decides which events Asterisk sends.
func (a *pbx) translators() map[string]translator {
	wanted := maps.Clone(carryTranslators)
	if a.watches {
		wanted["ChannelEnteredBridge"] = (*pbx).bridged
	} else {
		wanted["DeviceStateChanged"] = (*pbx).deviceChanged
	}
	return wanted
}

var carryTranslators = map[string]translator{
	"ChannelHangupRequest":   (*pbx).hungUp,
	"StasisStart":            (*pbx).started,
	"StasisEnd":              (*pbx).left,
	"ChannelDestroyed":       (*pbx).destroyed,
	"Dial":                   (*pbx).dialled,
	"ChannelDtmfReceived":    (*pbx).keyed,
	"ChannelHold":            (*pbx).held,
	"ChannelUnhold":          (*pbx).held,
	"BridgeBlindTransfer":    (*pbx).blindTransfer,
	"BridgeAttendedTransfer": (*pbx).attendedTransfer,
	"PlaybackFinished":       (*pbx).played,
}

func on(c channel) switchboard.On { return switchboard.On{Leg: switchboard.LegID(c.ID)} }

// madeByUs is false for the far half of our Local pairs, which is the dialplan's.
func madeByUs(c channel) bool {
	return strings.HasPrefix(c.ID, switchboard.IDPrefix) && !strings.HasSuffix(c.ID, ";2")
}

func (a *pbx) started(ctx context.Context, e *event) switchboard.Event {
	a.mu.Lock()
	defer a.mu.Unlock()
	if known := a.ours[on(e.Channel).Leg]; known != nil && known.inSnapshot {
		return nil
	}
	args := strings.Join(e.Args, ",")
	state := a.enter(e.Channel, args)
	if entered, awaited := a.entering[e.Channel.ID]; awaited {
		close(entered)
		delete(a.entering, e.Channel.ID)
	}
	switch {
	case madeByUs(e.Replaced) && e.Replaced.State != "Up" && state.Phone != "":
		return switchboard.PickedUp{On: on(e.Replaced), By: state.Channel}
	case e.Replaced.ID != "":
		a.noteReplacement(ctx, e)
		return nil
	case madeByUs(e.Channel) || args == takenMark:
		return nil
	}
	arrival := e.Channel.arrival(a.setup.Site.Plan, args)
	state.arrivedAs = &arrival.CallerID
	if origin := a.others[arrival.Origin]; origin != nil {
		arrival.NeverRang = !origin.calleeRang
	}
	return arrival
}

// enter notes a channel in our application. The mutex is held.
func (a *pbx) enter(c channel, args string) *channelState {
	state := &channelState{Channel: describe(c), entry: asterisk.ReadEntry(args), dialled: readContacts(args), cameAnswered: c.State == "Up"}
	if watched := a.others[state.Leg]; watched != nil {
		state.dtmfFilter, state.shownAt = watched.dtmfFilter, watched.shownAt
		delete(a.others, state.Leg)
	}
	if state.entry != "" {
		a.dialplan.Store(asterisk.ReadDialplan(args))
	}
	state.keepsTransfers = args == takenMark || state.entry != "" && state.Phone != "" && a.dialplan.Load().TakesBack
	a.ours[state.Leg] = state
	return state
}

// left ends a leg, unless it has gone back to the dialplan, or we dialled it and
// it never answered. The cause of that one comes with ChannelDestroyed.
func (a *pbx) left(_ context.Context, e *event) switchboard.Event {
	a.mu.Lock()
	defer a.mu.Unlock()
	ended := switchboard.Ended{On: on(e.Channel)}
	state := a.ours[ended.Leg]
	delete(a.ours, ended.Leg)
	delete(a.dialling, ended.Leg)
	switch {
	case state != nil && state.handedBack:
		a.others[ended.Leg] = state
		return nil
	case state != nil && state.cause != 0 && strings.HasPrefix(e.Channel.Name, "Local/"):
		ended.Cause = state.cause // which the channel forgets if it was refused before it read a frame
	case madeByUs(e.Channel) && e.Channel.State != "Up":
		return nil
	case state != nil:
		ended.Cause = state.cause
	}
	return ended
}

// hungUp is the first event of a party's hang-up, and the one that has its cause.
func (a *pbx) hungUp(_ context.Context, e *event) switchboard.Event {
	a.mu.Lock()
	defer a.mu.Unlock()
	switch state := a.ours[on(e.Channel).Leg]; {
	case e.Soft: // Asterisk's own, also when it only moves the channel
	case state != nil:
		state.cause = e.Cause
	case a.others[on(e.Channel).Leg] != nil && e.Cause != telephony.CauseRedirected: // a 302 has yet to be reported
		return switchboard.Ended{On: on(e.Channel), Cause: e.Cause}
	}
	return nil
}

// statusAnonymityDisallowed is SIP's cause 24 (RFC 5079), which Asterisk does not map.
const statusAnonymityDisallowed = 433

func (a *pbx) destroyed(_ context.Context, e *event) switchboard.Event {
	a.locked(func() { delete(a.others, on(e.Channel).Leg) })
	if phone := asterisk.PhoneOf(e.Channel.Name); phone != "" && a.watches {
		a.listener.Handle(switchboard.PhoneChanged{Phone: phone, Active: e.Channel.State == "Up" || e.Channel.State == "Ring"})
	}
	if e.TechCause == statusAnonymityDisallowed {
		return switchboard.Ended{On: on(e.Channel), Cause: telephony.CauseAnonymous}
	}
	return switchboard.Ended{On: on(e.Channel), Cause: e.Cause}
}

var dialStages = map[string]switchboard.Stage{
	"RINGING": switchboard.Ringing, "PROGRESS": switchboard.Early, "ANSWER": switchboard.Up,
}

func (a *pbx) dialled(_ context.Context, e *event) switchboard.Event {
	if !madeByUs(e.Peer) {
		return a.dialledByPBX(e)
	} else if e.Forward != "" {
		return switchboard.Redirected{On: on(e.Peer), Target: e.Forward}
	}
	if stage, progressed := dialStages[e.DialStatus]; progressed {
		return switchboard.Progressed{On: on(e.Peer), Stage: stage}
	}
	return nil
}

const timeLayout = "2006-01-02T15:04:05.000-0700"

func (a *pbx) keyed(_ context.Context, e *event) switchboard.Event {
	a.mu.Lock()
	defer a.mu.Unlock()
	state := cmp.Or(a.ours[on(e.Channel).Leg], a.others[on(e.Channel).Leg])
	if len(e.Digit) != 1 || state == nil {
		return nil
	}
	at, err := time.Parse(timeLayout, e.Timestamp)
	reinvited := !state.allowsUpdate && time.Since(state.shownAt) < reinviteTime
	report := dtmfReport{key: e.Digit[0], length: e.Duration * time.Millisecond, at: at, reinvited: reinvited}
	if err == nil && state.isDuplicate(report) {
		return nil
	}
	return switchboard.Keyed{On: on(e.Channel), Key: e.Digit[0]}
}

func (*pbx) held(_ context.Context, e *event) switchboard.Event {
	return switchboard.HoldChanged{On: on(e.Channel), OnHold: e.Type == "ChannelHold"}
}
