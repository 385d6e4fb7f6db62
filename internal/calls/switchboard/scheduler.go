package switchboard

import (
	"context"
	"time"

	"telefonista/internal/telephony"
)

const (
	// jobPoll bounds how late we learn of a job that another process has set.
	jobPoll = 200 * time.Millisecond
	// jobBatch keeps a job that cannot be done from holding up the rest.
	jobBatch = 8
	// queuePace is the least time between two runs of completion queues.
	queuePace = time.Millisecond
)

// job claims and does a subscriber's job. It returns false if the store failed.
type job func(*callSet, telephony.Number) (ok bool)

// schedule runs the timed services until ctx ends. Each kind has a loop of its
// own, so that a crowd of wake-ups delays no recall.
func (b *Board) schedule(ctx context.Context) {
	wakeUp := func(cs *callSet, number telephony.Number) bool { return cs.timed.wakeUp(number) }
	attend := func(cs *callSet, destination telephony.Number) bool { return cs.timed.attendQueue(destination, false) }
	b.working.Go(func() {
		// The phones may have changed while we were away.
		queues, err := b.store.Jobs(ctx, telephony.CompletionJob, 0)
		if err != nil && ctx.Err() == nil {
			b.log.Warn("cannot read the completion queues", "error", err)
		}
		for _, queue := range queues {
			b.run(ctx, attend, queue.Subscriber)
		}
		b.work(ctx, telephony.CompletionJob, queuePace, attend)
	})
	b.working.Go(func() {
		b.work(ctx, telephony.WakeUpJob, time.Second/time.Duration(b.site.Limits.WakeUpRate), wakeUp)
	})
}

func (b *Board) work(ctx context.Context, kind telephony.JobKind, pace time.Duration, do job) {
	for pause := time.Duration(0); telephony.Wait(ctx, pause); {
		pause = jobPoll
		jobs, _ := b.store.Jobs(ctx, kind, jobBatch) // calls already log a store that is down
		for _, j := range jobs {
			started := time.Now()
			if j.Due.After(started) {
				pause = min(pause, j.Due.Sub(started))
				break
			}
			if b.run(ctx, do, j.Subscriber) && telephony.Wait(ctx, pace-time.Since(started)) {
				pause = 0
			}
		}
	}
}

// run does a job in a call set of its own, and waits for it.
func (b *Board) run(ctx context.Context, do job, number telephony.Number) bool {
	done := make(chan bool, 1)
	b.mu.Lock()
	b.newCallSet(CallSetID(newID())).postLocked(func(cs *callSet) {
		defer close(done)
		done <- ctx.Err() == nil && do(cs, number)
	})
	b.mu.Unlock()
	select {
	case ok := <-done:
		return ok
	case <-ctx.Done():
		return false
	}
}
