// Package adapter says what the server needs of the adapter for a make of PBX.
package adapter

import (
	"context"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// PBX is a switch that can be attached to.
type PBX interface {
	switchboard.PBX
	// Attach serves one connection, and returns why it ended.
	Attach(context.Context, switchboard.Listener) error
	// Light sets a BLF lamp, and Lit lists those that are on.
	Light(ctx context.Context, lamp telephony.Lamp, lit bool) error
	Lit(ctx context.Context) ([]telephony.Lamp, error)
}
