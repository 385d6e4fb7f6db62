package switchboard

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// summons is why the switchboard itself rings a subscriber. Such a call has no
// leg for its caller, and no service diverts or stops it.
type summons struct {
	Subscriber telephony.Number             `json:"subscriber"`
	Alarm      *telephony.Alarm             `json:"alarm,omitempty"`
	Recall     *telephony.CompletionRequest `json:"recall,omitempty"`
}

// summon rings some of a subscriber's phones, which the group must have.
func (g *group) summon(s summons, callee *telephony.Subscriber, shown telephony.Party, label notice.Notice, ring time.Duration) {
	c := &call{ID: newID(), Ends: []*end{{Party: shown}}, Basic: telephony.Voice, Summons: &s}
	g.Calls = append(g.Calls, c)
	w := g.world("")
	presence := w.Presence(callee)
	o := g.offer(c, telephony.Verdict{Attempt: telephony.Attempt{Caller: shown, Basic: c.Basic}}, g.site.Party(callee))
	o.Phones, o.Label, o.Until = callee.Phones, label.Text(g.site.Language(callee)), time.Now().Add(ring)
	if g.site.IsRemote(callee) && s.Recall != nil {
		o.Attempt.Caller.Name, o.Attempt.Completion.Recall = o.Label, true
		o.Phones = nil
		g.cross(c, o, callee)
		return
	}
	if presence == telephony.Free {
		g.ringDevices(c, o, callee, w.devices)
	} else {
		o.Cause = telephony.CauseBusy
	}
	if s.Alarm != nil {
		g.check("count a wake-up", g.desk.TriedWakeUp(g.ctx, s.Subscriber, *s.Alarm))
	}
	g.reviewOffer(c, o)
}

// endSummons acts on the leg that has answered, or on the cause for which none did.
func (g *group) endSummons(c *call, answered *leg, cause telephony.Cause) {
	g.Calls = without(g.Calls, c)
	switch s := c.Summons; {
	case s.Alarm != nil:
		g.endWakeUp(s, answered)
	case answered != nil:
		g.complete(answered, *s.Recall)
	case cause == telephony.CauseBusy:
		g.endRecall(s.Subscriber, s.Recall.Destination(), telephony.RequesterBusy)
	default:
		g.endRecall(s.Subscriber, s.Recall.Destination(), telephony.Cancelled)
	}
}
