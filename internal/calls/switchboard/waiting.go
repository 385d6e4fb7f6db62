package switchboard

import (
	"slices"
	"time"

	"telefonista/internal/speech/notice"
)

// lineClearing is the time that a phone with one line needs between two calls.
const lineClearing = 300 * time.Millisecond

// wait lets an offer stand beside the subscriber's call, whether or not a
// second line rings for it.
func (g *group) wait(c *call, o *offer) {
	o.Waiting, o.Cause = true, 0
	g.alerted(c, o)
	if caller := g.leg(c.caller().Leg); caller != nil {
		g.tellCaller(c, caller, notice.CallWaiting)
	}
}

// reviewWaiting gives tones to subscribers who talk, and rings those who are free.
func (g *group) reviewWaiting() {
	for _, c := range g.Calls {
		for _, o := range c.Offers {
			if !o.Waiting {
				continue
			}
			if len(g.placesAt(o.Phones...)) > 0 {
				if o.RingAt = (time.Time{}); o.ToneAt.IsZero() {
					g.giveWaitingTone(o)
				}
				continue
			}
			o.ToneAt = time.Time{}
			o.Waiting = !slices.ContainsFunc(o.Legs, func(id LegID) bool { return g.leg(id).Stage > Trying })
			if len(o.Legs) == 0 && o.RingAt.IsZero() && !g.ringsAlready(o) {
				o.RingAt = time.Now().Add(lineClearing)
			}
		}
	}
}

// ringsAlready tells whether another offer is ahead at the same phones.
func (g *group) ringsAlready(o *offer) bool {
	_, ahead := g.findOffer(func(other *offer) bool {
		return other != o && overlap(other.Phones, o.Phones) && (len(other.Legs) > 0 || !other.RingAt.IsZero())
	})
	return ahead != nil
}

func (g *group) giveWaitingTone(o *offer) {
	o.ToneAt = time.Now().Add(g.site.Timers.WaitingTone)
	for _, p := range g.placesAt(o.Phones...) {
		if l := g.leg(p.Leg); l.Speech == nil && !l.Aside {
			g.display(l, notice.CallWaiting)
			g.speak(l, notice.WaitingTone)
		}
	}
}

// ringAfresh rings a subscriber for an offer that was made earlier.
func (g *group) ringAfresh(c *call, o *offer) {
	found, err := g.pbx.Locate(g.ctx, o.Phones, c.caller().Leg)
	if callee := g.subscriber(o.Callee.Number); g.check("locate phones", err) && callee != nil {
		g.ringDevices(c, o, callee, found.Devices)
	}
}
