package ari

import (
	"context"
	"strings"
	"time"

	"telefonista/internal/features"
	"telefonista/internal/switchboard"
)

// translator turns an ARI event into the switchboard's, or into nil. It runs
// on the one reader, so it must not wait.
type translator func(*Asterisk, context.Context, *event) switchboard.Event

func (t translator) apply(ctx context.Context, a *Asterisk, e *event, listener switchboard.Listener) {
	if t == nil {
		return
	}
	for _, earlier := range missed(e) {
		listener.Handle(earlier)
	}
	if translated := t(a, ctx, e); translated != nil && !a.swaps.holdsBack(translated) {
		listener.Handle(translated)
	}
}

// translators also decides which events Asterisk sends.
var translators = map[string]translator{
	"StasisStart":            (*Asterisk).started,
	"StasisEnd":              (*Asterisk).left,
	"ChannelDestroyed":       (*Asterisk).destroyed,
	"Dial":                   (*Asterisk).dialled,
	"ChannelDtmfReceived":    (*Asterisk).keyed,
	"ChannelHold":            (*Asterisk).held,
	"ChannelUnhold":          (*Asterisk).held,
	"BridgeBlindTransfer":    (*Asterisk).referred,
	"BridgeAttendedTransfer": (*Asterisk).spliced,
	"PlaybackFinished":       (*Asterisk).played,
	"DeviceStateChanged":     (*Asterisk).deviceChanged,
}

func on(c channel) switchboard.On { return switchboard.On{Leg: switchboard.LegID(c.ID)} }

func madeByUs(c channel) bool { return strings.HasPrefix(c.ID, switchboard.IDPrefix) }

func (a *Asterisk) started(ctx context.Context, e *event) switchboard.Event {
	a.mu.Lock()
	defer a.mu.Unlock()
	if known := a.ours[e.Channel.ID]; known != nil && known.inSnapshot {
		return nil
	}
	facts := strings.Join(e.Args, ",")
	a.ours[e.Channel.ID] = &channelState{dialled: readContacts(facts)}
	if entered, awaited := a.entering[e.Channel.ID]; awaited {
		close(entered)
		delete(a.entering, e.Channel.ID)
	}
	if e.Replaced.ID != "" {
		a.standsIn(ctx, e)
		return nil
	} else if madeByUs(e.Channel) {
		return nil
	}
	return e.Channel.arrival(facts)
}

// left ends a leg, but for one that we dialled in vain: destroyed has its cause.
func (a *Asterisk) left(_ context.Context, e *event) switchboard.Event {
	a.mu.Lock()
	defer a.mu.Unlock()
	delete(a.ours, e.Channel.ID)
	delete(a.dialling, on(e.Channel).Leg)
	if madeByUs(e.Channel) && e.Channel.State != "Up" {
		return nil
	}
	return switchboard.Ended{On: on(e.Channel)}
}

// statusAnonymityDisallowed is SIP's cause 24 (RFC 5079), which Asterisk does not map.
const statusAnonymityDisallowed = 433

func (*Asterisk) destroyed(_ context.Context, e *event) switchboard.Event {
	if e.TechCause == statusAnonymityDisallowed {
		return switchboard.Ended{On: on(e.Channel), Cause: features.CauseAnonymous}
	}
	return switchboard.Ended{On: on(e.Channel), Cause: features.Cause(e.Cause)}
}

var dialStages = map[string]switchboard.Stage{
	"RINGING": switchboard.Ringing, "PROGRESS": switchboard.Early, "ANSWER": switchboard.Up,
}

func (*Asterisk) dialled(_ context.Context, e *event) switchboard.Event {
	if e.Forward != "" {
		return switchboard.Redirected{On: on(e.Peer), Target: e.Forward}
	}
	if stage, progressed := dialStages[e.DialStatus]; progressed {
		return switchboard.Progressed{On: on(e.Peer), Stage: stage}
	}
	return nil
}

const timeLayout = "2006-01-02T15:04:05.000-0700"

func (a *Asterisk) keyed(_ context.Context, e *event) switchboard.Event {
	a.mu.Lock()
	keys := a.ours[e.Channel.ID]
	a.mu.Unlock()
	at, err := time.Parse(timeLayout, e.Timestamp)
	if len(e.Digit) != 1 || keys == nil || err == nil && keys.isEcho(stroke{key: e.Digit[0], length: e.Duration * time.Millisecond, at: at}) {
		return nil
	}
	return switchboard.Keyed{On: on(e.Channel), Key: e.Digit[0]}
}

func (*Asterisk) held(_ context.Context, e *event) switchboard.Event {
	return switchboard.PutAside{On: on(e.Channel), Aside: e.Type == "ChannelHold"}
}
