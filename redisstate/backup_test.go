package redisstate_test

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

// format1 is what a running office stored. It is never edited: every later release must open it.
func format1(t *testing.T) string {
	t.Helper()
	dump, err := os.ReadFile("testdata/format-1.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	return string(dump)
}

func TestFormat1OpensWhole(t *testing.T) {
	everywhere(t, func(t *testing.T, store *redisstate.Store, _ *redis.Client) {
		var again strings.Builder
		if err := store.Restore(t.Context(), strings.NewReader(format1(t))); err != nil {
			t.Fatal(err)
		} else if err := store.Backup(t.Context(), &again); err != nil || again.String() != format1(t) {
			t.Fatalf("the backup differs (error %v):\n%s", err, again.String())
		}
		s, err := store.SubscriberAt(t.Context(), "202")
		if err != nil || s == nil || s.Forwarding[telephony.Always].Voice.To != "203" {
			t.Errorf("202 is %+v (error %v)", s, err)
		}
		for _, kind := range []telephony.JobKind{telephony.WakeUpJob, telephony.CompletionJob} {
			if jobs, err := store.Site("main").Jobs(t.Context(), kind, 0); len(jobs) != 1 {
				t.Errorf("%s: jobs %v (error %v)", kind, jobs, err)
			}
		}
		if err := store.Restore(t.Context(), strings.NewReader(format1(t))); err == nil {
			t.Error("a restore overwrote a store")
		}
	})
}

func TestBadBackupRestoresNothing(t *testing.T) {
	store, n := single(t)
	dump := format1(t)
	for want, file := range map[string]string{
		"not a backup": "number,name\n",
		"cut short":    dump[:strings.LastIndex(dump, "{")],
		"newer":        strings.Replace(dump, `"telefonista_format":1`, `"telefonista_format":99`, 1),
		"known key":    strings.Replace(dump, `"key":"records"`, `"key":"lease"`, 1),
	} {
		if err := store.Restore(t.Context(), strings.NewReader(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if keys := n.client.DBSize(t.Context()).Val(); keys != 0 {
		t.Errorf("%d keys were written", keys)
	}
}

func TestHistoryIsBoundedAndBackedUp(t *testing.T) {
	store, _ := single(t)
	if err := store.Restore(t.Context(), strings.NewReader(format1(t))); err != nil {
		t.Fatal(err)
	}
	now := time.Now().UTC()
	calls := []telephony.HistoryEntry{{Subscriber: "201", Time: now.AddDate(0, 0, -31)}, {Subscriber: "201", Time: now.AddDate(0, 0, -29), Number: "203"}}
	for i := range 1001 {
		calls = append(calls, telephony.HistoryEntry{Subscriber: "202", Time: now.Add(-time.Duration(i) * time.Second), Seconds: i})
	}
	var backup strings.Builder
	restored, _ := single(t)
	if err := errors.Join(store.Site("main").Write(t.Context(), switchboard.Batch{History: calls}), store.Backup(t.Context(), &backup)); err != nil {
		t.Fatal(err)
	} else if err := restored.Restore(t.Context(), strings.NewReader(backup.String())); err != nil {
		t.Fatal(err)
	}
	for number, want := range map[telephony.Number][]telephony.HistoryEntry{"201": calls[1:2], "202": calls[2:1002]} {
		if got, err := restored.History(t.Context(), number); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s has %d calls, want %d (error %v)", number, len(got), len(want), err)
		}
	}
}
