package redisstate

import (
	"context"
	"encoding/json"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/features"
	"telefonista/internal/switchboard"
)

// Site is the store as one PBX's switchboard sees it: the shared subscribers,
// and its own calls.
type Site struct {
	*Store
	name string
}

var _ switchboard.Store = Site{}

// Site returns the view of the PBX with this name.
func (s *Store) Site(name string) Site { return Site{s, name} }

func (s Site) callsKey() string { return s.key("calls", s.name) }

// Write saves groups of calls, deleting those that are nil, and appends records.
func (s Site) Write(ctx context.Context, groups map[switchboard.GroupID]json.RawMessage, records []features.Record) error {
	_, err := s.redis.TxPipelined(ctx, func(tx redis.Pipeliner) error {
		for id, state := range groups {
			if state == nil {
				tx.HDel(ctx, s.callsKey(), string(id))
			} else {
				tx.HSet(ctx, s.callsKey(), string(id), []byte(state))
			}
		}
		return s.append(ctx, tx, records)
	})
	return err
}

// Groups returns the saved groups of calls.
func (s Site) Groups(ctx context.Context) (map[switchboard.GroupID]json.RawMessage, error) {
	stored, err := s.scan(ctx, s.callsKey())
	groups := make(map[switchboard.GroupID]json.RawMessage, len(stored))
	for id, state := range stored {
		groups[switchboard.GroupID(id)] = json.RawMessage(state)
	}
	return groups, err
}
