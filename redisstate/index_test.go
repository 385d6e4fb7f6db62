package redisstate_test

import (
	"slices"
	"testing"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/telephony"
)

func TestHoldersOfAnMSNAreFound(t *testing.T) {
	t.Parallel()
	n := startNode(t)
	mirror := withDefaults(t, n).Site("main").Mirror()
	hold := func(holder telephony.Number, msn ...telephony.Number) {
		err := mirror.Update(t.Context(), []telephony.Number{holder}, func(s []*telephony.Subscriber) ([]telephony.Record, error) {
			s[0] = telephony.NewSubscriber(holder)
			s[0].MSN = msn
			return nil, nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	expect := func(when string, want ...telephony.Number) {
		t.Helper()
		s, err := mirror.SubscriberAt(t.Context(), "fax")
		if err != nil || !slices.EqualFunc(s.Holders, want, func(holder *telephony.Subscriber, n telephony.Number) bool { return holder.Number == n }) {
			t.Errorf("%s: got %+v, error %v; want the holders %v", when, s, err, want)
		}
	}
	hold("205", "215")
	hold("206", "215", "216")
	put(t, mirror.Store, "215", "fax")
	expect("at first", "205", "206")
	hold("206", "216")
	expect("after a change", "205")

	client := redis.NewClient(&redis.Options{Addr: n.RedisAddress().String()})
	defer client.Close()
	if err := client.Del(t.Context(), client.Keys(t.Context(), "*holders").Val()...).Err(); err != nil {
		t.Fatal(err)
	}
	expect("as the first release stored it")
	if err := mirror.Load(t.Context()); err != nil {
		t.Fatal(err)
	}
	expect("once a server has started", "205")
	n.Redis.Kill()
	expect("without Redis", "205")
}

func TestSubscribersAreFoundByPublicNumber(t *testing.T) {
	t.Parallel()
	n := startNode(t)
	mirror := withDefaults(t, n).Site("main").Mirror()
	give := func(number, public telephony.Number) {
		err := mirror.Update(t.Context(), []telephony.Number{number}, func(s []*telephony.Subscriber) ([]telephony.Record, error) {
			s[0] = telephony.NewSubscriber(number)
			s[0].PublicNumber = public
			return nil, nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	expect := func(when string, want ...telephony.Number) {
		t.Helper()
		if got, err := mirror.PublicCandidates(t.Context(), "210000205"); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, error %v; want %v", when, got, err, want)
		}
	}
	give("205", "+351210000205")
	give("206", "210000205")
	expect("at first", "205", "206")
	give("206", "210000206")
	expect("after a change", "205")

	client := redis.NewClient(&redis.Options{Addr: n.RedisAddress().String()})
	defer client.Close()
	if err := client.Del(t.Context(), client.Keys(t.Context(), "*public").Val()...).Err(); err != nil {
		t.Fatal(err)
	}
	expect("as an earlier release stored it")
	if err := mirror.Load(t.Context()); err != nil {
		t.Fatal(err)
	}
	expect("once a server has started", "205")
	n.Redis.Kill()
	expect("without Redis", "205")
}
