package softphone

import (
	"slices"
	"time"
)

const maxTrace = 500

// Direction tells a packet that the phone sent from one that it received.
type Direction string

// The directions, drawn with the phone on the left and the PBX on the right.
const (
	Sent     Direction = "->"
	Received Direction = "<-"
)

// Packet is one SIP message as it was on the wire.
type Packet struct {
	At        time.Time
	Direction Direction
	Text      string
}

// Trace returns the latest SIP messages, oldest first.
func (p *Phone) Trace() []Packet {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.Clone(p.trace)
}

func (p *Phone) remember(direction Direction, text string) {
	if len(p.trace) == maxTrace {
		p.trace = p.trace[1:]
	}
	p.trace = append(p.trace, Packet{time.Now(), direction, text})
}
