package lab

import (
	"context"
	"fmt"
	"os"
)

func (l *Lab) startRedis(ctx context.Context) error {
	redis, err := obtain(ctx, l.options.Log, "redis-server", "usr/bin/redis-server")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(l.path("redis"), 0o700); err != nil {
		return err
	}
	l.Redis = l.newProcess(launch{
		name: "redis",
		argv: redis.command(
			"--bind", loopback.String(), "--port", fmt.Sprint(l.ports.redis.Port()),
			"--dir", l.path("redis"), "--save", "", "--appendonly", "yes", "--appendfsync", "everysec",
		),
		env:   []string{"LC_ALL=C"}, // Redis will not start in a locale that its libc lacks.
		ready: "Ready to accept connections",
	})
	return l.Redis.Start(ctx)
}
