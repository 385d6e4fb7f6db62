package switchboard

import "telefonista/internal/telephony"

// legTable adds and removes legs, keeping the board's index in step with the state.
type legTable struct {
	*env
	state *state
	exec  executor
}

// release gives a leg back to the PBX's own dialplan.
func (lt *legTable) release(l *leg) {
	if lt.check("release a call", lt.pbx.Release(lt.ctx, l.ID)) {
		lt.forget(l)
	}
}

func (c *charges) release(leg LegID) {
	c.mu.Lock()
	defer c.mu.Unlock()
	delete(c.byLeg, leg)
}

// addLeg indexes a leg before the PBX can say anything about it.
func (lt *legTable) addLeg(id LegID) *leg {
	l := &leg{ID: id, Language: lt.site.Language(nil)}
	lt.state.Legs = append(lt.state.Legs, l)
	lt.exec.index(id)
	return l
}

// assign makes a leg a subscriber's own.
func (lt *legTable) assign(l *leg, owner *telephony.Subscriber, phone telephony.Phone) {
	l.Owner, l.Phone, l.Messages, l.Language = owner.Number, phone, owner.Messages, lt.site.Language(owner)
	l.Notices, l.restricted = owner.CallNotices, lt.site.Restricts(owner)
	l.MayTrace = owner.Has(telephony.MCID, telephony.AllBasics)
}

// forget drops a leg that the PBX no longer has for us.
func (lt *legTable) forget(l *leg) {
	lt.state.Legs = without(lt.state.Legs, l)
	for _, r := range lt.state.Rooms {
		for i := range r.Members {
			if r.Members[i].Leg == l.ID {
				r.Members[i].Gone = true
			}
		}
	}
	if l.Charge != nil {
		lt.charges.release(l.ID)
	}
	lt.exec.unindex(l.ID)
}
