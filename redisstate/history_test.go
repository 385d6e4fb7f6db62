package redisstate_test

import (
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

func TestNoCallOutlivesItsSubscriber(t *testing.T) {
	everywhere(t, func(t *testing.T, store *redisstate.Store, _ *redis.Client) {
		must := func(err error) {
			t.Helper()
			if err != nil {
				t.Fatal(err)
			}
		}
		lastKeys := []switchboard.LastKey{switchboard.LastIncoming("202"), switchboard.LastFailed("202")}
		endCalls := func() {
			must(store.Site("main").Write(t.Context(), switchboard.Batch{
				Last:    map[switchboard.LastKey]telephony.PastCall{lastKeys[0]: {}, lastKeys[1]: {}},
				History: []telephony.HistoryEntry{{Subscriber: "201", Time: time.Now()}, {Subscriber: "202", Time: time.Now()}},
			}))
		}
		expectKept := func(when string, want int) {
			t.Helper()
			history, err := store.History(t.Context(), "202")
			must(err)
			kept := len(history)
			for _, key := range lastKeys {
				last, err := store.Last(t.Context(), key)
				if must(err); last != nil {
					kept++
				}
			}
			if kept != want {
				t.Errorf("%s, %d calls are kept, want %d", when, kept, want)
			}
		}
		put(t, store, "201", "201")
		put(t, store, "202", "202")
		endCalls()
		expectKept("at first", 3)

		must(store.Update(t.Context(), []telephony.Number{"202"}, func(s []*telephony.Subscriber) ([]telephony.Record, error) {
			s[0] = nil
			return nil, nil
		}))
		must(store.ForgetHistory(t.Context(), "202"))
		expectKept("after the deletion", 0)
		endCalls()
		expectKept("after a call that outlasted it", 0)
		if others, err := store.History(t.Context(), "201"); len(others) != 2 {
			t.Errorf("201 has %v (error %v)", others, err)
		}
	})
}
