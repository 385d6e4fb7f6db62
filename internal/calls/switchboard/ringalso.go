package switchboard

import (
	"time"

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
	callee := rg.subscriber(o.Callee.Number)
	if o.AlsoAt = (time.Time{}); callee == nil {
		return
	}
	v, id := rg.site.RingAlso(rg.directory(c.caller().Leg), o.Attempt, callee), LegID(newID())
	admitted := v.Action == telephony.Dial && Dialable.MatchString(v.Attempt.Target) && (v.Toll == nil || rg.charges.admit(id, v.Toll))
	if !admitted && v.Toll != nil {
		v.Records = rg.site.AtCeiling(v).Records
	}
	for _, record := range v.Records {
		record.Time = time.Now()
		rg.journal.record(record)
	}
	if !admitted {
		return
	}
	l, dial := rg.legTable.addLeg(id), rg.decider().DialOut(rg.ctx, &v)
	if l.Language, dial.Leg, dial.Peer = rg.site.Language(callee), id, c.caller().Leg; v.Toll != nil {
		l.Charge = &v.Toll.Charge
	}
	if rg.check("ring another number", rg.pbx.Dial(rg.ctx, dial)) {
		o.Legs, o.Also = append(o.Legs, id), &secondLeg{id, v.Attempt, calleeOf(rg.site, &v)}
	}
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
