package redisstate_test

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/lab"
	"telefonista/internal/settings"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

// node is a real Redis, with a client to look behind the store.
type node struct {
	*lab.Lab
	client *redis.Client
}

func startNode(t testing.TB, config ...string) node {
	t.Helper()
	l, err := lab.StartRedis(t.Context(), t.TempDir(), config...)
	if err != nil {
		t.Fatal(err)
	}
	n := node{l, redis.NewClient(&redis.Options{Addr: l.RedisAddress().String()})}
	t.Cleanup(func() {
		if err := errors.Join(n.client.Close(), l.Close()); err != nil {
			t.Error(err)
		}
	})
	return n
}

func (n node) config() settings.Redis {
	config := settings.DefaultRedis()
	config.Address = n.RedisAddress().String()
	return config
}

func (n node) words() string { return strings.Replace(n.RedisAddress().String(), ":", " ", 1) }

func connect(t testing.TB, config settings.Redis) *redisstate.Store {
	store := redisstate.New(config.ForBulk())
	t.Cleanup(func() { store.Close() })
	return store
}

func await(t testing.TB, what string, met func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !met(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

// A topology returns a store, and the node that has its data.
type topology func(testing.TB) (*redisstate.Store, node)

func single(t testing.TB) (*redisstate.Store, node) {
	n := startNode(t)
	return connect(t, n.config()), n
}

func sentinel(t testing.TB) (*redisstate.Store, node) {
	master := startNode(t, "repl-diskless-sync-delay 0")
	replica := startNode(t, "replicaof "+master.words())
	await(t, "the replica follows", func() bool { return strings.Contains(replica.client.Info(t.Context()).Val(), "master_link_status:up") })
	watcher := startNode(t, "sentinel monitor office "+master.words()+" 1", "sentinel down-after-milliseconds office 2000")
	await(t, "the Sentinel knows the replica", func() bool { return strings.Contains(watcher.Redis.Tail(50), "+slave") })
	config := watcher.config()
	config.Sentinel = "office"
	return connect(t, config), master
}

// cluster has three masters, and is entered by one that lacks our slot.
func cluster(t testing.TB) (*redisstate.Store, node) {
	const slots = 16384
	var nodes []node
	for i := range 3 {
		n := startNode(t, "cluster-enabled yes")
		nodes = append(nodes, n)
		err := errors.Join(
			n.client.ClusterAddSlotsRange(t.Context(), i*slots/3, (i+1)*slots/3-1).Err(),
			nodes[0].client.Do(t.Context(), "cluster", "meet", "127.0.0.1", n.RedisAddress().Port(), n.ControlAddress().Port()).Err())
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, n := range nodes {
		await(t, "the cluster is whole", func() bool { return strings.Contains(n.client.ClusterInfo(t.Context()).Val(), "cluster_state:ok") })
	}
	owner := int(nodes[0].client.ClusterKeySlot(t.Context(), "{telefonista}").Val()) * 3 / slots
	config := nodes[(owner+1)%3].config()
	config.Cluster = true
	return connect(t, config), nodes[owner]
}

// everywhere runs a test on each kind of Redis.
func everywhere(t *testing.T, test func(*testing.T, *redisstate.Store, *redis.Client)) {
	t.Helper()
	t.Parallel()
	for name, start := range map[string]topology{"single": single, "sentinel": sentinel, "cluster": cluster} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			store, n := start(t)
			test(t, store, n.client)
		})
	}
}

func TestStoreFollowsAFailover(t *testing.T) {
	t.Parallel()
	store, master := sentinel(t)
	put(t, store, "201", "201")
	await(t, "the replica has the change", func() bool {
		info := master.client.InfoMap(t.Context(), "replication")
		offset, _ := strconv.Atoi(info.Item("Replication", "master_repl_offset"))
		return strings.Contains(info.Item("Replication", "slave0"), fmt.Sprintf("offset=%d,", offset))
	})
	master.Redis.Kill()
	await(t, "a change is taken", func() bool {
		return store.Update(t.Context(), []telephony.Number{"202"}, func(s []*telephony.Subscriber) ([]telephony.Record, error) {
			s[0] = telephony.NewSubscriber("202")
			return nil, nil
		}) == nil
	})
	if all, err := store.Subscribers(t.Context()); len(all) != 2 {
		t.Errorf("got %d subscribers, error %v", len(all), err)
	}
}
