package redisstate

import (
	"context"
	"errors"
	"time"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/storage"
	"telefonista/internal/telephony"
)

// Newest returns the place of the last record.
func (s *Store) Newest(ctx context.Context) (storage.Cursor, error) {
	last, err := s.redis.XRevRangeN(ctx, s.recordsKey(), "+", "-", 1).Result()
	if len(last) == 0 {
		return "0", err
	}
	return storage.Cursor(last[0].ID), err
}

// followWait bounds one wait, as Redis cannot be told to stop waiting.
const followWait = 250 * time.Millisecond

// After returns the next records, waiting a moment for one if need be.
func (s *Store) After(ctx context.Context, cursor storage.Cursor) (entries []storage.Entry, err error) {
	streams, err := s.redis.XRead(ctx, &redis.XReadArgs{Streams: []string{s.recordsKey(), string(cursor)}, Count: batchSize, Block: followWait}).Result()
	if errors.Is(err, redis.Nil) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	for _, message := range streams[0].Messages {
		record, _ := decodeEntry[telephony.Record](message) // a damaged one is passed as empty, or it would block the rest
		entries = append(entries, storage.Entry{ID: storage.Cursor(message.ID), Record: record})
	}
	return entries, nil
}
