package switchboard

import (
	"slices"
	"time"

	"telefonista/internal/speech/notice"
)

// a phone with one line refuses the second call, which goes on waiting
const lineClearing = 300 * time.Millisecond

// wait makes an offer a waiting call, whether or not a second line rings for it.
func (rg *ringer) wait(c *call, o *offer) {
	o.Waiting, o.Cause = true, 0
	rg.alerted(c, o)
	if caller := rg.state.leg(c.caller().Leg); caller != nil {
		rg.notifier.tellCaller(c, caller, notice.CallWaiting)
	}
}

// reviewWaiting gives tones to subscribers who talk, and rings those who are free.
func (rg *ringer) reviewWaiting() {
	for _, c := range rg.state.Calls {
		for _, o := range c.Offers {
			if !o.Waiting {
				continue
			}
			if len(rg.state.endsAt(o.Phones...)) > 0 {
				if o.RingAt = (time.Time{}); o.ToneAt.IsZero() {
					rg.giveWaitingTone(o)
				}
				continue
			}
			o.ToneAt = time.Time{}
			o.Waiting = !slices.ContainsFunc(o.Legs, func(id LegID) bool { return rg.state.leg(id).Stage > Trying })
			if len(o.Legs) == 0 && o.RingAt.IsZero() && !rg.state.ringsAlready(o) {
				o.RingAt = time.Now().Add(lineClearing)
			}
		}
	}
}

func (rg *ringer) giveWaitingTone(o *offer) {
	o.ToneAt = time.Now().Add(rg.site.Timers.WaitingTone)
	for _, p := range rg.state.endsAt(o.Phones...) {
		if l := rg.state.leg(p.Leg); l.Speech == nil && !l.PhoneHold {
			rg.notifier.displayWaiting(l, o)
			rg.notifier.speak(l, notice.WaitingTone)
		}
	}
}

// ringAfresh rings a subscriber for an offer that was made earlier.
func (rg *ringer) ringAfresh(c *call, o *offer) {
	found, err := rg.pbx.Locate(rg.ctx, o.Phones, c.caller().Leg)
	if callee := rg.subscriber(o.Callee.Number); rg.check("locate phones", err) && callee != nil {
		rg.ringDevices(c, o, callee, found.Devices)
	}
}
