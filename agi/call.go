package agi

import (
	"context"
	"strconv"
	"strings"
	"time"

	"telefonista/agi/internal/fastagi"
	"telefonista/internal/calls/asterisk"
	"telefonista/internal/calls/signalling"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// call is the channel of one request. It is routing's Directory too.
type call struct {
	server
	*fastagi.Session
	ctx   context.Context
	began time.Time
	// caller is nil unless a subscriber calls. Only subscribers' phones get texts.
	caller   *telephony.Subscriber
	language notice.Language
	// silent is true for a fax and for a ring group's leg, which get no announcements.
	silent bool
	// mayGoBack is true while the site's dialplan can take the call.
	mayGoBack bool
	// contacts are those of the last subscriber whom routing has located.
	located  *telephony.Subscriber
	contacts []string
}

func (c *call) Subscriber(number telephony.Number) (*telephony.Subscriber, error) {
	return c.store.Subscriber(c.ctx, number)
}

func (c *call) LastCall(number telephony.Number) (*telephony.PastCall, error) {
	return c.store.LastCall(c.ctx, number)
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
		c.contacts = append(c.contacts, c.contactsOf(phone)...)
	}
	if c.located = of; c.contacts == nil {
		return telephony.Unreachable
	}
	return presence
}

func (c *call) contactsOf(phone telephony.Phone) (addresses []string) {
	for _, device := range asterisk.SplitContacts(phone, c.Get("PJSIP_DIAL_CONTACTS("+string(phone)+")")) {
		addresses = append(addresses, asterisk.EscapeContact(device.Address))
	}
	return addresses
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
	switch state := c.Get("DEVICE_STATE(PJSIP/" + string(phone) + ")"); state {
	case "INUSE", "ONHOLD":
		return telephony.Talking, true
	case "BUSY", "RINGING", "RINGINUSE":
		return telephony.Busy, true
	default:
		return telephony.Free, state != "INVALID"
	}
}

// isTalking looks for a bridged channel, as the one that dials makes the device busy by itself.
func (c *call) isTalking(subscriber *telephony.Subscriber) bool {
	for _, phone := range subscriber.Phones {
		for name := range strings.FieldsSeq(c.Get("CHANNELS(" + strings.TrimPrefix(string(phone), "+") + "-)")) {
			if asterisk.PhoneOf(name) == phone && c.Get("IMPORT("+name+",BRIDGEPEER)") != "" {
				return true
			}
		}
	}
	return false
}

func (c *call) decider() switchboard.Decider {
	return switchboard.Decider{Site: c.site, Store: c.store, Limiter: c.floods, Log: c.log}
}

func (c *call) args() string { return c.Env("agi_arg_1") }

func (c *call) arrive() {
	a := asterisk.ReadArrival(c.site.Plan, "", asterisk.Channel{
		Name: c.Env("agi_channel"), Exten: c.Env("agi_extension"),
		CallerNumber: unlessUnknown(c.Env("agi_callerid")), CallerName: unlessUnknown(c.Env("agi_calleridname")),
	}, c.args())
	d := c.decider().Decide(c.ctx, a)
	c.caller, c.language, c.mayGoBack = d.Caller, c.site.Language(d.Caller), a.MayGoBack
	c.silent = a.Entry == switchboard.FromRingGroup || a.Basic == telephony.Fax || d.Caller != nil && d.Caller.FaxLine
	if d.Code != nil && c.site.RefusedInCall(d.Code.Function) && d.Code.Action != mmi.Interrogate && c.isTalking(d.Caller) {
		d = switchboard.Decision{Notice: notice.Rejected}
	} else if d.Code != nil {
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
		c.execute(verdict)
	case d.Cause != 0:
		c.refuse(d.Cause, d.Notice)
	default:
		c.reply(d.Notice)
	}
}

func unlessUnknown(value string) string {
	if value == "unknown" {
		return ""
	}
	return value
}

// afterDial routes a call on, once Dial() has returned without an answer.
func (c *call) afterDial() {
	attempt := signalling.Unpack(c.Get(attemptVariable))
	if attempt == nil {
		c.refuse(telephony.CauseTemporaryFailure, notice.Notice{})
		return
	}
	if attempt.Caller.Subscriber && !attempt.ViaGroup && attempt.TransferredBy == nil {
		c.caller, _ = c.Subscriber(attempt.Caller.Number) // without it there are no texts
	}
	c.language, c.silent = c.site.Language(c.caller), attempt.ViaGroup || attempt.Basic == telephony.Fax
	status := c.Get("DIALSTATUS")
	cause, _ := strconv.Atoi(c.Get("HANGUPCAUSE"))
	outcome := telephony.FoundUnreachable
	switch {
	case telephony.Cause(cause) == telephony.CauseRejected:
		outcome = telephony.Declined
	case status == "BUSY":
		outcome = telephony.FoundBusy
	case status == "NOANSWER":
		outcome = telephony.Unanswered
	}
	callee, err := c.Subscriber(c.site.Plan.Canonical(attempt.Target))
	if callee == nil {
		c.Fail(err)
		return
	}
	c.execute(c.site.Proceed(c, *attempt, callee, outcome))
}
