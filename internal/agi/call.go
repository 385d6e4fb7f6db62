package agi

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"telefonista/internal/ari"
	"telefonista/internal/features"
	"telefonista/internal/keypad"
	"telefonista/internal/notice"
	"telefonista/internal/signalling"
	"telefonista/internal/switchboard"
)

// call is the channel of one request. It is routing's Directory too.
type call struct {
	Server
	*session
	ctx   context.Context
	began time.Time
	// Texts go to subscribers' phones only, and a ring group's share or a fax hears nothing.
	caller   *features.Subscriber
	language notice.Language
	deaf     bool
	// contacts are those of the last subscriber whom routing looked for.
	contacts []string
}

func (c *call) Subscriber(number features.Number) (*features.Subscriber, error) {
	return c.Store.Subscriber(c.ctx, number)
}

func (*call) Now() time.Time { return time.Now() }

func (c *call) Presence(of *features.Subscriber) features.Presence {
	presence := features.Free
	c.contacts = nil
	for _, phone := range of.Phones {
		switch c.get("DEVICE_STATE(PJSIP/" + string(phone) + ")") {
		case "INVALID":
			continue
		case "INUSE", "ONHOLD":
			presence = max(presence, features.Talking)
		case "BUSY", "RINGING", "RINGINUSE":
			presence = features.Busy
		}
		for _, device := range ari.SplitContacts(phone, c.get("PJSIP_DIAL_CONTACTS("+string(phone)+")")) {
			// A phone chooses its own address, in which these would be Dial()'s syntax.
			if !strings.ContainsAny(device.Address, `&,()"\`) {
				c.contacts = append(c.contacts, device.Address)
			}
		}
	}
	if c.contacts == nil {
		return features.Unreachable
	}
	return presence
}

func (c *call) arrive() {
	a := ari.ReadArrival("", ari.Channel{
		Name: c.env["agi_channel"], Exten: c.env["agi_extension"],
		CallerNumber: known(c.env["agi_callerid"]), CallerName: known(c.env["agi_calleridname"]),
	}, c.env["agi_arg_1"])
	c.deaf = a.Entry == switchboard.FromGroup || a.Basic == features.Fax
	in, parseErr := c.Site.Codes.Parse(a.Dialled)
	if a.Truncated {
		parseErr = keypad.ErrTooLong
	}
	if a.Entry == switchboard.FromPhone && c.floods.RefusesCall(a.Phone, in.Rest) {
		c.refuse(features.CauseCongestion, notice.Notice{})
		return
	}
	var by *features.Subscriber
	if a.Entry != switchboard.FromOutside && a.Entry != switchboard.FromGroup {
		var err error
		if by, err = c.Store.SubscriberAt(c.ctx, a.Phone); err != nil {
			c.err = err // the dialplan falls back
			return
		}
	}
	attempt := a.AttemptAt(c.Site, in.Rest)
	switch {
	case by != nil && a.Entry == switchboard.FromPhone:
		c.caller, c.language, c.deaf = by, c.Site.Language(by), c.deaf || by.FaxLine
		c.dialled(in, parseErr, features.Request{Basic: a.Basic, Private: a.CallerID.Withheld})
	case parseErr != nil || !in.IsPlain():
		c.refuse(features.CauseRejected, notice.Notice{})
	case by == nil:
		if v := c.Site.Arrive(c, attempt); v.Action == features.Dial && len(v.Attempt.Diversions) == len(attempt.Diversions) {
			c.next(toOwnDialplan)
		} else {
			c.carryOut(v)
		}
	case a.Entry == switchboard.FromRedirect:
		c.carryOut(c.Site.Deflect(c, attempt, by, in.Rest))
	default:
		c.carryOut(c.Site.Transfer(c, by, attempt.Caller, features.Request{Target: in.Rest, Basic: a.Basic}))
	}
}

func known(value string) string {
	if value == "unknown" {
		return ""
	}
	return value
}

// needsTheCalls are the services that are orders, but that only a server which
// carries the calls can fulfil.
var needsTheCalls = []keypad.Function{keypad.CompleteOnBusy, keypad.CompleteOnNoReply, keypad.WakeUp}

func (c *call) dialled(in keypad.Input, parseErr error, line features.Request) {
	press, isLamp := features.PressLamp(in.Rest)
	switch {
	case errors.Is(parseErr, keypad.ErrTooLong):
		c.refuse(features.CauseInvalidNumber, notice.BadInput)
	case parseErr != nil:
		c.reply(features.Malformed(parseErr))
	case in.Code != nil && !in.Code.DialsAbbreviated():
		c.reply(c.code(*in.Code).Notice)
	case isLamp && in.IsPlain():
		c.reply(c.order(press).Notice)
	case in.IsForeign():
		c.next(toOwnDialplan)
	default:
		c.place(in, line)
	}
}

func (c *call) code(code keypad.Code) features.Reply {
	order, err := c.Site.Order(code)
	if errors.Is(err, features.ErrNotAnOrder) || slices.Contains(needsTheCalls, code.Function) {
		return features.Reply{Notice: notice.Rejected}
	} else if err != nil {
		return features.Reply{Notice: features.Malformed(err)}
	}
	if block, ok := order.Command.(features.Block); ok && block.Caller.Number == "" {
		if last, _ := c.Store.Last(c.ctx, switchboard.LastIncoming(c.caller.Number)); last != nil { // else it is refused
			order.Command = features.Block{Caller: last.Attempt.Caller}
		}
	}
	return c.order(order)
}

func (c *call) order(order features.Order) features.Reply {
	reply, err := features.Desk{Site: c.Site, Store: c.Store}.Run(c.ctx, features.Actor{Subscriber: c.caller, Door: features.ByKeypad}, order)
	if err != nil {
		c.Log.Warn("cannot store a change", "error", err)
	}
	if order.For == "" {
		order.For = c.caller.Number
	}
	if changed, err := c.Subscriber(order.For); err == nil && reply.Accepted {
		c.light(order.For, changed)
	}
	c.tell(reply.Tells)
	return reply
}

func (c *call) place(in keypad.Input, line features.Request) {
	request, err := c.Site.Request(in)
	request.Basic, request.Private, request.WithoutCompletion = line.Basic, line.Private, true
	if v, isEmergency := c.Site.Emergency(c.Site.Party(c.caller), in.Rest); isEmergency {
		c.carryOut(v)
		return
	} else if err != nil {
		c.reply(features.Malformed(err))
		return
	}
	if code, asked := in.Prefix(keypad.OverrideBarring); asked {
		reply := c.code(code)
		if request.PastUserBarring = reply.Accepted; !reply.Accepted {
			c.refuse(features.CauseRejected, reply.Notice)
			return
		}
	}
	c.carryOut(c.Site.Place(c, c.caller, request))
}

// afterDial routes a call on, once Dial() has returned without an answer.
func (c *call) afterDial() {
	attempt := signalling.Unpack(c.get(attemptVariable))
	if attempt == nil {
		c.refuse(features.CauseTemporaryFailure, notice.Notice{})
		return
	}
	if attempt.Caller.Subscriber && !attempt.ViaGroup && attempt.TransferredBy == nil {
		c.caller, _ = c.Subscriber(attempt.Caller.Number) // without it there are no texts
	}
	c.language, c.deaf = c.Site.Language(c.caller), attempt.ViaGroup || attempt.Basic == features.Fax
	status := c.get("DIALSTATUS")
	cause, _ := strconv.Atoi(c.get("HANGUPCAUSE"))
	outcome := features.FoundUnreachable
	switch {
	case features.Cause(cause) == features.CauseRejected:
		outcome = features.Declined
	case status == "BUSY":
		outcome = features.FoundBusy
	case status == "NOANSWER":
		outcome = features.Unanswered
	}
	callee, err := c.Subscriber(c.Site.Plan.Canonical(attempt.Target))
	if callee == nil {
		c.err = errors.Join(c.err, err)
		return
	}
	c.carryOut(c.Site.Proceed(c, *attempt, callee, outcome))
}
