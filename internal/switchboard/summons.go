package switchboard

import (
	"time"

	"telefonista/internal/features"
	"telefonista/internal/notice"
)

// summons is why the switchboard itself rings a subscriber. Such a call has no
// leg for its caller, and no service diverts or stops it.
type summons struct {
	Subscriber features.Number             `json:"subscriber"`
	Alarm      *features.Alarm             `json:"alarm,omitempty"`
	Recall     *features.CompletionRequest `json:"recall,omitempty"`
}

// summon rings some of a subscriber's phones, which the group must have.
func (g *group) summon(s summons, callee *features.Subscriber, shown features.Party, label notice.Notice, ring time.Duration) {
	c := &call{ID: newID(), Ends: []*end{{Party: shown}}, Basic: features.Voice, Summons: &s}
	g.Calls = append(g.Calls, c)
	w := g.world("")
	presence := w.Presence(callee)
	o := g.offer(c, features.Verdict{Attempt: features.Attempt{Caller: shown, Basic: c.Basic}}, g.site.Party(callee))
	o.Phones, o.Label, o.Until = callee.Phones, label.Text(g.site.Language(callee)), time.Now().Add(ring)
	if g.site.IsRemote(callee) && s.Recall != nil {
		o.Attempt.Caller.Name, o.Attempt.Completion.Summons = o.Label, true
		o.Phones = nil
		g.cross(c, o, callee)
		return
	}
	if presence == features.Free {
		g.ringDevices(c, o, callee, w.devices)
	} else {
		o.Cause = features.CauseBusy
	}
	if s.Alarm != nil {
		g.check("count a wake-up", g.desk.TriedWakeUp(g.ctx, s.Subscriber, *s.Alarm))
	}
	g.reviewOffer(c, o)
}

// endSummons acts on the leg that has answered, or on the cause for which none did.
func (g *group) endSummons(c *call, answered *leg, cause features.Cause) {
	g.Calls = without(g.Calls, c)
	switch s := c.Summons; {
	case s.Alarm != nil:
		g.endWakeUp(s, answered)
	case answered != nil:
		g.complete(answered, *s.Recall)
	case cause == features.CauseBusy:
		g.endRecall(s.Subscriber, s.Recall.Destination(), features.RequesterBusy)
	default:
		g.endRecall(s.Subscriber, s.Recall.Destination(), features.Cancelled)
	}
}
