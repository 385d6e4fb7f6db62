package switchboard

import (
	"sync"
	"time"

	"telefonista/internal/telephony"
)

// charges are the diverted outside calls in progress, in all groups.
type charges struct {
	mu    sync.Mutex
	byLeg map[LegID]telephony.Charge
}

// admit counts a leg that is about to be made, unless its payer is at a ceiling.
func (c *charges) admit(leg LegID, toll *telephony.Toll) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	var load telephony.Load
	for _, charge := range c.byLeg {
		if charge.Payer == toll.Payer {
			load = load.With(charge)
		}
	}
	if !toll.Admits(load) {
		return false
	}
	c.byLeg[leg] = toll.Charge
	return true
}

// restore counts a leg that an earlier server made.
func (c *charges) restore(leg LegID, charge telephony.Charge) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.byLeg[leg] = charge
}

func (c *charges) release(leg LegID) {
	c.mu.Lock()
	defer c.mu.Unlock()
	delete(c.byLeg, leg)
}

// limitMargin lets us record that a call has reached its limit before the PBX ends it.
const limitMargin = time.Second

// limitCalls has the PBX time the calls between outside parties, so that they end with or without us.
func (g *group) limitCalls() {
	for _, c := range g.Calls {
		if c.Limited || c.JoinedBy == "" || c.Conference != nil || !c.established() || !g.site.AllOutside(c.Ends[0].Party, c.Ends[1].Party) {
			continue
		}
		allowed := g.site.TrunkToTrunk(g.subscriber(c.JoinedBy))
		c.Limited, c.LimitAt = true, time.Now().Add(allowed)
		for _, e := range c.Ends {
			// Each leg needs it, as only we would end one after the other. A failure is tried again at the next step.
			c.Limited = g.check("limit a call", g.pbx.Limit(g.ctx, e.Leg, allowed+limitMargin)) && c.Limited
		}
	}
}

func (g *group) expireLimit(c *call) {
	if due(&c.LimitAt) {
		g.journal.record(telephony.Record{
			Time: time.Now(), Kind: telephony.CeilingReached, Subscriber: c.JoinedBy, Door: telephony.ByTimer,
			Detail: "a call between two outside parties has run its time",
		})
	}
}
