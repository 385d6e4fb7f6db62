package telephony

import (
	"cmp"
	"time"
)

// PhoneKey is one of a phone's own keys, for DND or a forwarding, with its state.
type PhoneKey struct {
	// When is the forwarding's condition, and empty for the DND key.
	When   Condition
	Active bool
	To     string
	// Rings is the no-reply time as phones count it.
	Rings int
}

const (
	// ringCycle is what phones take one ring to last.
	ringCycle = 6 * time.Second
	// maxRings is the longest no-reply time that the keypad takes.
	maxRings = 10
)

// PhoneKeys returns what the keys of a subscriber's phones should show. With nil they are all off.
func (s *Site) PhoneKeys(of *Subscriber) []PhoneKey {
	of = cmp.Or(of, &Subscriber{})
	keys := []PhoneKey{{Active: of.DNDActive(Voice)}}
	for _, when := range []Condition{Always, WhenBusy, WhenNoReply} {
		forward := of.Forwarding[when].At(Voice)
		key := PhoneKey{When: when, Active: forward.Active && of.Has(when.Service(), Voice), To: forward.To}
		if when == WhenNoReply {
			key.Rings = s.rings(of)
		}
		keys = append(keys, key)
	}
	return keys
}

func (s *Site) rings(of *Subscriber) int {
	chosen := time.Duration(of.Forwarding[WhenNoReply].At(Voice).Seconds) * time.Second
	return int((cmp.Or(chosen, s.Timers.NoReply) + ringCycle - 1) / ringCycle)
}

// PressKey returns the order that the keypad would give for a key's new state.
func (s *Site) PressKey(by *Subscriber, key PhoneKey) Order {
	switch {
	case key.When == "":
		return Order{Command: SetDND{DNDState: DNDState{Active: key.Active}}}
	case !key.Active:
		return Order{Command: StopForwarding{When: key.When}}
	}
	start := StartForwarding{When: key.When, To: key.To}
	// A phone repeats the rings that it was told, which must not round the stored time.
	if key.Rings > 0 && key.Rings != s.rings(by) {
		start.Seconds = min(key.Rings, maxRings) * int(ringCycle/time.Second)
	}
	return Order{Command: start}
}
