package redisstate_test

import (
	"strings"
	"testing"

	"telefonista/internal/settings/config"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

func withDefaults(t *testing.T, n node) *redisstate.Store {
	t.Helper()
	c, err := config.Load("", []string{
		"TELEFONISTA_REDIS_ADDRESS=" + n.RedisAddress().String(),
		"TELEFONISTA_DEFAULTS_MESSAGES=yes", "TELEFONISTA_DEFAULTS_CALL_WAITING=yes", "TELEFONISTA_DEFAULTS_CUG=01=office",
	})
	if err != nil {
		t.Fatal(err)
	}
	return connect(t, c.Redis)
}

func TestDefaultsAreNeverStored(t *testing.T) {
	t.Parallel()
	store := withDefaults(t, startNode(t))
	if err := store.Restore(t.Context(), strings.NewReader(format1(t))); err != nil {
		t.Fatal(err)
	}
	err := store.Update(t.Context(), []telephony.Number{"201", "202"}, func(found []*telephony.Subscriber) ([]telephony.Record, error) {
		if !found[1].Messages {
			t.Error("an edit does not see the default")
		}
		return nil, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	var backup strings.Builder
	if err := store.Backup(t.Context(), &backup); err != nil || backup.String() != format1(t) {
		t.Errorf("the backup differs (error %v):\n%s", err, &backup)
	}
}

func TestMirrorHasTheDefaultsWhileRedisIsAway(t *testing.T) {
	t.Parallel()
	n := startNode(t)
	mirror := withDefaults(t, n).Site("main").Mirror()
	put(t, mirror.Store, "201", "desk")
	if err := mirror.Load(t.Context()); err != nil {
		t.Fatal(err)
	}
	check := func(when string) {
		byNumber, _ := mirror.Subscriber(t.Context(), "201")
		byPhone, _ := mirror.SubscriberAt(t.Context(), "desk")
		if byNumber == nil || byPhone == nil || !byNumber.Messages || !byPhone.Messages {
			t.Errorf("%s: got %+v and %+v", when, byNumber, byPhone)
		}
	}
	check("with Redis")
	n.Redis.Kill()
	check("without Redis")
}

func TestInheritedMembershipsAreListed(t *testing.T) {
	t.Parallel()
	store := withDefaults(t, startNode(t))
	put(t, store, "201", "201")
	put(t, store, "202", "202")
	var cursor string
	for _, want := range []telephony.Number{"201", "202"} {
		page, err := store.MembersPage(t.Context(), cursor, 1)
		if err != nil || len(page.Items) != 1 || page.Items[0] != (storage.Member{Group: "office", Subscriber: want}) {
			t.Fatalf("got %v, error %v", page, err)
		}
		cursor = page.Next
	}
	if cursor != "" {
		t.Errorf("the last page leads to %q", cursor)
	}
}
