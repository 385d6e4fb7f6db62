package redisstate

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"strconv"
	"time"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/telephony"
)

func (s *Store) recordsKey() string { return s.key("records") }

func (s *Store) maliciousKey() string { return s.key("mcid") }

func (s *Store) append(ctx context.Context, tx redis.Pipeliner, records []telephony.Record) (err error) {
	for _, record := range records {
		err = errors.Join(err, addEntry(ctx, tx, s.recordsKey(), s.config.KeepRecords, record))
		if record.Malicious != nil {
			err = errors.Join(err, addEntry(ctx, tx, s.maliciousKey(), s.config.KeepMCID, record.Malicious))
		}
	}
	return err
}

func addEntry[T any](ctx context.Context, tx redis.Pipeliner, stream string, keep int64, entry T) error {
	encoded, err := json.Marshal(entry)
	if err == nil {
		tx.XAdd(ctx, &redis.XAddArgs{Stream: stream, MaxLen: keep, Approx: true, Values: []string{"record", string(encoded)}})
	}
	return err
}

// MaliciousCalls yields the MCID records stored since a time, oldest first.
func (s *Store) MaliciousCalls(ctx context.Context, since time.Time) iter.Seq2[telephony.MaliciousCall, error] {
	return readStream[telephony.MaliciousCall](ctx, s, s.maliciousKey(), since)
}

// Records yields the usage records stored since a time, oldest first.
func (s *Store) Records(ctx context.Context, since time.Time) iter.Seq2[telephony.Record, error] {
	return readStream[telephony.Record](ctx, s, s.recordsKey(), since)
}

func readStream[T any](ctx context.Context, s *Store, key string, since time.Time) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for entry, err := range s.messages(ctx, key, since) {
			var record T
			if err == nil {
				record, err = decodeEntry[T](entry)
			}
			if !yield(record, err) {
				return
			}
		}
	}
}

// messages reads a stream page by page.
func (s *Store) messages(ctx context.Context, key string, since time.Time) iter.Seq2[redis.XMessage, error] {
	return func(yield func(redis.XMessage, error) bool) {
		start := strconv.FormatInt(max(since.UnixMilli(), 0), 10)
		for {
			page, err := s.redis.XRangeN(ctx, key, start, "+", batchSize).Result()
			if err != nil {
				yield(redis.XMessage{}, err)
			}
			if len(page) == 0 {
				return
			}
			for _, entry := range page {
				if !yield(entry, nil) {
					return
				}
				start = "(" + entry.ID
			}
		}
	}
}

func document(entry redis.XMessage) json.RawMessage {
	encoded, _ := entry.Values["record"].(string)
	return json.RawMessage(encoded)
}

func decodeEntry[T any](entry redis.XMessage) (record T, err error) {
	if err := json.Unmarshal(document(entry), &record); err != nil {
		return record, fmt.Errorf("record %s is damaged: %w", entry.ID, err)
	}
	return record, nil
}

// Append stores records that go with no other change.
func (s *Store) Append(ctx context.Context, records []telephony.Record) error {
	_, err := s.redis.TxPipelined(ctx, func(tx redis.Pipeliner) error { return s.append(ctx, tx, records) })
	return err
}
