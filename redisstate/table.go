package redisstate

import (
	"context"
	"errors"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/storage"
)

var _ storage.Documents = (*Store)(nil)

// Document returns "" for a name that is not there.
func (s *Store) Document(ctx context.Context, table storage.TableName, name string) (string, error) {
	stored, err := s.redis.HGet(ctx, s.key(string(table)), name).Result()
	if errors.Is(err, redis.Nil) {
		return "", nil
	}
	return stored, err
}

// Documents returns all of a table's.
func (s *Store) Documents(ctx context.Context, table storage.TableName) (map[string]string, error) {
	return s.scan(ctx, s.key(string(table)))
}

// ChangeDocument replaces one atomically.
func (s *Store) ChangeDocument(ctx context.Context, table storage.TableName, name string, change func(string) (string, error)) error {
	key := s.key(string(table))
	return s.transact(ctx, func() (transaction, error) {
		stored, err := s.fields(ctx, key, []string{name})
		if err != nil {
			return transaction{}, err
		}
		changed, err := change(stored[0])
		return transaction{swaps: []swap{{key, name, stored[0], changed}}}, err
	})
}
