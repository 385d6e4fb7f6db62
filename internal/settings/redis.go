package settings

import (
	"errors"
	"fmt"
	"net"
	"time"

	"telefonista/internal/telephony"
)

// Redis says how to reach the store.
type Redis struct {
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
	// KeepHistory is how long a call stays in its subscriber's history. Zero keeps none.
	KeepHistory time.Duration `koanf:"keep_history"`
	// Defaults, if set, complete every subscriber that is read.
	Defaults Defaults `koanf:"-"`

	bulk bool
}

// DefaultRedis suits a Redis on the same host.
func DefaultRedis() Redis {
	return Redis{Address: "127.0.0.1:6379", Prefix: "telefonista", Timeout: 2 * time.Second, KeepRecords: 1_000_000, KeepMCID: 1_000_000,
		KeepHistory: 30 * 24 * time.Hour}
}

// Check names the key at fault.
func (c Redis) Check() error {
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
	case !IsName(c.Prefix):
		return fmt.Errorf("prefix: %q is not a name of letters, digits and _ . -", c.Prefix)
	case c.Timeout <= 0:
		return errors.New("timeout: must be greater than zero")
	case c.KeepRecords <= 0:
		return errors.New("keep_records: must be greater than zero")
	case c.KeepHistory < 0:
		return errors.New("keep_history: must not be negative")
	case c.KeepMCID <= 0:
		return errors.New("keep_mcid: must be greater than zero")
	}
	_, err := c.TLSConfig()
	return err
}

// ForBulk returns the settings for work that is on no call's path, and may be large.
func (c Redis) ForBulk() Redis {
	c.bulk = true
	return c
}

// ReplyTimeout is how long Redis may take over one request.
func (c Redis) ReplyTimeout() time.Duration {
	if c.bulk {
		return max(c.Timeout, time.Minute)
	}
	return c.Timeout
}

// Defaults are a site's values for subscribers who have none of their own.
// They are never stored.
type Defaults interface {
	// Fill completes a subscriber as it was stored.
	Fill(*telephony.Subscriber)
	// Edit runs edit on the completed subscribers, and leaves them as they are to be stored.
	Edit(subscribers []*telephony.Subscriber, edit func([]*telephony.Subscriber) ([]telephony.Record, error)) ([]telephony.Record, error)
}
