package switchboard

import (
	"sync"
	"time"

	"telefonista/internal/telephony"
)

// charges are the diverted outside calls in progress, in all call sets.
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

// limitMargin lets us record that a call has reached its limit before the PBX ends it.
const limitMargin = time.Second

// limitCalls has the PBX time the calls between outside parties, so that they end with or without us.
func (rc *reconciler) limitCalls() {
	for _, c := range rc.state.Calls {
		if c.Limited || c.JoinedBy == "" || c.Conference != nil || !c.established() || !rc.site.AllOutside(c.Ends[0].Party, c.Ends[1].Party) {
			continue
		}
		allowed := rc.site.TrunkToTrunk(rc.subscriber(c.JoinedBy))
		c.Limited, c.LimitAt = true, time.Now().Add(allowed)
		for _, e := range c.Ends {
			// Both legs get the limit, as without us the end of one would not end the other. A failure
			// is tried again at the next step.
			c.Limited = rc.check("limit a call", rc.pbx.Limit(rc.ctx, e.Leg, allowed+limitMargin)) && c.Limited
		}
	}
}

func (rc *reconciler) expireLimit(c *call) {
	if due(&c.LimitAt) {
		rc.journal.record(telephony.Record{
			Time: time.Now(), Kind: telephony.CeilingReached, Subscriber: c.JoinedBy, Door: telephony.ByTimer,
			Detail: "a call between two outside parties has run its time",
		})
	}
}
