package switchboard

import (
	"context"
	"encoding/json"
	"log/slog"
	"maps"
	"sync"
	"time"

	"telefonista/internal/telephony"
)

const (
	// journalPause batches the writes of many calls into one round trip.
	journalPause = 10 * time.Millisecond
	// watchPause is longer, for data that the next server could also get from the PBX.
	watchPause   = 200 * time.Millisecond
	journalRetry = 500 * time.Millisecond
	// maxPendingRecords bounds the memory that a dead store can cost.
	maxPendingRecords = 100_000
)

// journal writes calls and usage records asynchronously, so that a slow or dead store holds up no call.
type journal struct {
	store    Store
	log      *slog.Logger
	inCharge func() bool
	wake     chan struct{}
	quit     chan struct{}
	done     chan struct{}

	mu sync.Mutex
	// writing is the batch that is on its way to the store.
	pending, writing Batch
	// later is set while a write is put off by watchPause.
	later *time.Timer
}

func newBatch() Batch {
	return Batch{CallSets: map[CallSetID]json.RawMessage{}, Last: map[LastKey]telephony.PastCall{}}
}

func startJournal(store Store, log *slog.Logger, inCharge func() bool) *journal {
	j := &journal{
		store: store, log: log, inCharge: inCharge, pending: newBatch(),
		wake: make(chan struct{}, 1), quit: make(chan struct{}), done: make(chan struct{}),
	}
	go j.run()
	return j
}

// saveWatched is save for a call set that carries no call.
func (j *journal) saveWatched(id CallSetID, state json.RawMessage) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.pending.CallSets[id] = state
	j.flushLater()
}

func (j *journal) remember(key LastKey, call telephony.PastCall) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.pending.Last[key] = call
	j.flushLater()
}

// last returns what was remembered, whether it has reached the store or not.
func (j *journal) last(ctx context.Context, key LastKey) (*telephony.PastCall, error) {
	j.mu.Lock()
	call, found := j.pending.Last[key]
	if !found {
		call, found = j.writing.Last[key]
	}
	j.mu.Unlock()
	if found {
		return &call, nil
	}
	return j.store.Last(ctx, key)
}

func (j *journal) record(record telephony.Record) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if len(j.pending.Records) >= maxPendingRecords {
		j.log.Error("usage record lost: the store has been away too long", "kind", record.Kind, "subscriber", record.Subscriber)
		return
	}
	j.pending.Records = append(j.pending.Records, record)
	unsavedRecords.Inc()
	j.flushSoon()
}

// recordVerdict gives a verdict's records their time.
func (j *journal) recordVerdict(v *telephony.Verdict) {
	for _, record := range v.Records {
		record.Time = time.Now()
		j.record(record)
	}
}

// addHistory adds to a subscriber's call history, unless the store has been away too long.
func (j *journal) addHistory(entry telephony.HistoryEntry) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if len(j.pending.History) < maxPendingRecords {
		j.pending.History = append(j.pending.History, entry)
		j.flushLater()
	}
}

func (j *journal) flushSoon() {
	select {
	case j.wake <- struct{}{}:
	default:
	}
}

func (j *journal) flushLater() {
	if j.later == nil {
		j.later = time.AfterFunc(watchPause, j.flushSoon)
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

// flush writes what is pending. If that fails it is kept for the next try, where newer values win.
func (j *journal) flush() (ok bool) {
	j.mu.Lock()
	batch := j.pending
	j.writing, j.pending, j.later = batch, newBatch(), nil
	j.mu.Unlock()
	if len(batch.CallSets)+len(batch.Last)+len(batch.Records)+len(batch.History) == 0 {
		return true
	}
	if !j.inCharge() {
		clear(batch.CallSets) // another server owns the calls now
	}
	err := j.store.Write(context.Background(), batch)
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.writing = (Batch{}); err == nil {
		unsavedRecords.Sub(float64(len(batch.Records)))
		return true
	}
	j.log.Warn("cannot save the calls; will try again", "error", err)
	maps.Copy(batch.CallSets, j.pending.CallSets)
	maps.Copy(batch.Last, j.pending.Last)
	batch.Records = append(batch.Records, j.pending.Records...)
	batch.History = append(batch.History, j.pending.History...)
	j.pending = batch
	j.flushSoon()
	return false
}
