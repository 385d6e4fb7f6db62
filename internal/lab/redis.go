package lab

import (
	"context"
	"fmt"
	"os"
	"strings"
)

func (l *Lab) startRedis(ctx context.Context) error {
	redis, err := obtain(ctx, l.options.Log, "redis-server", "usr/bin/redis-server")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(l.path("redis"), 0o700); err != nil {
		return err
	}
	config := fmt.Sprintf("bind %s\nport %d\ndir %q\n", loopback, l.ports.redis.Port(), l.path("redis"))
	args, ready := []string{l.path("redis.conf")}, "Ready to accept connections"
	if extra := strings.Join(l.options.redisConfig, "\n"); strings.HasPrefix(extra, "sentinel ") {
		config, args, ready = config+extra, append(args, "--sentinel"), "+monitor"
	} else {
		// A lab of Redis alone has no other use for the PBX's port.
		config += fmt.Sprintf("save \"\"\nappendonly yes\nappendfsync everysec\ncluster-port %d\n%s", l.ports.control.Port(), extra)
	}
	if err := os.WriteFile(args[0], []byte(config+"\n"), 0o600); err != nil {
		return err
	}
	l.Redis = l.newProcess(launch{
		name: "redis", argv: redis.command(args...), ready: ready,
		env: []string{"LC_ALL=C"}, // Redis will not start in a locale that its libc lacks.
	})
	return l.Redis.Start(ctx)
}
