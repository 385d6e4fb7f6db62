package esl

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"telefonista/internal/features"
	"telefonista/internal/switchboard"
)

// translator takes an event about a channel, with the mutex held. It must not wait.
type translator func(*FreeSWITCH, context.Context, *channel, event)

// translators also decides which events FreeSWITCH sends.
var translators = map[string]translator{
	"CHANNEL_CREATE":          (*FreeSWITCH).created,
	"CHANNEL_PARK":            (*FreeSWITCH).parked,
	"CHANNEL_BRIDGE":          (*FreeSWITCH).bridged,
	"CHANNEL_PROGRESS":        progressed(switchboard.Ringing),
	"CHANNEL_PROGRESS_MEDIA":  progressed(switchboard.Early),
	"CHANNEL_ANSWER":          progressed(switchboard.Up),
	"CHANNEL_HOLD":            (*FreeSWITCH).held,
	"CHANNEL_UNHOLD":          (*FreeSWITCH).unheld,
	"CHANNEL_HANGUP_COMPLETE": (*FreeSWITCH).hungUp,
	"DTMF":                    (*FreeSWITCH).keyed,
	"MEDIA_BUG_STOP":          (*FreeSWITCH).played,
	"CALL_UPDATE":             (*FreeSWITCH).displayed,
}

func subscription() string {
	return strings.Join(slices.Sorted(maps.Keys(translators)), " ") + " BACKGROUND_JOB PRESENCE_PROBE CUSTOM sofia::register sofia::reinvite"
}

func (f *FreeSWITCH) translate(ctx context.Context, e event) {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch name := e.get("Event-Name"); name {
	case "BACKGROUND_JOB":
		f.originated(e)
	case "PRESENCE_PROBE":
		f.probed(ctx, e)
	case "CUSTOM":
		if c := f.channels[legOf(e)]; c != nil {
			f.reinvited(ctx, c, e)
		} else {
			f.listener.Handle(switchboard.PhoneChanged{Phone: features.Phone(e.get("username"))})
		}
	case "CHANNEL_CREATE":
		f.created(ctx, f.channelOf(e), e)
	default:
		if c, translate := f.channels[legOf(e)], translators[name]; c != nil && translate != nil {
			translate(f, ctx, c, e)
		}
	}
}

func (c *channel) on() switchboard.On { return switchboard.On{Leg: c.id} }

func (f *FreeSWITCH) created(ctx context.Context, c *channel, e event) {
	c.phone = cmp.Or(c.phone, f.phoneOf(e))
	c.active = c.active || e.get("Call-Direction") == "inbound"
	f.phoneChanged(c)
	if c.doom != 0 {
		go f.Hangup(ctx, c.id, c.doom) //nolint:errcheck // if it fails, the channel ends when nobody answers
	}
}

func (f *FreeSWITCH) phoneChanged(c *channel) {
	if c.phone != "" {
		f.listener.Handle(switchboard.PhoneChanged{Phone: c.phone, Active: c.active})
	}
}

func (f *FreeSWITCH) parked(ctx context.Context, c *channel, e event) {
	f.reportTransfer(c, e)
	c.unpair()
	c.setPosture(parked)
	if !c.ours && e.variable("telefonista_entry") != "" {
		f.arrived(c, e)
		go f.prepare(ctx, c.id) //nolint:errcheck // the next command meets the same fault
	}
}

func (f *FreeSWITCH) bridged(_ context.Context, c *channel, e event) {
	other := f.channels[switchboard.LegID(e.get("Bridge-B-Unique-ID"))]
	if other == nil {
		return
	}
	c.unpair()
	other.unpair()
	c.partner, other.partner = other, c
	c.setPosture(bridged)
	other.setPosture(bridged)
}

func progressed(stage switchboard.Stage) translator {
	return func(f *FreeSWITCH, _ context.Context, c *channel, _ event) {
		c.stage = max(c.stage, stage)
		if madeByUs(c.id) {
			f.listener.Handle(switchboard.Progressed{On: c.on(), Stage: stage})
		}
		if stage == switchboard.Up && !c.active {
			c.active = true
			f.phoneChanged(c)
		}
	}
}

func (f *FreeSWITCH) keyed(_ context.Context, c *channel, e event) {
	if key := e.get("DTMF-Digit"); len(key) == 1 {
		f.listener.Handle(switchboard.Keyed{On: c.on(), Key: key[0]})
	}
}

// anonymityDisallowed is SIP's cause 24 (RFC 5079), which FreeSWITCH does not map.
const anonymityDisallowed = "sip:433"

func (f *FreeSWITCH) hungUp(_ context.Context, c *channel, e event) {
	f.reportTransfer(c, e)
	c.unpair()
	c.setPosture(ended)
	delete(f.channels, c.id)
	delete(f.channels, legOf(e))
	if target := e.variable("sip_redirect_contact_user_0"); target != "" {
		f.listener.Handle(switchboard.Redirected{On: c.on(), Target: target})
	}
	cause, _ := strconv.Atoi(e.variable("hangup_cause_q850")) // zero if it has none
	if e.variable("proto_specific_hangup_cause") == anonymityDisallowed {
		cmp.Or(f.channels[switchboard.LegID(e.variable("telefonista_for"))], c).anonymous = true
	}
	if c.anonymous {
		cause = int(features.CauseAnonymous)
	}
	f.reportEnd(c, e, features.Cause(cause))
	f.phoneChanged(c)
}
