package redisstate

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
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

func (s *Store) lastKey() string { return s.key("last") }

// Write stores all of a batch or none.
func (s Site) Write(ctx context.Context, batch switchboard.Batch) error {
	_, err := s.redis.TxPipelined(ctx, func(tx redis.Pipeliner) error {
		for id, state := range batch.CallSets {
			if state == nil {
				tx.HDel(ctx, s.callsKey(), string(id))
			} else {
				tx.HSet(ctx, s.callsKey(), string(id), []byte(state))
			}
		}
		for key, call := range batch.Last {
			encoded, err := json.Marshal(call)
			if err != nil {
				return err
			}
			tx.HSet(ctx, s.lastKey(), string(key), encoded)
		}
		err := errors.Join(s.append(ctx, tx, batch.Records), s.addHistory(ctx, tx, batch.History))
		s.forgetDeleted(ctx, tx, batch.Subscribers()...)
		return err
	})
	return err
}

// Last returns a subscriber's last call of a kind, or nil.
func (s *Store) Last(ctx context.Context, key switchboard.LastKey) (*telephony.PastCall, error) {
	return decodeReply[telephony.PastCall](s.redis.HGet(ctx, s.lastKey(), string(key)).Result())
}

// LastCall returns the last call that rang a subscriber, or nil.
func (s *Store) LastCall(ctx context.Context, number telephony.Number) (*telephony.PastCall, error) {
	return s.Last(ctx, switchboard.LastIncoming(number))
}

// CallSets returns the saved call sets.
func (s Site) CallSets(ctx context.Context) (map[switchboard.CallSetID]json.RawMessage, error) {
	stored, err := s.scan(ctx, s.callsKey())
	callSets := make(map[switchboard.CallSetID]json.RawMessage, len(stored))
	for id, state := range stored {
		callSets[switchboard.CallSetID(id)] = json.RawMessage(state)
	}
	return callSets, err
}
