// Package redisstate keeps Telefonista's state in Redis. docs/storage.md lists
// the keys.
package redisstate

import (
	"context"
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
	// SentinelUsername and SentinelPassword are for the Sentinels, which have users of their own.
	SentinelUsername string `koanf:"sentinel_username"`
	SentinelPassword string `koanf:"sentinel_password"`

	Cluster  bool   `koanf:"cluster"`
	Username string `koanf:"username"`
	Password string `koanf:"password"`
	Database int    `koanf:"database"`
	TLS      bool   `koanf:"tls"`
	// CA, Certificate and Key are PEM files. CA replaces the host's authorities.
	CA          string `koanf:"tls_ca"`
	Certificate string `koanf:"tls_certificate"`
	Key         string `koanf:"tls_key"`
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
	case c.SentinelPassword != "" && c.Sentinel == "":
		return errors.New("sentinel_password: needs sentinel_master")
	case c.SentinelUsername != "" && c.SentinelPassword == "":
		return errors.New("sentinel_username: needs sentinel_password")
	case !prefixPattern.MatchString(c.Prefix):
		return fmt.Errorf("prefix: %q is not a name of letters, digits and _ . -", c.Prefix)
	case c.Timeout <= 0:
		return errors.New("timeout: must be greater than zero")
	case c.KeepRecords <= 0:
		return errors.New("keep_records: must be greater than zero")
	case c.KeepMCID <= 0:
		return errors.New("keep_mcid: must be greater than zero")
	}
	_, err := c.tlsConfig()
	return err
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
		SentinelUsername: config.SentinelUsername, SentinelPassword: config.SentinelPassword,
		DialTimeout: config.Timeout, ReadTimeout: config.replyTimeout(), WriteTimeout: config.replyTimeout(),
		ContextTimeoutEnabled: true, DisableIdentity: true, DialerRetries: 1, PoolSize: poolSize,
		// A write that timed out may have happened, so it is not sent again.
		MaxRetries:               -1,
		MaintNotificationsConfig: &maintnotifications.Config{Mode: maintnotifications.ModeDisabled},
	}
	var err error
	if options.TLSConfig, err = config.tlsConfig(); err != nil {
		// A file has gone since Check. Connecting without it could send the password in the clear.
		options.Dialer = func(context.Context, string, string) (net.Conn, error) { return nil, err }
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
