package agi

import (
	"strconv"

	"telefonista/internal/calls/asterisk"
	"telefonista/internal/telephony"
)

// Asterisk counts a subscriber's diverted calls in these categories of channel
// groups, as no server sees the calls end.
const (
	divertedGroup = "telefonista-diverted"
	costlyGroup   = "telefonista-costly"
)

// admit counts the call against its payer, unless they are at a ceiling.
func (c *call) admit(toll *telephony.Toll) bool {
	c.counting.Lock()
	defer c.counting.Unlock()
	if !toll.Admits(telephony.Load{Diverted: c.count(toll.Payer, divertedGroup), Costly: c.count(toll.Payer, costlyGroup)}) {
		return false
	}
	c.Set("GROUP("+divertedGroup+")", string(toll.Payer))
	if toll.Costly {
		c.Set("GROUP("+costlyGroup+")", string(toll.Payer))
	}
	return true
}

func (c *call) count(payer telephony.Number, category string) int {
	count, _ := strconv.Atoi(c.Get("GROUP_COUNT(" + string(payer) + "@" + category + ")")) // a failed request ends the session
	return count
}

// limit has Asterisk end a call that a subscriber sends from outside to outside.
func (c *call) limit(v *telephony.Verdict, payer *telephony.Subscriber) {
	callee := telephony.Party{Number: c.site.Plan.Canonical(v.Attempt.Target), Outside: v.Outside}
	if v.Attempt.Payer() != nil && c.site.AllOutside(v.Attempt.Caller, callee) {
		c.assign(asterisk.Timeout(c.site.TrunkToTrunk(payer)))
	}
}
