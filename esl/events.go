package esl

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// translator takes an event about a channel, with the mutex held. It must not wait.
type translator func(*pbx, context.Context, *channel, socket.Event)

// translators also decides which events FreeSWITCH sends.
var translators = map[string]translator{
	"CHANNEL_CREATE":           (*pbx).created,
	"CHANNEL_PARK":             (*pbx).parked,
	"CHANNEL_BRIDGE":           (*pbx).bridged,
	"CHANNEL_UNBRIDGE":         (*pbx).unbridged,
	"CHANNEL_EXECUTE_COMPLETE": (*pbx).executed,
	"CHANNEL_PROGRESS":         progressed(switchboard.Ringing),
	"CHANNEL_PROGRESS_MEDIA":   progressed(switchboard.Early),
	"CHANNEL_ANSWER":           progressed(switchboard.Up),
	"CHANNEL_HOLD":             (*pbx).held,
	"CHANNEL_UNHOLD":           (*pbx).unheld,
	"CHANNEL_HANGUP":           (*pbx).cancelled,
	"CHANNEL_HANGUP_COMPLETE":  (*pbx).hungUp,
	"DTMF":                     (*pbx).keyed,
	"MEDIA_BUG_STOP":           (*pbx).played,
	"CALL_UPDATE":              (*pbx).displayed,
}

// partlyWanted has the events that we need only with certain headers: applications
// that bind or catch keys, commands that drop them, a session's first state, and
// the first news of a hang-up if it cancels a call.
var partlyWanted = map[string][]string{
	"CHANNEL_EXECUTE_COMPLETE": {"Application bind_meta_app", "Application bind_digit_action", "Application-Data " + caughtKey},
	"API":                      {"API-Command uuid_drop_dtmf"},
	"CHANNEL_STATE":            {"Channel-State CS_NEW"},
	"CHANNEL_HANGUP":           {"Hangup-Cause ORIGINATOR_CANCEL", "Hangup-Cause LOSE_RACE"},
}

// subscription is the commands that ask for our events. An event must pass one of
// the filters. None is a pattern, which FreeSWITCH would compile for every event.
func (c config) subscription() (commands []string) {
	names := append(slices.Sorted(maps.Keys(translators)), "CHANNEL_STATE", "API", "BACKGROUND_JOB", "PRESENCE_PROBE")
	if c.FeatureKeys {
		names = append(names, keyEvent)
	}
	names = append(names, "CUSTOM") // last, as what follows it are its subclasses
	for _, name := range names {
		filters, partly := partlyWanted[name]
		if !partly {
			filters = []string{"Event-Name " + name}
		}
		for _, filter := range filters {
			commands = append(commands, "filter "+filter)
		}
	}
	return append(commands, "event plain "+strings.Join(names, " ")+" sofia::register sofia::reinvite "+callEvent)
}

func (f *pbx) translate(ctx context.Context, e socket.Event) {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch name := e.Get("Event-Name"); name {
	case "CHANNEL_STATE":
		f.expectCall()
	case "API":
		f.dropped(e)
	case "BACKGROUND_JOB":
		f.originated(e)
	case "PRESENCE_PROBE":
		f.probed(ctx, e)
	case keyEvent:
		f.keyRequested(e)
	case "CUSTOM":
		f.custom(ctx, e)
	case "CHANNEL_CREATE":
		f.created(ctx, f.channelOf(e), e)
	default:
		if c, translate := f.channels[legOf(e)], translators[name]; c != nil && translate != nil {
			if e.Variable("uuid") != "" {
				c.latest = e
			}
			translate(f, ctx, c, e)
		}
	}
}

func (f *pbx) custom(ctx context.Context, e socket.Event) {
	switch c := f.channels[legOf(e)]; {
	case c == nil:
		f.listener.Handle(switchboard.PhoneChanged{Phone: telephony.Phone(e.Get("username"))})
	case e.Get("Event-Subclass") == callEvent:
		f.announced(ctx, c, e)
	default:
		f.reinvited(ctx, c, e)
	}
}

func (c *channel) on() switchboard.On { return switchboard.On{Leg: c.id} }

func (f *pbx) created(ctx context.Context, c *channel, e socket.Event) {
	c.phone = cmp.Or(c.phone, f.phoneOf(e))
	c.active = c.active || e.Inbound()
	f.phoneChanged(c)
	f.reportOffer(c, e)
	if c.doom != 0 {
		go f.Hangup(ctx, c.id, c.doom) //nolint:errcheck // if it fails, the channel ends when nobody answers
	}
}

