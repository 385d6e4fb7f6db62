package switchboard

import (
	"context"
	"encoding/json"

	"telefonista/internal/features"
)

// GroupID names a group of related calls, in the store and in the log.
type GroupID string

// Store is what the switchboard keeps outside the process.
type Store interface {
	features.Store
	// SubscriberAt returns whom a phone calls as, or nil for an outside party.
	SubscriberAt(ctx context.Context, phone features.Phone) (*features.Subscriber, error)
	// Write saves groups, deleting those that are nil, and appends records.
	Write(ctx context.Context, groups map[GroupID]json.RawMessage, records []features.Record) error
	// Groups returns the saved groups.
	Groups(ctx context.Context) (map[GroupID]json.RawMessage, error)
}
