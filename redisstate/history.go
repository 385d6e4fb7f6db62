package redisstate

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// maxHistory is how many calls a subscriber's history holds, however recent.
const maxHistory = 1000

const historyName = "history"

// historyKey names a sorted set of entries, by their time in microseconds.
func (s *Store) historyKey(of telephony.Number) string { return s.key(historyName, string(of)) }

// oldestKept is the score before which entries have outlived the retention.
func (s *Store) oldestKept() string {
	return strconv.FormatInt(time.Now().Add(-s.config.KeepHistory).UnixMicro(), 10)
}

func (s *Store) addHistory(ctx context.Context, tx redis.Pipeliner, entries []telephony.HistoryEntry) error {
	if s.config.KeepHistory == 0 {
		return nil
	}
	bySubscriber := map[telephony.Number][]redis.Z{}
	for _, entry := range entries {
		encoded, err := json.Marshal(entry)
		if err != nil {
			return err
		}
		bySubscriber[entry.Subscriber] = append(bySubscriber[entry.Subscriber], redis.Z{Score: float64(entry.Time.UnixMicro()), Member: encoded})
	}
	for number, members := range bySubscriber {
		key := s.historyKey(number)
		tx.ZAdd(ctx, key, members...)
		tx.ZRemRangeByScore(ctx, key, "-inf", "("+s.oldestKept())
		tx.ZRemRangeByRank(ctx, key, 0, -maxHistory-1)
		tx.PExpire(ctx, key, s.config.KeepHistory)
	}
	return nil
}

// History returns a subscriber's calls, newest first.
func (s *Store) History(ctx context.Context, of telephony.Number) ([]telephony.HistoryEntry, error) {
	stored, err := s.redis.ZRangeArgs(ctx, redis.ZRangeArgs{Key: s.historyKey(of), Start: s.oldestKept(), Stop: "+inf", ByScore: true}).Result()
	entries := make([]telephony.HistoryEntry, len(stored))
	for i, encoded := range stored {
		err = errors.Join(err, json.Unmarshal([]byte(encoded), &entries[i]))
	}
	slices.Reverse(entries)
	return entries, err
}

// ForgetHistory deletes a subscriber's calls, the one that call return has too.
func (s *Store) ForgetHistory(ctx context.Context, of telephony.Number) error {
	_, err := s.redis.TxPipelined(ctx, func(tx redis.Pipeliner) error {
		tx.Del(ctx, s.historyKey(of))
		tx.HDel(ctx, s.lastKey(), string(switchboard.LastIncoming(of)))
		s.forgetDeleted(ctx, tx, of)
		return nil
	})
	return err
}

// Each key from the third is a history, and has three arguments: its number, and the two fields of its last calls.
var forgetDeleted = redis.NewScript(`
for i = 3, #KEYS do
  local arg = 3 * (i - 3)
  if redis.call('HEXISTS', KEYS[1], ARGV[arg+1]) == 0 then
    redis.call('DEL', KEYS[i])
    redis.call('HDEL', KEYS[2], ARGV[arg+2], ARGV[arg+3])
  end
end
return 0`)

// forgetDeleted deletes the past calls of those numbers that are nobody's. A call can
// end after its subscriber was deleted, and the number's next owner must not see it.
func (s *Store) forgetDeleted(ctx context.Context, tx redis.Pipeliner, numbers ...telephony.Number) {
	if len(numbers) == 0 {
		return
	}
	keys, args := []string{s.subscribersKey(), s.lastKey()}, []any{}
	for _, number := range numbers {
		keys = append(keys, s.historyKey(number))
		args = append(args, string(number), string(switchboard.LastIncoming(number)), string(switchboard.LastFailed(number)))
	}
	forgetDeleted.Eval(ctx, tx, keys, args...) // a transaction cannot load a script that Redis lacks
}

// backUpHistories writes each subscriber's calls that are within the retention.
func (s *Store) backUpHistories(ctx context.Context, out *json.Encoder, numbers []string) error {
	for batch := range slices.Chunk(numbers, batchSize) {
		replies, err := s.redis.Pipelined(ctx, func(p redis.Pipeliner) error {
			for _, number := range batch {
				p.ZRangeArgs(ctx, redis.ZRangeArgs{Key: s.historyKey(telephony.Number(number)), Start: s.oldestKept(), Stop: "+inf", ByScore: true})
			}
			return nil
		})
		for i, reply := range replies {
			for _, encoded := range reply.(*redis.StringSliceCmd).Val() {
				err = errors.Join(err, out.Encode(backupLine{Key: historyName, Name: batch[i], Value: []byte(encoded)}))
			}
		}
		if err != nil {
			return fmt.Errorf("%s: %w", historyName, err)
		}
	}
	return nil
}
