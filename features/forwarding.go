package features

import (
	"cmp"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

// The four kinds of call forwarding (keypad standard, 3; ETS 300 257).
var (
	unconditionalForwarding = Service{
		Name: string(telephony.CFU), Title: Text{"Reencaminhar sempre", "Forward always"}, section: forwardingSection,
		Codes:    forwardingCode("21", telephony.Always, Text{"Sempre", "Always"}),
		Checks:   []Check{{At: atForwarding, apply: (*router).forwardAlways}},
		commands: []handler{handle(startForwarding), handle(stopForwarding), handle(toggleForwarding), handle(scheduleForwarding)},
	}
	forwardingOnBusy = Service{
		Name: string(telephony.CFB), Title: Text{"Reencaminhar se ocupado", "Forward when busy"}, section: forwardingSection,
		Codes: forwardingCode("67", telephony.WhenBusy, Text{"Se ocupado", "When busy"}),
	}
	forwardingOnNoReply = Service{
		Name: string(telephony.CFNR), Title: Text{"Reencaminhar se não atender", "Forward on no reply"}, section: forwardingSection,
		Codes: forwardingCode("61", telephony.WhenNoReply, Text{"Se não atender", "On no reply"}),
	}
	forwardingWhenUnreachable = Service{
		Name: string(telephony.CFNRc), Title: Text{"Reencaminhar se inacessível", "Forward when unreachable"}, section: forwardingSection,
		Codes: forwardingCode("62", telephony.WhenUnreachable, Text{"Se inacessível", "When unreachable"}),
	}
)

// The no-reply times that a subscriber may choose, in seconds.
const (
	minNoReply = 5
	maxNoReply = 60
)

// forwardingCode is *SC*number*service*subscriber#. On no reply, the seconds follow the number.
func forwardingCode(digits string, when telephony.Condition, title Text) []Code {
	activate := &Procedure{Fields: []string{"N"}, Optional: 1, rare: 2, read: func(f *fields) telephony.Order {
		start := telephony.StartForwarding{When: when, To: f.number()}
		if when == telephony.WhenNoReply {
			start.Seconds = f.optional(minNoReply, maxNoReply)
		}
		start.Basic = f.basic()
		return telephony.Order{Command: start, For: f.subscriber()}
	}}
	if when == telephony.WhenNoReply {
		activate.rare++
	}
	return []Code{{
		Digits: digits, Title: title, Activate: activate,
		Deactivate: &Procedure{rare: 2, read: func(f *fields) telephony.Order {
			return telephony.Order{Command: telephony.StopForwarding{When: when, Basic: f.basic()}, For: f.subscriber()}
		}},
		Interrogate: &Procedure{rare: 2, read: func(f *fields) telephony.Order {
			return telephony.Order{Command: askForwarding(when, f.basic()), For: f.subscriber()}
		}},
	}}
}

var (
	sayForwardingOn = notice.Record("forwarding-on", "reencaminhamento ativo", "call forwarding is on")
	sayActivated    = notice.Record("activation-confirmed", "ativação confirmada", "activation confirmed")
	sayDeactivated  = notice.Record("deactivation-confirmed", "desativação confirmada", "deactivation confirmed")

	forwardingRegistered  = notice.Accepted.Saying(sayForwardingOn)
	forwardingReactivated = notice.Accepted.Saying(sayActivated)
	forwardingDeactivated = notice.Deactivated.Saying(sayDeactivated)
	forwardingOn          = notice.Show("R. ATIVO", "FWD ON")
	forwardingOff         = notice.Show("R. INATIVO", "FWD OFF").Say(sayDeactivated)
)

func forwardingTo(number string) notice.Notice {
	return forwardingOn.With(" *" + number + "*").Say(sayForwardingOn).Say(notice.Spell(number)...)
}

var ruleScheduled = rule("schedule", Text{"Horário", "Schedule"},
	Text{"O horário de {who} está em vigor: {what}.", "The schedule of {who} is in force: {what}."})

func (r *router) forwardAlways(h hop) *telephony.Verdict {
	if to, forwards := r.forwarding(h.callee, telephony.Always); forwards {
		return r.divert(h.callee, telephony.Always, to)
	}
	return nil
}

// forwarding returns where the subscriber sends this call under a condition.
func (r *router) forwarding(s *telephony.Subscriber, when telephony.Condition) (to string, forwards bool) {
	if !r.followsForwarding() {
		return "", false
	}
	if to, selected := r.selective(s, when); selected {
		return to, !r.comesFrom(to)
	}
	forward := s.Forwarding[when].At(r.Attempt.Basic)
	if when == telephony.Always && !forward.Active && r.InForce(s.Schedules.Forward, s, r.dir.Now) {
		r.note(ruleScheduled, s.Number, string(s.Schedules.Forward))
		forward = telephony.Forward{To: s.Schedules.ForwardTo, Active: true}
	}
	return forward.To, forward.Active && s.Has(when.Service(), r.Attempt.Basic) && !r.comesFrom(forward.To)
}

func (r *router) forwards(s *telephony.Subscriber, when telephony.Condition) bool {
	_, forwards := r.forwarding(s, when)
	return forwards
}

// noReplyTime is how long the subscriber rings before something else takes
// the call, or zero if nothing would.
func (r *router) noReplyTime(s *telephony.Subscriber) time.Duration {
	if !r.forwards(s, telephony.WhenNoReply) && !r.takesMessage(r.Voicemail.NoReply) && !r.returnsToMailbox() {
		return 0
	}
	chosen := time.Duration(s.Forwarding[telephony.WhenNoReply].At(r.Attempt.Basic).Seconds) * time.Second
	return cmp.Or(chosen, r.Timers.NoReply)
}

func startForwarding(ch *change, c telephony.StartForwarding) telephony.Reply {
	c.To = telephony.Cleaned(c.To)
	forwards := ch.Forwarding[c.When]
	started, reason := false, telephony.ReasonNotGranted
	for _, basic := range ch.Granted(c.Needs(), c.Basic) {
		forward := forwards.At(basic)
		forward.To, forward.Seconds = cmp.Or(c.To, forward.To), cmp.Or(c.Seconds, forward.Seconds)
		if reason = ch.refusesTarget(forward.To, basic); reason == "" {
			forward.Active = true
			forwards.Set(basic, forward)
			started = true
		} else if forward.To != "" && !started {
			break // refused for the leading service, so refused as a whole
		}
	}
	if !started {
		return rejected(reason)
	}
	put(&ch.Forwarding, c.When, forwards)
	if c.To == "" {
		return ch.done(forwardingReactivated, "on", c.Basic)
	}
	return ch.done(forwardingRegistered, "to "+c.To, c.Basic)
}

// refusesTarget says why a target could never be reached, or may not be dialled by
// whoever sets it. The subscriber's checks run again on each call.
func (ch *change) refusesTarget(to string, basic telephony.Basic) telephony.Reason {
	_, isNumber := numbering.Clean(to)
	target := ch.site.Plan.Read(to)
	switch {
	case to == "":
		return telephony.ReasonNoTarget
	case !isNumber:
		return telephony.ReasonNotANumber
	case target.Number == ch.Number || target.Number == ch.PublicNumber:
		return telephony.ReasonOwnNumber
	case target.Emergency():
		return telephony.ReasonEmergencyNumber
	}
	r := ch.services.router(ch.dir, telephony.Attempt{Basic: basic, Target: to})
	if by := cmp.Or(ch.actor.Subscriber, ch.Subscriber); !r.barsOutgoing(ch.Subscriber, target, false) && !r.barsOutgoing(by, target, false) {
		return ""
	}
	if callee, err := r.lookUp(target); err == nil && callee != nil {
		return ""
	}
	return telephony.ReasonBarredNumber
}

func stopForwarding(ch *change, c telephony.StopForwarding) telephony.Reply {
	if !ch.Has(c.Needs(), c.Basic) {
		return rejected(telephony.ReasonNotGranted)
	}
	to := telephony.Cleaned(c.To)
	if forwards, registered := ch.Forwarding[c.When]; registered || to != "" || c.Seconds != 0 {
		for basic := range c.Basic.Each() {
			forward := forwards.Slot(basic)
			if reason := ch.refusesTarget(to, basic); reason != "" && to != "" && to != forward.To {
				return rejected(reason)
			}
			*forward = telephony.Forward{To: cmp.Or(to, forward.To), Seconds: cmp.Or(c.Seconds, forward.Seconds)}
		}
		put(&ch.Forwarding, c.When, forwards)
	}
	return ch.done(forwardingDeactivated, "off", c.Basic)
}

func askForwarding(when telephony.Condition, asked telephony.Basic) telephony.Command {
	return keyed{when.Service(), func(ch *change) telephony.Reply {
		if !ch.Has(when.Service(), asked) {
			return rejected(telephony.ReasonNotGranted)
		}
		for _, basic := range ch.Granted(when.Service(), asked) {
			if forward := ch.Forwarding[when].At(basic); forward.Active {
				return answered(forwardingTo(forward.To))
			}
		}
		return answered(forwardingOff)
	}}
}

func toggleForwarding(ch *change, _ telephony.ToggleForwarding) telephony.Reply {
	if ch.ForwardsAll() {
		return stopForwarding(ch, telephony.StopForwarding{When: telephony.Always})
	}
	return startForwarding(ch, telephony.StartForwarding{When: telephony.Always})
}

func scheduleForwarding(ch *change, c telephony.ScheduleForwarding) telephony.Reply {
	c.To = telephony.Cleaned(c.To)
	if c.Schedule.Check() != nil {
		return refused(notice.BadInput, telephony.ReasonBadSchedule)
	} else if reason := ch.refusesTarget(c.To, telephony.Voice); reason != "" && (c.Schedule != "" || c.To != "") {
		return rejected(reason)
	}
	ch.Schedules.Forward, ch.Schedules.ForwardTo = c.Schedule, c.To
	return ch.done(notice.Accepted, "schedule "+string(c.Schedule)+" to "+c.To, telephony.AllBasics)
}
