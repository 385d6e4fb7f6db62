package esl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/signalling"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// memberContext rings a member of a ring group, whose mailbox must not take the call.
const memberContext = "telefonista-member"

// TakesBack keeps two kinds of call with us. A mailbox that the dialplan lacks
// would end the call with FreeSWITCH's cause, and not the verdict's. And a bridge
// behind a ring group's loopback cannot tell its phone that another has answered.
func (*pbx) TakesBack(v *telephony.Verdict) bool {
	return v.Action != telephony.TakeMessage && (v.Action != telephony.Ring || !v.Attempt.ViaGroup)
}

// HandBack sends a call on as the dialplan's own transfer would. For an ordinary
// call it changes only where a phone's REFER or 302 leads.
func (f *pbx) HandBack(ctx context.Context, back switchboard.HandBack) error {
	v := back.Verdict
	var number, context string
	var assignments []string
	var next watch
	toSubscriber := v.Attempt.Caller.Outside && v.Action == telephony.Ring && !f.isAnotherServersPhone(ctx, back.Leg)
	err := f.with(back.Leg, func(c *channel) {
		number, context = f.wayBack(c.visit.way, v)
		next = watch{
			handedBack: true, checked: true, subscriber: back.Phone != "", attempt: new(v.Attempt),
			outside: v.Attempt.Caller.Outside, callsOutside: v.Outside,
			guarded: v.Attempt.Caller.Outside && v.Attempt.Payer() != nil,
		}
		diverted := f.config.checkingTransfers()
		ofCaller, ofCallee := append(forCaller(back.Sees), diverted), f.forCallee(back, callerIDOf(c.latest).Name)
		// Watch would come too late for a REFER that follows the answer at once.
		trunk := toSubscriber && c.visit.way == incoming && !c.latest.Loopback()
		if trunk {
			ofCaller = append(ofCaller, refusingTransfers...)
		}
		if trunk || back.Restricted && c.visit.way == byPhone {
			ofCallee = append(ofCallee, diverted, "telefonista_home="+context)
		}
		assignments = slices.Concat(exporting(c, ofCallee), ofCaller)
		if home := c.siteValue("force_transfer_context"); home != "" {
			assignments = append(assignments, "telefonista_home="+home)
		}
	})
	if err != nil {
		return err
	} else if !isWord(number) {
		return errors.New("the dialplan cannot be given this name")
	}
	return f.sendBack(ctx, back.Leg, number, context, assignments, next)
}

// checkingTransfers is the assignment that brings a phone's REFER or 302 to us.
func (c config) checkingTransfers() string { return "force_transfer_context=" + c.Own(movedContext) }

// anticipateHandBack does what it can while the call is being decided. FreeSWITCH
// reads a command byte by byte, so the last one is quicker for being short. A call
// that the fallback has taken meanwhile keeps the variable, as watching sets it too.
func (f *pbx) anticipateHandBack(ctx context.Context, leg switchboard.LegID, v *visit) {
	if f.set(ctx, leg, f.config.checkingTransfers()) != nil {
		return // the hand-back meets the same fault
	}
	_ = f.with(leg, func(c *channel) {
		v.inForce = []string{f.config.checkingTransfers(), idleSilence + "=" + c.siteValue(idleSilence)}
	})
}

func (f *pbx) wayBack(by way, v *telephony.Verdict) (number, context string) {
	switch sentOn := v.Attempt.Payer() != nil; {
	case v.Action != telephony.Ring:
		return v.Attempt.Target, f.config.PBXContext
	case sentOn:
		return string(v.Callee.Number), f.config.PBXContext
	case by == incoming:
		return v.Attempt.Target, cmp.Or(f.config.IncomingContext, f.config.PBXContext)
	default:
		return v.Attempt.Target, f.config.PBXContext
	}
}

// forCallee is the variables of the legs that the site's dialplan will make.
// They prevail over its effective_caller_id_number, so its rules see the extension.
func (f *pbx) forCallee(back switchboard.HandBack, name string) (assignments []string) {
	v := back.Verdict
	attempt, sentOn := v.Attempt, v.Attempt.Payer() != nil
	shown, _ := f.site.Presented(v)
	switch hidden := attempt.Caller.Hidden(); {
	case hidden && v.Action == telephony.Ring:
		// FreeSWITCH itself would only mark the number as private.
		name = "Anonymous"
		assignments = []string{"origination_caller_id_number=anonymous", withheld}
	case hidden && (sentOn || attempt.Caller.Subscriber):
		assignments = []string{withheld}
	}
	if v.Outside && shown.Public != "" {
		assignments = append(assignments, "origination_caller_id_number="+shownNumber(shown.Public))
	}
	if back.Label != "" || attempt.Caller.Hidden() && v.Action == telephony.Ring {
		assignments = append(assignments, "origination_caller_id_name="+escape(strings.TrimSpace(back.Label+" "+name)))
	}
	if diversion := signalling.FormatDiversion(telephony.Released(attempt.Diversions), f.config.Domain); sentOn && diversion != "" {
		assignments = append(assignments, "sip_h_Diversion="+diversion)
	}
	return assignments
}

