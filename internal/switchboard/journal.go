package switchboard

import (
	"context"
	"encoding/json"
	"log/slog"
	"maps"
	"sync"
	"time"

	"telefonista/internal/features"
)

const (
	// journalPause gathers the writes of many calls into one round trip.
	journalPause = 10 * time.Millisecond
	journalRetry = 500 * time.Millisecond
	// maxPendingRecords bounds the memory that a dead store can cost.
	maxPendingRecords = 100_000
)

// journal writes calls and their usage records behind the calls' backs, so
// that a slow or dead store holds up none of them.
type journal struct {
	store Store
	log   *slog.Logger
	wake  chan struct{}
	quit  chan struct{}
	done  chan struct{}

	mu      sync.Mutex
	groups  map[GroupID]json.RawMessage
	records []features.Record
}

func startJournal(store Store, log *slog.Logger) *journal {
	j := &journal{
		store: store, log: log, groups: map[GroupID]json.RawMessage{},
		wake: make(chan struct{}, 1), quit: make(chan struct{}), done: make(chan struct{}),
	}
	go j.run()
	return j
}

// save replaces a group's state; nil deletes it.
func (j *journal) save(id GroupID, state json.RawMessage) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.groups[id] = state
	j.nudge()
}

func (j *journal) record(record features.Record) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if len(j.records) >= maxPendingRecords {
		j.log.Error("usage record lost: the store has been away too long", "kind", record.Kind, "subscriber", record.Subscriber)
		return
	}
	j.records = append(j.records, record)
	j.nudge()
}

func (j *journal) nudge() {
	select {
	case j.wake <- struct{}{}:
	default:
	}
}

func (j *journal) close() {
	close(j.quit)
	<-j.done
}

func (j *journal) run() {
	defer close(j.done)
	defer j.flush()
	for {
		select {
		case <-j.wake:
		case <-j.quit:
			return
		}
		pause := journalPause
		if !j.flush() {
			pause = journalRetry
		}
		select {
		case <-time.After(pause):
		case <-j.quit:
			return
		}
	}
}

// flush writes what is pending, or puts it back behind anything newer.
func (j *journal) flush() (ok bool) {
	j.mu.Lock()
	groups, records := j.groups, j.records
	j.groups, j.records = map[GroupID]json.RawMessage{}, nil
	j.mu.Unlock()
	if len(groups)+len(records) == 0 {
		return true
	}
	err := j.store.Write(context.Background(), groups, records)
	if err == nil {
		return true
	}
	j.log.Warn("cannot save the calls; will try again", "error", err)
	j.mu.Lock()
	defer j.mu.Unlock()
	maps.Copy(groups, j.groups)
	j.groups, j.records = groups, append(records, j.records...)
	j.nudge()
	return false
}
