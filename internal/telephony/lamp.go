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
	return map[Lamp]bool{Lamp(dndLamp + number): s != nil && s.WantsQuiet(Voice), Lamp(forwardLamp + number): s != nil && s.forwardsAll()}
}

func (s *Subscriber) forwardsAll() bool {
	return s.Forwarding[Always].At(Voice).Active && s.Has(CFU, Voice)
}

// IsLamp tells whether a name is one of ours.
func IsLamp(name string) bool {
	_, pressed := PressLamp(name)
	return pressed
}

// PressLamp returns the order that dialling a lamp's name gives.
func PressLamp(dialled string) (order Order, isLamp bool) {
	for prefix, command := range map[string]Command{dndLamp: toggleDND{}, forwardLamp: toggleForwarding{}} {
		if number, found := strings.CutPrefix(dialled, prefix); found && number != "" && strings.Trim(number, "0123456789") == "" {
			return Order{For: Number(number), Command: command}, true
		}
	}
	return Order{}, false
}

type toggleDND struct{}

func (toggleDND) service() Service { return DND }

func (toggleDND) apply(ch *change) Reply {
	return SetDND{Undisturbed: Undisturbed{Active: !ch.WantsQuiet(Voice)}}.apply(ch)
}

// toggleForwarding uses the number that is stored.
type toggleForwarding struct{}

func (toggleForwarding) service() Service { return CFU }

func (toggleForwarding) apply(ch *change) Reply {
	if ch.forwardsAll() {
		return StopForwarding{When: Always}.apply(ch)
	}
	return StartForwarding{When: Always}.apply(ch)
}
