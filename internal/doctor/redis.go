package doctor

import (
	"context"
	"errors"
	"strconv"
	"strings"

	"telefonista/redisstate"
)

// oldestRedis is the first that reads the flags of our scripts.
const oldestRedis = 7

func redis(ctx context.Context, store *redisstate.Store, readErr error) Check {
	check := Check{Subject: "Redis"}
	version, versionErr := store.Version(ctx)
	switch err := errors.Join(store.Ready(ctx), readErr); {
	case redisTooOld(version):
		check.fault("This is Redis %s, which cannot run our scripts. Install Redis %d or later.", version, oldestRedis)
	case err != nil:
		check.fault("%s. Start Redis, or correct redis.address and redis.password.", firstLine(err))
	case versionErr != nil:
		check.note("It does not tell its version. See that it is %d or later.", oldestRedis)
	}
	return check
}

func redisTooOld(version string) bool {
	first, _, _ := strings.Cut(version, ".")
	major, err := strconv.Atoi(first)
	return err == nil && major < oldestRedis
}

func persistence(ctx context.Context, store *redisstate.Store) Check {
	check := Check{Subject: "Redis persistence"}
	for _, want := range []struct{ name, value, or string }{
		{"appendonly", "yes", "confirmed changes are lost when Redis restarts"},
		{"maxmemory-policy", "noeviction", "Redis may throw subscribers away"},
	} {
		settings, err := store.Settings(ctx, want.name)
		if err != nil {
			check.Skipped = "Redis does not tell its settings"
		} else if settings[want.name] != want.value {
			check.fault("Set `%s %s` in redis.conf, or %s.", want.name, want.value, want.or)
		}
	}
	return check
}
