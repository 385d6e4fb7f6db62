package switchboard

import (
	"time"

	"telefonista/internal/features"
)

// world answers routing's questions for one verdict, and remembers the devices
// of the last subscriber whom it looked for.
type world struct {
	g       *group
	near    LegID
	located *features.Subscriber
	devices []Device
	// unsettled are phones that count as busy for a group that is still at work.
	unsettled []features.Phone
}

func (g *group) world(near LegID) *world { return &world{g: g, near: near} }

func (w *world) Subscriber(number features.Number) (*features.Subscriber, error) {
	return w.g.store.Subscriber(w.g.ctx, number)
}

func (w *world) Presence(of *features.Subscriber) features.Presence {
	presence := w.presence(of)
	if presence == features.Busy || presence == features.Talking && !of.CallWaiting {
		return features.Busy
	}
	switch engaged := w.locate(of); {
	// While we watch, the call that the PBX reports may be the one that we know of.
	case engaged && presence == features.Talking && w.g.watcher == nil:
		return features.Busy
	case engaged:
		return features.Talking
	case len(w.devices) == 0 && presence == features.Free:
		return features.Unreachable
	default:
		return presence
	}
}

func (w *world) Engagement(of *features.Subscriber) features.Presence {
	if w.g.watcher == nil {
		return w.Presence(of)
	}
	if presence := w.presence(of); presence != features.Free {
		return presence
	}
	if engaged, err := w.g.watcher.Engaged(w.g.ctx, of.Phones); w.g.check("see if phones are in use", err) && engaged {
		return features.Talking
	}
	return features.Free
}

func (w *world) presence(of *features.Subscriber) features.Presence {
	presence, unsettled := w.g.presence(of.Phones)
	if unsettled {
		w.unsettled = of.Phones
	}
	return presence
}

func (w *world) locate(of *features.Subscriber) (engaged bool) {
	found, err := w.g.pbx.Locate(w.g.ctx, of.Phones, w.near)
	w.g.check("locate phones", err)
	w.located, w.devices = of, found.Devices
	return found.Engaged
}

func (w *world) devicesOf(callee *features.Subscriber) []Device {
	if w.located != callee {
		w.locate(callee)
	}
	return w.devices
}

// subscriber reads a profile afresh. It returns nil if that fails.
func (g *group) subscriber(number features.Number) *features.Subscriber {
	subscriber, err := g.store.Subscriber(g.ctx, number)
	g.check("read a subscriber", err)
	return subscriber
}

func (*world) Now() time.Time { return time.Now() }
