package switchboard

import (
	"slices"

	"telefonista/internal/telephony"
)

// pickedUp makes the picker the callee, so that the caller sees who has answered.
func (rg *ringer) pickedUp(event PickedUp) {
	picker := rg.legTable.addLeg(event.By.Leg) // hung up by settle unless a call takes it
	picker.Stage = Up
	party, owner := rg.decider().identify(rg.ctx, event.By.Phone, event.By.CallerID)
	c, o := rg.state.findOffer(func(o *offer) bool { return slices.Contains(o.Legs, event.Leg) })
	if o == nil {
		return
	}
	if v := rg.state.incomingCall(o.Incoming); v != nil && v.Callee != party.Number {
		v.PickedUp = true
	}
	if o.Callee = party; owner != nil {
		rg.legTable.assign(picker, owner, event.By.Phone)
	}
	if !o.Alerted {
		rg.alerted(c, o)
	}
	rg.answered(c, o, picker)
	if owner != nil {
		rg.exec.withPhones([]telephony.Phone{picker.Phone}, func(*callSet) {})
	}
}