func (f *pbx) phoneChanged(c *channel) {
	if c.phone != "" {
		f.listener.Handle(switchboard.PhoneChanged{Phone: c.phone, Active: c.active})
	}
}

func (f *pbx) parked(ctx context.Context, c *channel, e socket.Event) {
	f.reportTransfer(c, e)
	c.unpair()
	c.setPosture(parked)
	f.pickedUp(c, e)
	// The first release's dialplan announces a call only by parking it.
	if entry := e.Variable("telefonista_entry"); !c.ours && entry != "" && !f.config.Tenant {
		f.current = false
		f.arrived(ctx, c, e, way(entry))
	}
}

func (f *pbx) bridged(ctx context.Context, c *channel, e socket.Event) {
	other := f.channels[switchboard.LegID(e.Get("Bridge-B-Unique-ID"))]
	if other == nil {
		return
	}
	c.unpair()
	other.unpair()
	moved := c.partner != nil || other.partner != nil
	f.guardNewPartner(ctx, c, other)
	f.guardNewPartner(ctx, other, c)
	c.partner, other.partner = other, c
	c.setPosture(bridged)
	other.setPosture(bridged)
	f.reportConnection(ctx, c, other, moved)
}

// unbridged may be the only news of a transfer, if the transferor's dialplan goes on.
func (f *pbx) unbridged(_ context.Context, c *channel, e socket.Event) {
	if !c.ours {
		f.reportTransfer(c, e)
	}
}

func progressed(stage switchboard.Stage) translator {
	return func(f *pbx, _ context.Context, c *channel, e socket.Event) {
		c.stage = max(c.stage, stage)
		f.reportProgress(c, e)
		if madeByUs(c.id) {
			f.listener.Handle(switchboard.Progressed{On: c.on(), Stage: stage})
		}
		if stage == switchboard.Up {
			c.stopAwaitingAck()
		}
		if stage == switchboard.Up && !c.active {
			c.active = true
			f.phoneChanged(c)
		}
	}
}

// cancelled ends a leg that the PBX has given up ringing. The full report
// follows its CANCEL, by when the phone may have made its next call.
func (f *pbx) cancelled(ctx context.Context, c *channel, e socket.Event) {
	if !c.ours && c.watch.caller != nil && c.stage < switchboard.Up && !e.Loopback() {
		f.ended(ctx, c, e, causeOf(e, telephony.CauseNormal))
	}
}

// anonymityDisallowed is SIP's cause 24 (RFC 5079), which FreeSWITCH does not map.
const anonymityDisallowed = "sip:433"

func (f *pbx) hungUp(ctx context.Context, c *channel, e socket.Event) {
	cause, _ := strconv.Atoi(e.Variable("hangup_cause_q850")) // zero if it has none
	f.ended(ctx, c, e, causeOf(e, telephony.Cause(cause)))
}

// causeOf knows the causes of FreeSWITCH's own that say that another phone has answered.
func causeOf(e socket.Event, otherwise telephony.Cause) telephony.Cause {
	if name := e.Get("Hangup-Cause"); name == "LOSE_RACE" || name == "PICKED_OFF" {
		return telephony.CauseAnsweredElse
	}
	return otherwise
}

func (f *pbx) ended(ctx context.Context, c *channel, e socket.Event, cause telephony.Cause) {
	f.reportTransfer(c, e)
	c.unpair()
	c.setPosture(ended)
	c.stopAwaitingAck()
	delete(f.channels, c.id)
	delete(f.channels, legOf(e))
	f.stopHolding(ctx, c)
	if target := e.Variable("sip_redirect_contact_user_0"); target != "" && madeByUs(c.id) {
		f.listener.Handle(switchboard.Redirected{On: c.on(), Target: target})
	}
	if e.Variable("proto_specific_hangup_cause") == anonymityDisallowed {
		cmp.Or(f.channels[switchboard.LegID(e.Variable("telefonista_for"))], c).anonymous = true
	}
	if c.anonymous {
		cause = telephony.CauseAnonymous
	}
	f.reportEnd(c, e, cause)
	f.phoneChanged(c)
	f.redirected(ctx, c, e)
}
