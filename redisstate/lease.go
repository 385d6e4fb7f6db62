package redisstate

import (
	"context"
	"time"

	"github.com/redis/go-redis/v9"
)

// A full Redis must not cost a server its lease.
var holdLease = redis.NewScript(`#!lua flags=allow-oom
if (redis.call('GET', KEYS[1]) or ARGV[1]) ~= ARGV[1] then return 0 end
if ARGV[2] == '0' then redis.call('DEL', KEYS[1]) else redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2]) end
return 1`)

// Hold takes or renews a lease, unless another holder has it. A time of zero gives it up.
func (s *Store) Hold(ctx context.Context, name, holder string, d time.Duration) (held bool, err error) {
	return holdLease.Run(ctx, s.redis, []string{s.key("lease", name)}, holder, d.Milliseconds()).Bool()
}

// Leased tells whether anybody holds a lease.
func (s *Store) Leased(ctx context.Context, name string) (bool, error) {
	n, err := s.redis.Exists(ctx, s.key("lease", name)).Result()
	return n > 0, err
}
