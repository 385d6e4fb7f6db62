package redisstate

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/features"
)

// maxConflicts is how often a change starts again before it gives up.
const maxConflicts = 50

// swap changes one field of a hash, if it still has the old value. An empty
// value stands for none.
type swap struct{ key, field, old, new string }

// commit applies all the swaps or none, and appends the records with them. The
// first line makes Redis refuse the whole script when it is out of memory.
var commit = redis.NewScript(`#!lua
local keep, last = ARGV[1], 2 + 4 * tonumber(ARGV[2])
for i = 3, last, 4 do
  if (redis.call('HGET', KEYS[tonumber(ARGV[i])], ARGV[i+1]) or '') ~= ARGV[i+2] then return 0 end
end
for i = 3, last, 4 do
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
func (s *Store) transact(ctx context.Context, prepare func() ([]swap, []features.Record, error)) error {
	for conflicts := range maxConflicts {
		swaps, records, err := prepare()
		if err != nil {
			return err
		}
		if len(records) == 0 && !slices.ContainsFunc(swaps, func(s swap) bool { return s.old != s.new }) {
			return nil
		}
		if done, err := s.commit(ctx, swaps, records); done || err != nil {
			return err
		}
		time.Sleep(rand.N(time.Duration(conflicts+1) * time.Millisecond))
	}
	return errors.New("too many changes at once")
}

func (s *Store) commit(ctx context.Context, swaps []swap, records []features.Record) (done bool, err error) {
	keys := []string{s.recordsKey()}
	args := []any{s.config.KeepRecords, len(swaps)}
	for _, swap := range swaps {
		if !slices.Contains(keys, swap.key) {
			keys = append(keys, swap.key)
		}
		args = append(args, slices.Index(keys, swap.key)+1, swap.field, swap.old, swap.new)
	}
	for _, record := range records {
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
func (s *Store) Update(ctx context.Context, numbers []features.Number, edit func([]*features.Subscriber) ([]features.Record, error)) error {
	names := make([]string, len(numbers))
	for i, number := range numbers {
		names[i] = string(number)
	}
	return s.transact(ctx, func() ([]swap, []features.Record, error) {
		stored, err := s.fields(ctx, s.subscribersKey(), names)
		if err != nil {
			return nil, nil, err
		}
		subscribers, moves := make([]*features.Subscriber, len(stored)), phoneMoves{}
		for i := range stored {
			if subscribers[i], err = decode[features.Subscriber](stored[i]); err != nil {
				return nil, nil, fmt.Errorf("%s: %w", names[i], err)
			}
			moves.count(subscribers[i], -1)
		}
		records, err := edit(subscribers)
		if err != nil {
			return nil, nil, err
		}
		swaps := make([]swap, len(subscribers))
		for i, subscriber := range subscribers {
			swaps[i] = swap{key: s.subscribersKey(), field: names[i], old: stored[i]}
			if subscriber != nil {
				encoded, err := json.Marshal(subscriber)
				if err != nil {
					return nil, nil, err
				}
				swaps[i].new = string(encoded)
			}
			moves.count(subscriber, +1)
		}
		phoneSwaps, err := s.reindex(ctx, moves)
		return append(swaps, phoneSwaps...), records, err
	})
}

// phoneMoves says which numbers each phone gains (+1) or loses (-1).
type phoneMoves map[string]map[string]int

func (m phoneMoves) count(subscriber *features.Subscriber, sign int) {
	if subscriber == nil {
		return
	}
	number := string(subscriber.Number)
	for _, phone := range slices.Compact(slices.Sorted(slices.Values(subscriber.Phones))) {
		name := string(phone)
		if m[name] == nil {
			m[name] = map[string]int{}
		}
		if m[name][number] += sign; m[name][number] == 0 {
			delete(m[name], number)
		}
		if len(m[name]) == 0 {
			delete(m, name)
		}
	}
}

// reindex puts first the number that a phone is named after, else its lowest.
func (s *Store) reindex(ctx context.Context, moves phoneMoves) ([]swap, error) {
	phones := slices.Collect(maps.Keys(moves))
	stored, err := s.fields(ctx, s.phonesKey(), phones)
	if err != nil {
		return nil, err
	}
	swaps := make([]swap, len(phones))
	for i, phone := range phones {
		numbers := slices.DeleteFunc(strings.Fields(stored[i]), func(number string) bool { return moves[phone][number] != 0 })
		for number, move := range moves[phone] {
			if move > 0 {
				numbers = append(numbers, number)
			}
		}
		slices.SortFunc(numbers, byNumber)
		if own := slices.Index(numbers, phone); own > 0 {
			numbers[0], numbers[own] = numbers[own], numbers[0]
		}
		swaps[i] = swap{s.phonesKey(), phone, stored[i], strings.Join(numbers, " ")}
	}
	return swaps, nil
}
