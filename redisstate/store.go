// Package redisstate keeps Telefonista's state in Redis. docs/storage.md lists
// the keys. The package is the server's own, and no part of the offered API.
package redisstate

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strings"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
	"github.com/redis/go-redis/v9/maintnotifications"

	"telefonista/internal/settings"
	"telefonista/internal/storage"
)

// Store is the state of one installation.
type Store struct {
	redis  redis.UniversalClient
	config settings.Redis
}

func init() { logging.Disable() } // its errors reach our own log

// poolSize allows for the API's event streams, each of which waits on a connection.
const poolSize = 128

// New returns a store. It connects when it is first used.
func New(config settings.Redis) *Store {
	options := &redis.UniversalOptions{
		Addrs: append([]string{config.Address}, config.Others...), MasterName: config.Sentinel, IsClusterMode: config.Cluster,
		Username: config.Username, Password: config.Password, DB: config.Database,
		SentinelUsername: config.SentinelUsername, SentinelPassword: config.SentinelPassword,
		DialTimeout: config.Timeout, ReadTimeout: config.ReplyTimeout(), WriteTimeout: config.ReplyTimeout(),
		ContextTimeoutEnabled: true, DisableIdentity: true, DialerRetries: 1, PoolSize: poolSize,
		// A write that timed out may have happened, so it is not sent again.
		MaxRetries:               -1,
		MaintNotificationsConfig: &maintnotifications.Config{Mode: maintnotifications.ModeDisabled},
	}
	var err error
	if options.TLSConfig, err = config.TLSConfig(); err != nil {
		// A file has gone since Check. Connecting without it could send the password in the clear.
		options.Dialer = func(context.Context, string, string) (net.Conn, error) { return nil, err }
	}
	return &Store{redis: redis.NewUniversalClient(options), config: config}
}

// Close ends the connections.
func (s *Store) Close() error { return s.redis.Close() }

// key carries a hash tag, so that in a cluster any change is still one atomic step.
func (s *Store) key(parts ...string) string {
	return fmt.Sprintf("{%s}:v%d:%s", s.config.Prefix, storage.Format, strings.Join(parts, ":"))
}

// Ready checks that Redis answers, and holds data that this release can read.
func (s *Store) Ready(ctx context.Context) error {
	key := "{" + s.config.Prefix + "}:format"
	format, err := s.redis.Get(ctx, key).Int()
	if errors.Is(err, redis.Nil) {
		format, err = storage.Format, s.redis.SetNX(ctx, key, storage.Format, 0).Err()
	}
	if err != nil {
		return fmt.Errorf("reach Redis at %s: %w", s.config.Address, err)
	}
	return checkFormat(format)
}

func checkFormat(format int) error {
	if format > storage.Format {
		return fmt.Errorf("%w: it has format %d, and this release reads up to %d", storage.ErrNewerFormat, format, storage.Format)
	}
	return nil
}

// Version returns the version of Redis, such as 7.0.15.
func (s *Store) Version(ctx context.Context) (string, error) {
	info, err := s.redis.Info(ctx, "server").Result()
	if err != nil {
		return "", err
	}
	for line := range strings.Lines(info) {
		if version, found := strings.CutPrefix(line, "redis_version:"); found {
			return strings.TrimSpace(version), nil
		}
	}
	return "", errors.New("the reply to INFO has no redis_version")
}

// Settings returns some of Redis's own settings.
func (s *Store) Settings(ctx context.Context, name string) (map[string]string, error) {
	return s.redis.ConfigGet(ctx, name).Result()
}
