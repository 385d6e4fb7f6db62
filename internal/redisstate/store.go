// Package redisstate keeps Telefonista's state in Redis. docs/storage.md lists
// the keys.
package redisstate

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"regexp"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
	"github.com/redis/go-redis/v9/maintnotifications"
)

// Format is the version of the stored data.
const Format = 1

// Config says how to reach Redis.
type Config struct {
	Address string `koanf:"address"`
	// Others are more Sentinels, or more nodes of a Cluster.
	Others []string `koanf:"other_addresses"`
	// Sentinel names the master, if the addresses are Sentinels.
	Sentinel string `koanf:"sentinel_master"`
	Cluster  bool   `koanf:"cluster"`
	Username string `koanf:"username"`
	Password string `koanf:"password"`
	Database int    `koanf:"database"`
	TLS      bool   `koanf:"tls"`
	// Prefix keeps installations that share a Redis apart.
	Prefix string `koanf:"prefix"`
	// Timeout bounds each request on the path of a call.
	Timeout time.Duration `koanf:"timeout"`
	// KeepRecords and KeepMCID are about how many usage and MCID records are kept.
	KeepRecords int64 `koanf:"keep_records"`
	KeepMCID    int64 `koanf:"keep_mcid"`
	// Defaults, if set, complete every subscriber that is read.
	Defaults Defaults `koanf:"-"`

	bulk bool
}

// DefaultConfig suits a Redis on the same host.
func DefaultConfig() Config {
	return Config{Address: "127.0.0.1:6379", Prefix: "telefonista", Timeout: 2 * time.Second, KeepRecords: 1_000_000, KeepMCID: 1_000_000}
}

var prefixPattern = regexp.MustCompile(`^[\w.-]+$`)

// Check names the key at fault.
func (c Config) Check() error {
	if _, _, err := net.SplitHostPort(c.Address); err != nil {
		return fmt.Errorf("address: %q is not host:port", c.Address)
	}
	for _, other := range c.Others {
		if _, _, err := net.SplitHostPort(other); err != nil {
			return fmt.Errorf("other_addresses: %q is not host:port", other)
		}
	}
	switch {
	case c.Cluster && (c.Sentinel != "" || c.Database != 0):
		return errors.New("cluster: a cluster has no Sentinels and no databases")
	case len(c.Others) > 0 && !c.Cluster && c.Sentinel == "":
		return errors.New("other_addresses: needs sentinel_master or cluster")
	case !prefixPattern.MatchString(c.Prefix):
		return fmt.Errorf("prefix: %q is not a name of letters, digits and _ . -", c.Prefix)
	case c.Timeout <= 0:
		return errors.New("timeout: must be greater than zero")
	case c.KeepRecords <= 0:
		return errors.New("keep_records: must be greater than zero")
	case c.KeepMCID <= 0:
		return errors.New("keep_mcid: must be greater than zero")
	}
	return nil
}

// Store is the state of one installation.
type Store struct {
	redis  redis.UniversalClient
	config Config
}

func init() { logging.Disable() } // its errors reach our own log

// poolSize allows for the API's event streams, each of which waits on a connection.
const poolSize = 128

// New returns a store. It connects when it is first used.
func New(config Config) *Store {
	options := &redis.UniversalOptions{
		Addrs: append([]string{config.Address}, config.Others...), MasterName: config.Sentinel, IsClusterMode: config.Cluster,
		Username: config.Username, Password: config.Password, DB: config.Database,
		DialTimeout: config.Timeout, ReadTimeout: config.replyTimeout(), WriteTimeout: config.replyTimeout(),
		ContextTimeoutEnabled: true, DisableIdentity: true, DialerRetries: 1, PoolSize: poolSize,
		// A write that timed out may have happened, so it is not sent again.
		MaxRetries:               -1,
		MaintNotificationsConfig: &maintnotifications.Config{Mode: maintnotifications.ModeDisabled},
	}
	if config.TLS {
		options.TLSConfig = &tls.Config{MinVersion: tls.VersionTLS12}
	}
	return &Store{redis: redis.NewUniversalClient(options), config: config}
}

// Close ends the connections.
func (s *Store) Close() error { return s.redis.Close() }

// key carries a hash tag, so that in a cluster any change is still one atomic step.
func (s *Store) key(parts ...string) string {
	return fmt.Sprintf("{%s}:v%d:%s", s.config.Prefix, Format, strings.Join(parts, ":"))
}

// Ready checks that Redis answers, and holds data that this release can read.
func (s *Store) Ready(ctx context.Context) error {
	key := "{" + s.config.Prefix + "}:format"
	format, err := s.redis.Get(ctx, key).Int()
	if errors.Is(err, redis.Nil) {
		format, err = Format, s.redis.SetNX(ctx, key, Format, 0).Err()
	}
	if err != nil {
		return fmt.Errorf("reach Redis at %s: %w", s.config.Address, err)
	}
	return checkFormat(format)
}

func checkFormat(format int) error {
	if format > Format {
		return fmt.Errorf("%w: it has format %d, and this release reads up to %d", ErrNewerFormat, format, Format)
	}
	return nil
}

// ErrNewerFormat means that a later release has written the data.
var ErrNewerFormat = errors.New("the stored data needs a newer telefonista")

// ForBulk returns the settings for work that is on no call's path, and may be large.
func (c Config) ForBulk() Config {
	c.bulk = true
	return c
}

// replyTimeout is how long Redis may take over one request.
func (c Config) replyTimeout() time.Duration {
	if c.bulk {
		return max(c.Timeout, time.Minute)
	}
	return c.Timeout
}

// Settings returns some of Redis's own settings.
func (s *Store) Settings(ctx context.Context, name string) (map[string]string, error) {
	return s.redis.ConfigGet(ctx, name).Result()
}
