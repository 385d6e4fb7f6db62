package telephony

import "strings"

// Lamp names a phone's key that shows a service, and toggles it: dnd201, fwd201.
type Lamp string

const (
	dndLamp     = "dnd"
	forwardLamp = "fwd"
)

// LampsOf says which lamps of a number are lit. Its subscriber may be nil.
func LampsOf(number Number, s *Subscriber) map[Lamp]bool {
	return map[Lamp]bool{Lamp(dndLamp + number): s != nil && s.DNDActive(Voice), Lamp(forwardLamp + number): s != nil && s.ForwardsAll()}
}

// ForwardsAll tells whether unconditional forwarding is on for voice calls.
func (s *Subscriber) ForwardsAll() bool {
	return s.Forwarding[Always].At(Voice).Active && s.Has(CFU, Voice)
}

// IsLamp tells whether a name is one of ours.
func IsLamp(name string) bool {
	_, pressed := PressLamp(name)
	return pressed
}

// PressLamp returns the order that dialling a lamp's name gives.
func PressLamp(dialled string) (order Order, isLamp bool) {
	for prefix, command := range map[string]Command{dndLamp: ToggleDND{}, forwardLamp: ToggleForwarding{}} {
		if number, found := strings.CutPrefix(dialled, prefix); found && number != "" && strings.Trim(number, "0123456789") == "" {
			return Order{For: Number(number), Command: command}, true
		}
	}
	return Order{}, false
}
