package switchboard

import "telefonista/internal/features"

// world answers routing's questions for one verdict, and remembers the devices
// of the last subscriber whom it found free.
type world struct {
	g       *group
	near    LegID
	devices []Device
}

func (g *group) world(near LegID) *world { return &world{g: g, near: near} }

func (w *world) Subscriber(number features.Number) (*features.Subscriber, error) {
	return w.g.store.Subscriber(w.g.ctx, number)
}

func (w *world) Presence(of *features.Subscriber) features.Presence {
	if w.g.occupied(of.Phones) {
		return features.Busy
	}
	found, err := w.g.pbx.Locate(w.g.ctx, of.Phones, w.near)
	w.g.check("locate phones", err)
	switch {
	case len(found.Devices) == 0:
		return features.Unreachable
	case found.Engaged:
		return features.Busy
	default:
		w.devices = found.Devices
		return features.Free
	}
}

// subscriber reads a profile afresh. It returns nil if that fails.
func (g *group) subscriber(number features.Number) *features.Subscriber {
	subscriber, err := g.store.Subscriber(g.ctx, number)
	g.check("read a subscriber", err)
	return subscriber
}
