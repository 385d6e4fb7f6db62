package redisstate_test

import (
	"errors"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

func put(t testing.TB, store *redisstate.Store, number telephony.Number, phones ...telephony.Phone) {
	t.Helper()
	err := store.Update(t.Context(), []telephony.Number{number}, func(s []*telephony.Subscriber) ([]telephony.Record, error) {
		s[0] = telephony.NewSubscriber(number)
		s[0].Phones = phones
		return nil, nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestPhoneCallsAsItsOwnNumberElseItsLowest(t *testing.T) {
	everywhere(t, func(t *testing.T, store *redisstate.Store, _ *redis.Client) {
		expect := func(phone telephony.Phone, want telephony.Number) {
			t.Helper()
			got, err := store.SubscriberAt(t.Context(), phone)
			if err != nil || (got == nil) != (want == "") || got != nil && got.Number != want {
				t.Errorf("%s calls as %+v (error %v), want %q", phone, got, err, want)
			}
		}
		put(t, store, "202", "202", "desk")
		put(t, store, "201", "202", "desk")
		expect("202", "202")
		expect("desk", "201")
		put(t, store, "201", "201")
		expect("desk", "202")
		put(t, store, "202", "202")
		expect("desk", "")
	})
}

func TestConcurrentChangesAreAllKept(t *testing.T) {
	everywhere(t, func(t *testing.T, store *redisstate.Store, _ *redis.Client) {
		put(t, store, "201", "201")
		const writers = 12
		var all sync.WaitGroup
		for i := range writers {
			all.Go(func() {
				err := store.Update(t.Context(), []telephony.Number{"201"}, func(s []*telephony.Subscriber) ([]telephony.Record, error) {
					s[0].MSN = append(s[0].MSN, telephony.Number(strconv.Itoa(i)))
					return []telephony.Record{{Detail: strconv.Itoa(i)}}, nil
				})
				if err != nil {
					t.Error(err)
				}
			})
		}
		all.Wait()
		got, err := store.Subscriber(t.Context(), "201")
		if err != nil {
			t.Fatal(err)
		}
		var recorded []telephony.Number
		for record, err := range store.Records(t.Context(), time.Time{}) {
			if err != nil {
				t.Fatal(err)
			}
			recorded = append(recorded, telephony.Number(record.Detail))
		}
		if len(got.MSN) != writers || !slices.Equal(got.MSN, recorded) {
			t.Errorf("changes %v, records %v", got.MSN, recorded)
		}
	})
}

func TestFullRedisChangesNothing(t *testing.T) {
	everywhere(t, func(t *testing.T, store *redisstate.Store, client *redis.Client) {
		put(t, store, "201", "201")
		client.ConfigSet(t.Context(), "maxmemory", "1")
		err := store.Update(t.Context(), []telephony.Number{"201", "202"}, func(s []*telephony.Subscriber) ([]telephony.Record, error) {
			s[0], s[1] = nil, telephony.NewSubscriber("202")
			return nil, nil
		})
		kept, readErr := store.SubscriberAt(t.Context(), "201")
		if err == nil || kept == nil {
			t.Errorf("update: %v; then read %v, %v", err, kept, readErr)
		}
	})
}

func TestNewerFormatIsRefused(t *testing.T) {
	everywhere(t, func(t *testing.T, store *redisstate.Store, client *redis.Client) {
		if err := store.Ready(t.Context()); err != nil {
			t.Fatal(err)
		}
		client.Incr(t.Context(), "{telefonista}:format")
		if err := store.Ready(t.Context()); !errors.Is(err, storage.ErrNewerFormat) {
			t.Errorf("error = %v", err)
		}
	})
}
