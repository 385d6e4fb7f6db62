package agi

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"

	"telefonista/internal/ari"
	"telefonista/internal/features"
	"telefonista/internal/metrics"
	"telefonista/internal/notice"
	"telefonista/internal/signalling"
	"telefonista/internal/switchboard"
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

func (c *call) carryOut(v features.Verdict) {
	metrics.Decided(&v, c.began)
	defer c.report(v)
	c.tell(v.Tells)
	switch {
	case v.Action == features.Ring:
		c.ring(v)
	case v.Connects() && switchboard.Dialable.MatchString(v.Attempt.Target):
		caller, diversions := c.Site.Presented(&v)
		c.present(v, caller, diversions)
		if c.caller == nil {
			c.denyTransferKeys()
		}
		c.set("TELEFONISTA_TARGET", v.Attempt.Target)
		c.next(toTarget)
	case v.Connects():
		c.refuse(features.CauseInvalidNumber, notice.BadInput)
	case v.Action == features.Consult && c.consult(v.Notice):
		c.carryOut(c.Site.Insist(c, v.Attempt, c.caller))
	case v.Action == features.Consult:
		c.refuse(v.Cause, notice.Notice{})
	default:
		c.refuse(v.Cause, v.Notice)
	}
}

// denyTransferKeys keeps a stranger from the keys that the site's Dial() gives its callers.
func (c *call) denyTransferKeys() {
	c.set("FEATURE(inherit)", "yes")
	for _, keys := range ari.TransferKeys {
		c.set(keys, "")
	}
}

// report stores a verdict's records once the dialplan has it.
func (c *call) report(v features.Verdict) {
	if len(v.Trace) > 0 {
		c.Log.Info("routed", "", &v)
	}
	batch := switchboard.Batch{Records: v.Records}
	for i := range batch.Records {
		batch.Records[i].Time = time.Now()
	}
	if v.Action == features.Ring {
		batch.Last = map[switchboard.LastKey]features.PastCall{switchboard.LastIncoming(v.Callee.Number): {Attempt: v.Attempt, Began: time.Now()}}
	}
	c.conn.Close()
	if err := c.Store.Write(c.ctx, batch); err != nil {
		c.Log.Warn("cannot store a call's records", "error", err)
	}
}

func (c *call) ring(v features.Verdict) {
	caller := v.Attempt.Caller
	if caller.Hidden() {
		caller = features.Party{Number: "anonymous", Name: notice.Anonymous.Text(c.Site.Language(v.Callee))}
	}
	caller.Name = strings.TrimSpace(c.Site.Label(&v) + " " + caller.Name)
	c.present(v, caller, features.Released(v.Attempt.Diversions))
	if v.Waits {
		c.show(notice.CallWaiting)
	} else if len(v.Attempt.Diversions) == 0 && c.caller != nil {
		c.display(v.Callee.Name, v.Callee.Number)
	}
	c.set("TELEFONISTA_PHONES", strings.Join(c.contacts, "&"))
	c.set("TELEFONISTA_SECONDS", strconv.Itoa(int(math.Ceil(cmp.Or(v.NoReply, c.Site.Timers.Ring).Seconds()))))
	c.next(toPhones)
}

// present sets what the next leg says of the call, and tells the caller of a diversion.
func (c *call) present(v features.Verdict, caller features.Party, diversions []features.Diversion) {
	c.set("__"+attemptVariable, signalling.Pack(v.Attempt))
	c.set("CALLERID(all)", `"`+features.CleanName(caller.Name)+`" <`+string(caller.Number)+">")
	if caller.Hidden() {
		c.set("CALLERID(pres)", "prohib_passed_screen")
	}
	if len(diversions) > 0 {
		c.set("__TELEFONISTA_DIVERSION", signalling.FormatDiversion(diversions, c.Domain))
	}
	switch v.Attempt.TellCaller() {
	case features.TellDiverted:
		c.show(notice.Diverted)
	case features.TellWithNumber:
		c.show(notice.DivertedTo(v.Attempt.Target))
	default:
	}
}
