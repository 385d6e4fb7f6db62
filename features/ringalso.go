package features

import (
	"cmp"
	"slices"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// ringAlso rings another number together with the subscriber's phones. Whoever
// answers there must press 1, so that a mobile's mailbox cannot take the call.
var ringAlso = Service{
	Name: string(telephony.RingAlso), Title: Text{"Tocar também noutro número", "Ring another number too"}, section: forwardingSection, needsCalls: true,
	Codes: []Code{{
		Digits: "23", later: true,
		Activate: &Procedure{Fields: []string{"N"}, Optional: 1, rare: 1, read: func(f *fields) telephony.Order {
			set := telephony.SetRingAlso{Active: true, To: f.number()}
			if delay := f.optional(0, maxAlsoDelay); set.To != "" || f.code.Field(1) != "" {
				set.Delay = &delay
			}
			return telephony.Order{Command: set}
		}},
		Deactivate:  gives(telephony.SetRingAlso{}),
		Interrogate: gives(keyed{telephony.RingAlso, askRingAlso}),
	}},
	commands: []handler{handle(setRingAlso)},
}

// maxAlsoDelay is in seconds.
const maxAlsoDelay = 60

var (
	ruleRingAlso = rule("ring-also", Text{"Tocar também noutro número", "Ring another number too"},
		Text{"{who} faz tocar também {what}, onde é preciso premir 1 para atender.", "{who} rings {what} too, where 1 must be pressed to accept."})
	ruleRingsAlone = rule("ring-also-refused", Text{"O outro número não toca", "The other number does not ring"},
		Text{"O outro número de {who} não toca. {what}", "The other number of {who} does not ring. {what}"})
)

// ringsAlso leaves out the calls that forwarding does, and those that need no person: a recall and a fax.
func (r *router) ringsAlso(callee *telephony.Subscriber) bool {
	also := callee.Also
	return also.Active && !r.Unattended && !r.isSecondLeg && callee.Has(telephony.RingAlso, r.Attempt.Basic) &&
		r.followsForwarding() && !r.comesFrom(also.To) && !r.Attempt.Completion.Recalled && r.Attempt.Basic != telephony.Fax &&
		(also.Schedule == "" || r.InForce(also.Schedule, callee, r.dir.Now))
}

// alsoRing adds the other number to a verdict that rings the callee.
func (r *router) alsoRing(callee *telephony.Subscriber) {
	if r.ringsAlso(callee) {
		r.note(ruleRingAlso, callee.Number, callee.Also.To)
		r.RingsAlso, r.AlsoDelay = true, time.Duration(callee.Also.Delay)*time.Second
	}
}

// RingAlso routes the other number's leg as a diversion of which the caller
// learns nothing. The PBX's dialplan dials it, even to a subscriber.
func (s *services) RingAlso(dir telephony.Directory, attempt telephony.Attempt, callee *telephony.Subscriber) telephony.Verdict {
	r := s.router(dir, attempt)
	if !r.ringsAlso(callee) {
		return telephony.Verdict{Attempt: attempt}
	}
	r.isSecondLeg = true
	concealing := *callee
	concealing.Diversion.TellCaller, concealing.Diversion.Notify = telephony.TellNothing, false
	v := *r.divert(&concealing, telephony.Always, callee.Also.To)
	if v.Action == telephony.Ring && !v.Waits || v.Action == telephony.Dial {
		v.Action, v.NoReply = telephony.Dial, 0
	} else {
		v.Action = telephony.Refuse
	}
	return v
}

// explainAlso corrects the step of the other number if its leg would not be made.
func (s *services) explainAlso(dir telephony.Directory, v *telephony.Verdict) {
	i := slices.IndexFunc(v.Trace, func(step telephony.Step) bool { return step.Rule == ruleRingAlso })
	if i < 0 {
		return
	}
	if second := s.RingAlso(dir, v.Attempt, v.Callee); second.Action != telephony.Dial && len(second.Trace) > 0 {
		why := second.Trace[len(second.Trace)-1]
		v.Trace[i].Rule, v.Trace[i].Detail = ruleRingsAlone, notice.Phrase{Portuguese: why.Text(notice.Portuguese), English: why.Text(notice.English)}
	}
}

func setRingAlso(ch *change, c telephony.SetRingAlso) telephony.Reply {
	also := ch.Also
	also.Active, also.To = c.Active, cmp.Or(telephony.Cleaned(c.To), also.To)
	if c.Delay != nil {
		also.Delay = *c.Delay
	}
	if c.Schedule != nil {
		also.Schedule = *c.Schedule
	}
	switch reason := ch.refusesTarget(also.To, telephony.Voice); {
	case reason != "" && (c.Active || also.To != ch.Also.To):
		return rejected(reason)
	case also.Delay < 0 || also.Delay > maxAlsoDelay:
		return rejected(telephony.ReasonOutOfRange)
	case also.Schedule.Check() != nil:
		return refused(notice.BadInput, telephony.ReasonBadSchedule)
	}
	switch ch.Also = also; {
	case !c.Active:
		return ch.done(forwardingDeactivated, "off", telephony.AllBasics)
	case c.To == "":
		return ch.done(forwardingReactivated, "on", telephony.AllBasics)
	default:
		return ch.done(forwardingRegistered, "to "+also.To, telephony.AllBasics)
	}
}

func askRingAlso(ch *change) telephony.Reply {
	if ch.Also.Active {
		return answered(forwardingTo(ch.Also.To))
	}
	return answered(forwardingOff)
}
