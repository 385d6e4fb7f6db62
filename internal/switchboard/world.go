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
	devices []Device
}

func (g *group) world(near LegID) *world { return &world{g: g, near: near} }

func (w *world) Subscriber(number features.Number) (*features.Subscriber, error) {
	return w.g.store.Subscriber(w.g.ctx, number)
}

func (w *world) Presence(of *features.Subscriber) features.Presence {
	presence := w.g.presence(of.Phones)
	if presence == features.Busy || presence == features.Talking && !of.CallWaiting {
		return features.Busy
	}
	found, err := w.g.pbx.Locate(w.g.ctx, of.Phones, w.near)
	w.g.check("locate phones", err)
	w.devices = found.Devices
	switch {
	case found.Engaged && presence == features.Talking:
		return features.Busy
	case found.Engaged:
		return features.Talking
	case len(found.Devices) == 0 && presence == features.Free:
		return features.Unreachable
	default:
		return presence
	}
}

// subscriber reads a profile afresh. It returns nil if that fails.
func (g *group) subscriber(number features.Number) *features.Subscriber {
	subscriber, err := g.store.Subscriber(g.ctx, number)
	g.check("read a subscriber", err)
	return subscriber
}

func (*world) Now() time.Time { return time.Now() }
