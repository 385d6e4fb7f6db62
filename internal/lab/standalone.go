package lab

import (
	"context"
	"errors"
	"log/slog"
)

// StartRedis starts a lab that has only its Redis, for tests of the store.
// Config has more lines for redis.conf; those of a Sentinel make it one.
func StartRedis(ctx context.Context, dir string, config ...string) (*Lab, error) {
	l := &Lab{options: Options{Dir: dir, redisConfig: config, SIPAddress: loopback, Log: slog.New(slog.DiscardHandler)}}
	l.exchange = asterisk{l}
	if err := l.claim(ctx); err != nil {
		return nil, errors.Join(err, l.Close())
	}
	if err := l.startRedis(ctx); err != nil {
		return nil, errors.Join(err, l.Close())
	}
	return l, nil
}
