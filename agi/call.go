package agi

import (
	"context"
	"errors"
	"strconv"
	"strings"
	"time"

	"telefonista/ari"
	"telefonista/internal/calls/signalling"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// call is the channel of one request. It is routing's Directory too.
type call struct {
	Server
	*session
	ctx   context.Context
	began time.Time
	// Texts go to subscribers' phones only, and a ring group's share or a fax hears nothing.
	caller   *telephony.Subscriber
	language notice.Language
	deaf     bool
	// mayGoBack is true while the site's dialplan can take the call.
	mayGoBack bool
	// contacts are those of the last subscriber whom routing has located.
	located  *telephony.Subscriber
	contacts []string
}

func (c *call) Subscriber(number telephony.Number) (*telephony.Subscriber, error) {
	return c.Store.Subscriber(c.ctx, number)
}

func (*call) Now() time.Time { return time.Now() }

func (c *call) Presence(of *telephony.Subscriber) telephony.Presence {
	presence := telephony.Free
	c.contacts = nil
	for _, phone := range of.Phones {
		state, exists := c.deviceState(phone)
		if !exists {
			continue
		}
		presence = max(presence, state)
		for _, device := range ari.SplitContacts(phone, c.get("PJSIP_DIAL_CONTACTS("+string(phone)+")")) {
			// A phone chooses its own address, in which these would be Dial()'s syntax.
			if !strings.ContainsAny(device.Address, `&,()"\`) {
				c.contacts = append(c.contacts, device.Address)
			}
		}
	}
	if c.located = of; c.contacts == nil {
		return telephony.Unreachable
	}
	return presence
}

func (c *call) Engagement(of *telephony.Subscriber) (presence telephony.Presence) {
	if !of.CallWaiting && !of.WaitingOff {
		return telephony.Free // the answer would change nothing, so the request is saved
	}
	for _, phone := range of.Phones {
		state, _ := c.deviceState(phone)
		presence = max(presence, state)
	}
	return presence
}

func (c *call) deviceState(phone telephony.Phone) (presence telephony.Presence, exists bool) {
	switch state := c.get("DEVICE_STATE(PJSIP/" + string(phone) + ")"); state {
	case "INUSE", "ONHOLD":
		return telephony.Talking, true
	case "BUSY", "RINGING", "RINGINUSE":
		return telephony.Busy, true
	default:
		return telephony.Free, state != "INVALID"
	}
}

func (c *call) decider() switchboard.Decider {
	return switchboard.Decider{Site: c.Site, Store: c.Store, Limiter: c.floods, Log: c.Log}
}

func (c *call) facts() string { return c.env["agi_arg_1"] }

func (c *call) arrive() {
	a := ari.ReadArrival("", ari.Channel{
		Name: c.env["agi_channel"], Exten: c.env["agi_extension"],
		CallerNumber: known(c.env["agi_callerid"]), CallerName: known(c.env["agi_calleridname"]),
	}, c.facts())
	d := c.decider().Decide(c.ctx, a)
	c.caller, c.language, c.mayGoBack = d.Caller, c.Site.Language(d.Caller), a.MayGoBack
	c.deaf = a.Entry == switchboard.FromRingGroup || a.Basic == telephony.Fax || d.Caller != nil && d.Caller.FaxLine
	if d.Code != nil {
		d = c.decider().Order(c.ctx, d.Caller, *d.Code)
	}
	var verdict telephony.Verdict
	if d.Route != nil {
		verdict, d.Release = d.Route(c)
	}
	c.tell(d.Tells)
	c.light(d.Changed)
	switch {
	case d.Release:
		c.next(toOwnDialplan)
	case d.Route != nil:
		c.carryOut(verdict)
	case d.Cause != 0:
		c.refuse(d.Cause, d.Notice)
	default:
		c.reply(d.Notice)
	}
}

func known(value string) string {
	if value == "unknown" {
		return ""
	}
	return value
}

// afterDial routes a call on, once Dial() has returned without an answer.
func (c *call) afterDial() {
	attempt := signalling.Unpack(c.get(attemptVariable))
	if attempt == nil {
		c.refuse(telephony.CauseTemporaryFailure, notice.Notice{})
		return
	}
	if attempt.Caller.Subscriber && !attempt.ViaGroup && attempt.TransferredBy == nil {
		c.caller, _ = c.Subscriber(attempt.Caller.Number) // without it there are no texts
	}
	c.language, c.deaf = c.Site.Language(c.caller), attempt.ViaGroup || attempt.Basic == telephony.Fax
	status := c.get("DIALSTATUS")
	cause, _ := strconv.Atoi(c.get("HANGUPCAUSE"))
	outcome := telephony.FoundUnreachable
	switch {
	case telephony.Cause(cause) == telephony.CauseRejected:
		outcome = telephony.Declined
	case status == "BUSY":
		outcome = telephony.FoundBusy
	case status == "NOANSWER":
		outcome = telephony.Unanswered
	}
	callee, err := c.Subscriber(c.Site.Plan.Canonical(attempt.Target))
	if callee == nil {
		c.err = errors.Join(c.err, err)
		return
	}
	c.carryOut(c.Site.Proceed(c, *attempt, callee, outcome))
}
