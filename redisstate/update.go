package redisstate

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/storage"
	"telefonista/internal/telephony"
)

// maxConflicts is how often a change starts again before it gives up.
const maxConflicts = 50

// swap changes one field of a hash, if it still has the old value. An empty
// value stands for none.
type swap struct{ key, field, old, new string }

// transaction is applied whole, or not at all if a swap's old value has changed.
type transaction struct {
	swaps   []swap
	entries []setEntry
	records []telephony.Record
}

// The first line makes Redis refuse the whole script when it is out of memory.
var commit = redis.NewScript(`#!lua
local keep, swaps = ARGV[1], 3 + 4 * tonumber(ARGV[2])
local last = swaps + 3 * tonumber(ARGV[3])
for i = 4, swaps, 4 do
  if (redis.call('HGET', KEYS[tonumber(ARGV[i])], ARGV[i+1]) or '') ~= ARGV[i+2] then return 0 end
end
for i = swaps + 1, last, 3 do
  if ARGV[i+2] == '' then
    redis.call('ZREM', KEYS[tonumber(ARGV[i])], ARGV[i+1])
  else
    redis.call('ZADD', KEYS[tonumber(ARGV[i])], ARGV[i+2], ARGV[i+1])
  end
end
for i = 4, swaps, 4 do
  if ARGV[i+3] == '' then
    redis.call('HDEL', KEYS[tonumber(ARGV[i])], ARGV[i+1])
  elseif ARGV[i+3] ~= ARGV[i+2] then
    redis.call('HSET', KEYS[tonumber(ARGV[i])], ARGV[i+1], ARGV[i+3])
  end
end
for i = last + 1, #ARGV do
  redis.call('XADD', KEYS[1], 'MAXLEN', '~', keep, '*', 'record', ARGV[i])
end
return 1`)

// transact commits what prepare returns, starting again whenever something
// that it read has changed meanwhile.
func (s *Store) transact(ctx context.Context, prepare func() (transaction, error)) error {
	for conflicts := range maxConflicts {
		tx, err := prepare()
		if err != nil {
			return err
		}
		if len(tx.records) == 0 && !slices.ContainsFunc(tx.swaps, func(s swap) bool { return s.old != s.new }) {
			return nil
		}
		if done, err := s.commit(ctx, tx); done || err != nil {
			return err
		}
		time.Sleep(rand.N(time.Duration(conflicts+1) * time.Millisecond))
	}
	return errors.New("too many changes at once")
}

func (s *Store) commit(ctx context.Context, tx transaction) (done bool, err error) {
	keys := []string{s.recordsKey()}
	indexOf := func(key string) int {
		if !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
		return slices.Index(keys, key) + 1
	}
	args := []any{s.config.KeepRecords, len(tx.swaps), len(tx.entries)}
	for _, swap := range tx.swaps {
		args = append(args, indexOf(swap.key), swap.field, swap.old, swap.new)
	}
	for _, entry := range tx.entries {
		args = append(args, indexOf(entry.key), entry.member, entry.score)
	}
	for _, record := range tx.records {
		encoded, err := json.Marshal(record)
		if err != nil {
			return false, err
		}
		args = append(args, encoded)
	}
	return commit.Run(ctx, s.redis, keys, args...).Bool()
}

// fields reads some fields of a hash, with "" for those that it lacks.
func (s *Store) fields(ctx context.Context, key string, names []string) ([]string, error) {
	values := make([]string, 0, len(names))
	for batch := range slices.Chunk(names, batchSize) {
		replies, err := s.redis.HMGet(ctx, key, batch...).Result()
		if err != nil {
			return nil, err
		}
		for _, reply := range replies {
			value, _ := reply.(string)
			values = append(values, value)
		}
	}
	return values, nil
}

// Update lets edit change, create or (by setting nil) delete subscribers, and
// stores them with edit's records, all or nothing.
func (s *Store) Update(ctx context.Context, numbers []telephony.Number, edit func([]*telephony.Subscriber) ([]telephony.Record, error)) error {
	names, indexes := asStrings(numbers), s.indexes()
	return s.transact(ctx, func() (tx transaction, err error) {
		stored, err := s.fields(ctx, s.subscribersKey(), names)
		if err != nil {
			return tx, err
		}
		subscribers, jobs := make([]*telephony.Subscriber, len(stored)), make([][]setEntry, len(stored))
		for i := range stored {
			if subscribers[i], err = storage.Decode[telephony.Subscriber](stored[i]); err != nil {
				return tx, fmt.Errorf("%s: %w", names[i], err)
			}
			jobs[i] = s.entries(subscribers[i])
		}
		changes := map[string]indexChanges{}
		for key, names := range indexes {
			changes[key] = indexChanges{}
			for _, subscriber := range subscribers {
				changes[key].count(subscriber, names, -1)
			}
		}
		if tx.records, err = s.editWithDefaults(subscribers, edit); err != nil {
			return tx, err
		}
		for i, subscriber := range subscribers {
			encoded, err := storage.Encode(subscriber)
			if err != nil {
				return tx, err
			}
			tx.swaps = append(tx.swaps, swap{s.subscribersKey(), names[i], stored[i], encoded})
			tx.entries = append(tx.entries, reschedule(jobs[i], s.entries(subscriber))...)
		}
		for key, names := range indexes {
			for _, subscriber := range subscribers {
				changes[key].count(subscriber, names, +1)
			}
			swaps, err := s.reindex(ctx, key, changes[key])
			if err != nil {
				return tx, err
			}
			tx.swaps = append(tx.swaps, swaps...)
		}
		return tx, nil
	})
}
