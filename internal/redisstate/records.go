package redisstate

import (
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"strconv"
	"time"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/features"
)

func (s *Store) recordsKey() string { return s.key("records") }

func (s *Store) append(ctx context.Context, tx redis.Pipeliner, records []features.Record) error {
	for _, record := range records {
		encoded, err := json.Marshal(record)
		if err != nil {
			return err
		}
		tx.XAdd(ctx, &redis.XAddArgs{Stream: s.recordsKey(), MaxLen: s.config.KeepRecords, Approx: true, Values: []string{"record", string(encoded)}})
	}
	return nil
}

// Records yields the usage records stored since a time, oldest first.
func (s *Store) Records(ctx context.Context, since time.Time) iter.Seq2[features.Record, error] {
	return readStream[features.Record](ctx, s, s.recordsKey(), since)
}

func readStream[T any](ctx context.Context, s *Store, key string, since time.Time) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		start := strconv.FormatInt(max(since.UnixMilli(), 0), 10)
		for {
			page, err := s.redis.XRangeN(ctx, key, start, "+", batchSize).Result()
			if err != nil {
				yield(*new(T), err)
			}
			if len(page) == 0 {
				return
			}
			for _, entry := range page {
				var record T
				encoded, _ := entry.Values["record"].(string)
				if err = json.Unmarshal([]byte(encoded), &record); err != nil {
					err = fmt.Errorf("record %s is damaged: %w", entry.ID, err)
				}
				if !yield(record, err) {
					return
				}
				start = "(" + entry.ID
			}
		}
	}
}
