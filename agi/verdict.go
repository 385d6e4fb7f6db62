package agi

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"

	"telefonista/ari"
	"telefonista/internal/calls/signalling"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// step is a label of the generated dialplan.
type step string

const (
	toOwnDialplan step = "pbx"
	toPhones      step = "ring"
	toTarget      step = "out"
	toHangup      step = "done"
)

const attemptVariable = "TELEFONISTA_ATTEMPT"

func (c *call) next(to step) { c.set("TELEFONISTA_NEXT", string(to)) }

func (c *call) carryOut(v telephony.Verdict) {
	if v.Toll != nil && !c.admit(v.Toll) {
		v = c.Site.AtCeiling(v)
	}
	switchboard.CountVerdict(&v, c.began)
	defer c.report(v)
	c.tell(v.Tells)
	switch {
	case v.Connects() && v.Action != telephony.Ring && !switchboard.Dialable.MatchString(v.Attempt.Target):
		c.refuse(telephony.CauseInvalidNumber, notice.BadInput)
	case v.GoesBack() && c.mayGoBack:
		c.handBack(v)
	case v.Action == telephony.Ring:
		c.ring(v)
	case v.Connects():
		c.dialOut(v)
	case v.Action == telephony.Consult && c.consult(v.Notice):
		c.mayGoBack = false // it has had early media
		c.carryOut(c.Site.OverrideDND(c, v.Attempt, c.caller))
	case v.Action == telephony.Consult:
		c.refuse(v.Cause, notice.Notice{})
	default:
		c.refuse(v.Cause, v.Notice)
	}
}

func (c *call) assign(steps ...ari.Assignment) {
	for _, step := range steps {
		c.set(step.Name, step.Value)
	}
}

func (c *call) handBack(v telephony.Verdict) {
	context, exten, steps := ari.WayBack(ari.ReadDoor(c.facts()), &v)
	c.assign(steps...)
	c.assign(c.briefing.ForHandBack(switchboard.NewHandBack(c.Site, &v, c.caller != nil, c.language), known(c.env["agi_calleridname"]))...)
	c.set("__"+attemptVariable, signalling.Pack(v.Attempt)) // no server remembers the call
	c.do("EXEC", "Goto", context+","+exten+","+string(ari.HookNone))
}

// dialOut sends the caller's own channel on, as the subscriber who pays.
func (c *call) dialOut(v telephony.Verdict) {
	dial, phone := c.decider().DialOut(c.ctx, &v), ari.PhoneOf(c.env["agi_channel"])
	briefing := c.briefing
	if v.Attempt.Payer() == nil {
		briefing.Endpoints = nil // the channel has its caller's variables already
	}
	current := ari.IsCurrent(c.facts())
	steps, err := briefing.ForDial(c.ctx, dial, phone, current)
	if err != nil {
		// ARI is optional here. The call goes on as it does without it.
		c.Log.Warn("cannot read a subscriber's variables", "error", err)
		briefing.Endpoints = nil
		steps, _ = briefing.ForDial(c.ctx, dial, phone, current)
	}
	c.assign(steps...)
	c.limit(&v, dial.Payer)
	if c.caller == nil || v.Attempt.Payer() != nil {
		c.set("FEATURE(inherit)", "yes")
		c.assign(ari.WithoutTransferKeys...)
	}
	c.show(switchboard.DiversionNotice(v.Attempt, telephony.Number(v.Attempt.Target)))
	c.set("TELEFONISTA_TARGET", v.Attempt.Target)
	c.next(toTarget)
}

// report stores a verdict's records once the dialplan has it.
func (c *call) report(v telephony.Verdict) {
	if len(v.Trace) > 0 {
		c.Log.Info("routed", "", &v)
	}
	batch := switchboard.Batch{Records: v.Records}
	for i := range batch.Records {
		batch.Records[i].Time = time.Now()
	}
	if v.Action == telephony.Ring {
		batch.Last = map[switchboard.LastKey]telephony.PastCall{switchboard.LastIncoming(v.Callee.Number): {Attempt: v.Attempt, Began: time.Now()}}
	}
	c.conn.Close()
	if err := c.Store.Write(c.ctx, batch); err != nil {
		c.Log.Warn("cannot store a call's records", "error", err)
	}
}

func (c *call) ring(v telephony.Verdict) {
	if c.located != v.Callee {
		c.Presence(v.Callee)
	}
	caller := v.Attempt.Caller
	if caller.Hidden() {
		caller = telephony.Party{Number: "anonymous", Name: notice.Anonymous.Text(c.Site.Language(v.Callee))}
	}
	caller.Name = strings.TrimSpace(c.Site.Label(&v) + " " + caller.Name)
	c.present(v, caller, telephony.Released(v.Attempt.Diversions))
	if v.Waits {
		c.show(notice.CallWaiting)
	} else if len(v.Attempt.Diversions) == 0 && c.caller != nil {
		c.display(v.Callee.Name, v.Callee.Number)
	}
	c.set("_TELEFONISTA_CALLEE", string(v.Callee.Number))
	c.set("TELEFONISTA_PHONES", strings.Join(c.contacts, "&"))
	c.set("TELEFONISTA_SECONDS", strconv.Itoa(int(math.Ceil(cmp.Or(v.NoReply, c.Site.Timers.Ring).Seconds()))))
	c.next(toPhones)
}

// present sets what the next leg says of the call, and tells the caller of a diversion.
func (c *call) present(v telephony.Verdict, caller telephony.Party, diversions []telephony.Diversion) {
	c.set("__"+attemptVariable, signalling.Pack(v.Attempt))
	c.set("CALLERID(all)", `"`+telephony.CleanName(caller.Name)+`" <`+string(caller.Number)+">")
	if caller.Hidden() {
		c.set("CALLERID(pres)", "prohib_passed_screen")
	}
	if len(diversions) > 0 {
		c.set("__TELEFONISTA_DIVERSION", signalling.FormatDiversion(diversions, c.Asterisk.SIPDomain))
	}
	c.show(switchboard.DiversionNotice(v.Attempt, telephony.Number(v.Attempt.Target)))
}