const withheld = "origination_privacy=hide_name:hide_number:screen"

// forCaller keeps a text up while the call rings.
func forCaller(sees switchboard.Display) []string {
	if sees == (switchboard.Display{}) {
		return nil
	}
	return []string{
		"initial_callee_id_name=" + nameOf(sees.Name, sees), "initial_callee_id_number=" + shownNumber(sees.Number),
		"ignore_display_updates=true",
	}
}

// exporting does what the dialplan's "export nolocal:" does.
func exporting(c *channel, variables []string) (assignments []string) {
	if variables == nil {
		return nil
	}
	names := strings.FieldsFunc(c.latest.Variable(exportList), func(r rune) bool { return r == ',' })
	for _, variable := range variables {
		name, _, _ := strings.Cut("nolocal:"+variable, "=")
		if assignments = append(assignments, "nolocal:"+variable); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return append(assignments, exportList+"="+strings.Join(names, ","))
}

// Release sends a leg to the PBX's own dialplan, without our variables.
func (f *pbx) Release(ctx context.Context, leg switchboard.LegID) error {
	var dialled, exit string
	var now watch
	if err := f.with(leg, func(c *channel) { dialled, exit, now = c.visit.dialled, c.visit.exit, c.watch }); err != nil {
		return err
	}
	if now.awaits != nil { // FreeSWITCH moves it by itself
		return f.giveBack(ctx, leg, now)
	}
	if !isWord(dialled) {
		return f.Hangup(ctx, leg, telephony.CauseInvalidNumber)
	}
	return f.sendBack(ctx, leg, dialled, exit, nil, watch{})
}

// spentVariables have brought a channel to us, and must not do so again.
var spentVariables = []string{"telefonista_entry", "sip_refer_to", "sip_redirected_to"}

// sendBack gives a channel the site's variables again, then some of ours, and transfers it.
func (f *pbx) sendBack(ctx context.Context, leg switchboard.LegID, number, context string, assignments []string, next watch) error {
	if err := f.claim(ctx, leg); err != nil {
		return err
	}
	var inForce []string
	_ = f.with(leg, func(c *channel) {
		inForce = c.visit.inForce
		if c.latest.Variable("telefonista_entry") != "" { // that dialplan has set it before telling us
			c.changed[idleSilence] = ""
		}
		for _, name := range spentVariables {
			if c.latest.Variable(name) != "" {
				c.changed[name] = ""
			}
		}
	})
	// The caller is waiting, so simple values travel in one command with the transfer.
	assignments = slices.DeleteFunc(f.withRestored(leg, assignments), func(a string) bool { return slices.Contains(inForce, a) })
	simple := strings.Join(assignments, ";")
	if slices.ContainsFunc(assignments, func(assignment string) bool { return !simpleAssignment.MatchString(assignment) }) {
		if err := f.assign(ctx, leg, assignments); err != nil {
			return err
		}
		simple = ""
	}
	var last *visit
	_ = f.with(leg, func(c *channel) { last, c.ours, c.visit, c.watch, c.doom = c.visit, false, &visit{}, next, 0 })
	err := f.transfer(ctx, leg, simple, number, context)
	if err != nil {
		_ = f.with(leg, func(c *channel) { c.ours, c.visit, c.watch = true, &visit{way: last.way}, watch{} })
	}
	return err
}

var simpleAssignment = regexp.MustCompile(`^\w+=[\w.@-]*$`)

// transfer first makes some assignments, if there are any.
func (f *pbx) transfer(ctx context.Context, leg switchboard.LegID, assignments, number, context string) error {
	if assignments == "" {
		return f.on(ctx, leg, "uuid_transfer", number, "XML", context)
	}
	replies, err := f.api(ctx, "eval", fmt.Sprintf("${uuid_setvar_multi(%[1]s %s)}${uuid_transfer(%[1]s %[3]s XML %s)}", f.uuidOf(leg), assignments, number, context))
	if err == nil && !strings.HasSuffix(replies, "+OK") {
		err = socket.RefusalError(replies)
	}
	return f.gone(ctx, leg, err)
}
