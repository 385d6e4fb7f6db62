package switchboard

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// secondLeg is the leg of an offer that rings another number than the callee's phones.
type secondLeg struct {
	Leg     LegID             `json:"leg"`
	Attempt telephony.Attempt `json:"attempt"`
	Party   telephony.Party   `json:"party"`
}

func (o *offer) isSecond(l *leg) bool { return o.Also != nil && o.Also.Leg == l.ID }

// ringAlso takes the callee's checks and ceilings now. If they refuse, the phones ring on alone.
func (rg *ringer) ringAlso(c *call, o *offer) {
	o.AlsoAt = time.Time{}
	callee := rg.subscriber(o.Callee.Number)
	if callee == nil {
		return
	}
	id := LegID(newID())
	v := rg.site.RingAlso(rg.directory(c.caller().Leg), o.Attempt, callee)
	if v.Toll != nil && !rg.charges.admit(id, v.Toll) {
		v = rg.site.AtCeiling(v)
	}
	rg.journal.recordVerdict(&v)
	if v.Action != telephony.Dial || !Dialable.MatchString(v.Attempt.Target) {
		rg.charges.release(id)
		return
	}
	l := rg.legTable.addLeg(id)
	l.Language = rg.site.Language(callee)
	if v.Toll != nil {
		l.Charge = &v.Toll.Charge
	}
	dial := rg.decider().DialOut(rg.ctx, &v)
	dial.Leg, dial.Peer = id, c.caller().Leg
	if dial.Caller.Hidden() && !dial.Outside { // a PBX tells the number to phones that it trusts
		dial.Caller = telephony.Party{Name: notice.Anonymous.Text(l.Language), Withheld: dial.Caller.Withheld, Restricted: dial.Caller.Restricted}
	}
	if !rg.check("ring another number", rg.pbx.Dial(rg.ctx, dial)) {
		return
	}
	party := calleeOf(rg.site, &v)
	party.Restricted = party.Outside // or a ring-back or a transfer would show a private number
	o.Legs, o.Also = append(o.Legs, id), &secondLeg{id, v.Attempt, party}
}

// acceptElsewhere gives the call to the other number, or lets the phones ring on without it.
func (rg *ringer) acceptElsewhere(l *leg, accepted bool) {
	switch c, o := rg.state.offerOf(l); {
	case o == nil:
	case accepted:
		rg.journal.record(telephony.Record{
			Time: time.Now(), Kind: telephony.TakenElsewhere, Subscriber: o.Callee.Number, Door: telephony.ByKeypad,
			Service: telephony.RingAlso, Detail: "at " + o.Also.Attempt.Target,
		})
		o.Attempt, o.Callee, c.Missed = o.Also.Attempt, o.Also.Party, nil
		rg.answered(c, o, l)
	default:
		rg.legFailed(c, o, l, 0)
	}
}

// reviewQuestions stops asking about a call that no longer rings.
func (rg *ringer) reviewQuestions() {
	for _, l := range rg.state.Legs {
		if l.Question != nil && l.Question.WakeUp == nil {
			if _, o := rg.state.offerOf(l); o == nil {
				l.Question, l.Speech = nil, nil
			}
		}
	}
}
