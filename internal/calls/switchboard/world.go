package switchboard

import (
	"time"

	"telefonista/internal/telephony"
)

// world answers routing's questions for one verdict, and remembers the devices
// of the last subscriber whom it looked for.
type world struct {
	g       *group
	near    LegID
	located *telephony.Subscriber
	devices []Device
	// unsettled are phones that count as busy for a group that is still at work.
	unsettled []telephony.Phone
}

func (g *group) world(near LegID) *world { return &world{g: g, near: near} }

func (w *world) Subscriber(number telephony.Number) (*telephony.Subscriber, error) {
	return w.g.store.Subscriber(w.g.ctx, number)
}

func (w *world) Presence(of *telephony.Subscriber) telephony.Presence {
	presence := w.presence(of)
	if presence == telephony.Busy || presence == telephony.Talking && !of.CallWaiting {
		return telephony.Busy
	}
	switch engaged := w.locate(of); {
	// While we watch, the call that the PBX reports may be the one that we know of.
	case engaged && presence == telephony.Talking && w.g.watcher == nil:
		return telephony.Busy
	case engaged:
		return telephony.Talking
	case len(w.devices) == 0 && presence == telephony.Free:
		return telephony.Unreachable
	default:
		return presence
	}
}

func (w *world) Engagement(of *telephony.Subscriber) telephony.Presence {
	if w.g.watcher == nil {
		return w.Presence(of)
	}
	if presence := w.presence(of); presence != telephony.Free {
		return presence
	}
	if engaged, err := w.g.watcher.Engaged(w.g.ctx, of.Phones); w.g.check("see if phones are in use", err) && engaged {
		return telephony.Talking
	}
	return telephony.Free
}

func (w *world) presence(of *telephony.Subscriber) telephony.Presence {
	presence, unsettled := w.g.presence(of.Phones)
	if unsettled {
		w.unsettled = of.Phones
	}
	return presence
}

func (w *world) locate(of *telephony.Subscriber) (engaged bool) {
	found, err := w.g.pbx.Locate(w.g.ctx, of.Phones, w.near)
	w.g.check("locate phones", err)
	w.located, w.devices = of, found.Devices
	return found.Engaged
}

func (w *world) devicesOf(callee *telephony.Subscriber) []Device {
	if w.located != callee {
		w.locate(callee)
	}
	return w.devices
}

// subscriber reads a profile afresh. It returns nil if that fails.
func (g *group) subscriber(number telephony.Number) *telephony.Subscriber {
	subscriber, err := g.store.Subscriber(g.ctx, number)
	g.check("read a subscriber", err)
	return subscriber
}

func (*world) Now() time.Time { return time.Now() }
