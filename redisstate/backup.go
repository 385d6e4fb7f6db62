package redisstate

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"time"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/storage"
	"telefonista/internal/telephony"
)

// A backup has these keys. The indexes are made again from the subscribers, and
// live calls, leases and calls between sites are of no use later.
var (
	savedHashes  = []string{"subscribers", "last", string(storage.Accounts), string(storage.Tokens), string(storage.Webhooks), string(storage.KeyTokens)}
	savedStreams = []string{"records", "mcid"}
)

// backupLine is the first of a backup, with Format; a stored document; or the last, with End.
type backupLine struct {
	Format int             `json:"telefonista_format,omitempty"`
	Key    string          `json:"key,omitempty"`
	Name   string          `json:"name,omitempty"`
	Value  json.RawMessage `json:"value,omitempty"`
	End    bool            `json:"end,omitempty"`

	// call is the decoded Value of a line of the history.
	call *telephony.HistoryEntry
}

// Backup writes all that is stored, as lines of JSON.
func (s *Store) Backup(ctx context.Context, w io.Writer) error {
	buffer := bufio.NewWriter(w)
	out := json.NewEncoder(buffer)
	if err := out.Encode(backupLine{Format: storage.Format}); err != nil {
		return err
	}
	for _, key := range savedHashes {
		fields, err := s.scan(ctx, s.key(key))
		for _, name := range slices.Sorted(maps.Keys(fields)) {
			err = errors.Join(err, out.Encode(backupLine{Key: key, Name: name, Value: []byte(fields[name])}))
		}
		if key == "subscribers" && err == nil {
			err = s.backUpHistories(ctx, out, slices.Sorted(maps.Keys(fields)))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
	}
	for _, key := range savedStreams {
		for entry, err := range s.messages(ctx, s.key(key), time.Time{}) {
			if err == nil {
				err = out.Encode(backupLine{Key: key, Name: entry.ID, Value: document(entry)})
			}
			if err != nil {
				return fmt.Errorf("%s: %w", key, err)
			}
		}
	}
	return errors.Join(out.Encode(backupLine{End: true}), buffer.Flush())
}

// Restore fills an empty store from a backup, which it first reads whole.
func (s *Store) Restore(ctx context.Context, r io.Reader) error {
	subscribers, rest, err := readBackup(r)
	if err != nil {
		return err
	}
	for _, key := range slices.Concat(savedHashes, savedStreams) {
		if n, err := s.redis.Exists(ctx, s.key(key)).Result(); err != nil {
			return err
		} else if n > 0 {
			return fmt.Errorf("the store already has %s: restore into an empty Redis, or under another redis.prefix", key)
		}
	}
	for batch := range slices.Chunk(subscribers, batchSize) {
		if err := s.restoreSubscribers(ctx, batch); err != nil {
			return err
		}
	}
	for batch := range slices.Chunk(rest, batchSize) {
		if err := s.restoreLines(ctx, batch); err != nil {
			return err
		}
	}
	return nil
}

func (s *Store) restoreSubscribers(ctx context.Context, subscribers []*telephony.Subscriber) error {
	var numbers []telephony.Number
	for _, subscriber := range subscribers {
		numbers = append(numbers, subscriber.Number)
	}
	return s.Update(ctx, numbers, func(found []*telephony.Subscriber) ([]telephony.Record, error) {
		copy(found, subscribers)
		return nil, nil
	})
}

func (s *Store) restoreLines(ctx context.Context, lines []backupLine) error {
	_, err := s.redis.Pipelined(ctx, func(p redis.Pipeliner) error {
		var calls []telephony.HistoryEntry
		for _, line := range lines {
			switch {
			case line.call != nil:
				calls = append(calls, *line.call)
			case slices.Contains(savedStreams, line.Key):
				p.XAdd(ctx, &redis.XAddArgs{Stream: s.key(line.Key), ID: line.Name, Values: []string{"record", string(line.Value)}})
			default:
				p.HSet(ctx, s.key(line.Key), line.Name, string(line.Value))
			}
		}
		return s.addHistory(ctx, p, calls)
	})
	return err
}

func readBackup(r io.Reader) (subscribers []*telephony.Subscriber, rest []backupLine, err error) {
	in := json.NewDecoder(r)
	var first backupLine
	if err := in.Decode(&first); err != nil || first.Format < 1 {
		return nil, nil, errors.New("this is not a backup of telefonista's")
	} else if err := checkFormat(first.Format); err != nil {
		return nil, nil, err
	}
	for n := 2; ; n++ {
		var line backupLine
		switch err := in.Decode(&line); {
		case err != nil:
			return nil, nil, fmt.Errorf("line %d: the backup is cut short or damaged: %w", n, err)
		case line.End:
			return subscribers, rest, nil
		case line.Key == historyName && bytes.HasPrefix(line.Value, []byte("{")):
			if line.call, err = storage.Decode[telephony.HistoryEntry](string(line.Value)); err != nil {
				return nil, nil, fmt.Errorf("line %d: %w", n, err)
			}
			rest = append(rest, line)
		case !slices.Contains(savedHashes, line.Key) && !slices.Contains(savedStreams, line.Key), !bytes.HasPrefix(line.Value, []byte("{")):
			return nil, nil, fmt.Errorf("line %d: not a document of a known key", n)
		case line.Key == "subscribers":
			subscriber, err := storage.Decode[telephony.Subscriber](string(line.Value))
			if err != nil {
				return nil, nil, fmt.Errorf("line %d: %w", n, err)
			}
			subscribers = append(subscribers, subscriber)
		default:
			rest = append(rest, line)
		}
	}
}
