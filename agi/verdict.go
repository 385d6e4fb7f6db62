package agi

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"

	"telefonista/internal/calls/asterisk"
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

func (c *call) next(to step) { c.Set("TELEFONISTA_NEXT", string(to)) }

func (c *call) execute(v telephony.Verdict) {
	if v.Toll != nil && !c.admit(v.Toll) {
		v = c.site.AtCeiling(v)
	}
	switchboard.CountVerdict(&v, c.began)
	defer c.report(&v)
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
		c.execute(c.site.OverrideDND(c, v.Attempt, c.caller))
	case v.Action == telephony.Consult:
		c.tell(v.IfRefused.Tells)
		v.Untaken = append(v.Untaken, v.IfRefused.Untaken...)
		c.refuse(v.Cause, notice.Notice{})
	default:
		c.refuse(v.Cause, v.Notice)
	}
}

func (c *call) assign(steps ...asterisk.Assignment) {
	for _, step := range steps {
		c.Set(step.Name, step.Value)
	}
}

func (c *call) handBack(v telephony.Verdict) {
	context, exten, steps := asterisk.ContinueAt(asterisk.ReadEntry(c.args()), &v)
	c.assign(steps...)
	by := c.deliver(switchboard.DiversionNotice(v.Attempt, c.site.Plan.Canonical(v.Attempt.Target)))
	c.assign(c.setup.ForHandBack(switchboard.NewHandBack(c.site, &v, by.Display, c.language), unlessUnknown(c.Env("agi_calleridname")))...)
	c.Set("__"+attemptVariable, signalling.Pack(v.Attempt)) // no server remembers the call
	c.Do("EXEC", "Goto", context+","+exten+","+string(asterisk.HookNone))
}

// dialOut sends the caller's own channel on, as the subscriber who pays.
func (c *call) dialOut(v telephony.Verdict) {
	dial, phone := c.decider().DialOut(c.ctx, &v), asterisk.PhoneOf(c.Env("agi_channel"))
	setup := c.setup
	if v.Attempt.Payer() == nil {
		setup.Endpoints = nil // the channel has its caller's variables already
	}
	current := asterisk.ReadDialplan(c.args()).Current
	steps, err := setup.ForDial(c.ctx, dial, phone, current)
	if err != nil {
		// ARI is optional here. The call goes on as it does without it.
		c.log.Warn("cannot read a subscriber's variables", "error", err)
		setup.Endpoints = nil
		steps, _ = setup.ForDial(c.ctx, dial, phone, current)
	}
	c.assign(steps...)
	c.limit(&v, dial.Payer)
	if c.caller == nil || v.Attempt.Payer() != nil {
		c.Set("FEATURE(inherit)", "yes")
		c.assign(asterisk.WithoutTransferKeys...)
	}
	c.tellCaller(v.Attempt, switchboard.DiversionNotice(v.Attempt, telephony.Number(v.Attempt.Target)))
	if v.Action == telephony.TakeMessage {
		c.Set("TELEFONISTA_CAUSE", strconv.Itoa(int(v.Cause))) // for when there is no such mailbox
	}
	c.Set("TELEFONISTA_TARGET", v.Attempt.Target)
	c.next(toTarget)
}

// report stores a verdict's records once the dialplan has it.
func (c *call) report(v *telephony.Verdict) {
	if len(v.Trace) > 0 {
		c.log.Info("routed", "", v)
	}
	batch := switchboard.Batch{Records: v.Records}
	if !v.Attempt.ViaGroup {
		batch.History = v.Untaken
	}
	for i := range batch.History {
		batch.History[i].Time = time.Now()
	}
	for i := range batch.Records {
		batch.Records[i].Time = time.Now()
	}
	if v.Action == telephony.Ring {
		batch.Last = map[switchboard.LastKey]telephony.PastCall{switchboard.LastIncoming(v.Callee.Number): {Attempt: v.Attempt, Began: time.Now()}}
	}
	c.Close()
	if err := c.store.Write(c.ctx, batch); err != nil {
		c.log.Warn("cannot store a call's records", "error", err)
	}
}

func (c *call) ring(v telephony.Verdict) {
	if c.located != v.Callee {
		c.Presence(v.Callee)
	}
	caller := v.Attempt.Caller
	if caller.Hidden() {
		caller = telephony.Party{Number: "anonymous", Name: notice.Anonymous.Text(c.site.Language(v.Callee))}
	}
	caller.Name = strings.TrimSpace(c.site.Label(&v) + " " + caller.Name)
	c.present(v, caller, telephony.Released(v.Attempt.Diversions))
	if v.Waits {
		c.tellCaller(v.Attempt, notice.CallWaiting)
	} else if len(v.Attempt.Diversions) == 0 && c.caller != nil {
		c.display(v.Callee.Name, v.Callee.Number)
	}
	c.Set("_TELEFONISTA_CALLEE", string(v.Callee.Number))
	c.Set("TELEFONISTA_PHONES", strings.Join(c.contacts, "&"))
	c.Set("TELEFONISTA_SECONDS", strconv.Itoa(int(math.Ceil(cmp.Or(v.NoReply, c.site.Timers.Ring).Seconds()))))
	c.next(toPhones)
}

// present sets what the next leg says of the call, and tells the caller of a diversion.
func (c *call) present(v telephony.Verdict, caller telephony.Party, diversions []telephony.Diversion) {
	c.Set("__"+attemptVariable, signalling.Pack(v.Attempt))
	c.Set("CALLERID(all)", `"`+telephony.CleanName(caller.Name)+`" <`+string(caller.Spelling())+">")
	if caller.Hidden() {
		c.Set("CALLERID(pres)", "prohib_passed_screen")
	} else if caller.Outside {
		c.Set("CALLERID(pres)", "allowed") // Asterisk also hides a caller who asked only for their history's privacy
	}
	if len(diversions) > 0 {
		c.Set("__TELEFONISTA_DIVERSION", signalling.FormatDiversion(diversions, c.setup.Domain))
	}
	c.tellCaller(v.Attempt, switchboard.DiversionNotice(v.Attempt, telephony.Number(v.Attempt.Target)))
}
