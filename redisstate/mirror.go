package redisstate

import (
	"context"
	"log/slog"
	"strings"
	"sync"
	"time"

	"telefonista/internal/storage"
	"telefonista/internal/telephony"
)

const (
	// callPathTimeout is how long a call waits for a profile that we have a copy of.
	callPathTimeout = 300 * time.Millisecond
	// backoff is how long after a failure calls read the copy without asking Redis.
	backoff = time.Second
)

// Mirror is a Site that reads the last known profiles while Redis is unreachable.
// Load must succeed before it is read.
type Mirror struct {
	Site

	mu sync.RWMutex
	// subscribers is that hash as stored, and copies has each index by its key.
	subscribers map[string]string
	copies      map[string]map[string]string
	failed      time.Time
	// cursor belongs to Load and Follow.
	cursor storage.Cursor
}

// Mirror returns a mirror of the site that is not yet loaded.
func (s Site) Mirror() *Mirror { return &Mirror{Site: s} }

// Load copies every profile, and completes the indexes of MSNs and public numbers.
func (m *Mirror) Load(ctx context.Context) (err error) {
	if m.cursor, err = m.Newest(ctx); err != nil {
		return err
	}
	subscribers, err := m.scan(ctx, m.subscribersKey())
	if err != nil {
		return err
	}
	if err := m.complete(ctx, m.holdersKey(), "msn", subscribers); err != nil {
		return err
	}
	if err := m.complete(ctx, m.publicKey(), "public_number", subscribers); err != nil {
		return err
	}
	copies := map[string]map[string]string{}
	for key := range m.indexes() {
		if copies[key], err = m.scan(ctx, key); err != nil {
			return err
		}
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.subscribers, m.copies, m.failed = subscribers, copies, time.Time{}
	return nil
}

// LoadedAt is the last record that Load has taken in. It must not be asked once Follow runs.
func (m *Mirror) LoadedAt() storage.Cursor { return m.cursor }

// Follow keeps what was loaded current until ctx ends. Every change of a
// profile has its usage record.
func (m *Mirror) Follow(ctx context.Context, log *slog.Logger) {
	for {
		var err error
		for err == nil {
			err = m.catchUp(ctx)
		}
		if ctx.Err() == nil {
			log.Warn("Redis is away: calls go by the last known profiles, and changes are refused", "error", err)
		}
		for ; err != nil; err = m.Load(ctx) {
			if !telephony.Wait(ctx, backoff/2) {
				return
			}
		}
		log.Info("Redis is back")
	}
}

func (m *Mirror) catchUp(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, followWait+m.config.Timeout)
	defer cancel()
	entries, err := m.After(ctx, m.cursor)
	if err != nil {
		return err
	}
	var numbers []string
	for _, e := range entries {
		if m.cursor = e.ID; e.Kind == telephony.ServiceChange && e.Subscriber != "" {
			numbers = append(numbers, string(e.Subscriber))
		}
	}
	before := m.indexNames(numbers)
	if err := m.refresh(ctx, m.subscribersKey(), m.subscribers, numbers); err != nil {
		return err
	}
	after := m.indexNames(numbers)
	for key, known := range m.copies {
		if err := m.refresh(ctx, key, known, append(before[key], after[key]...)); err != nil {
			return err
		}
	}
	return nil
}

// indexNames returns the names under which each index lists some subscribers, by our copy of them.
func (m *Mirror) indexNames(numbers []string) map[string][]string {
	listed, indexes := map[string][]string{}, m.indexes()
	for _, number := range numbers {
		if subscriber, _ := storage.Decode[telephony.Subscriber](m.subscribers[number]); subscriber != nil { // a damaged one has none
			for key, names := range indexes {
				listed[key] = append(listed[key], names(subscriber)...)
			}
		}
	}
	return listed
}

func (m *Mirror) refresh(ctx context.Context, key string, known map[string]string, names []string) error {
	values, err := m.fields(ctx, key, names)
	m.mu.Lock()
	defer m.mu.Unlock()
	for i, value := range values {
		if known[names[i]] = value; value == "" {
			delete(known, names[i])
		}
	}
	return err
}

// Subscriber returns nil if the number is not a subscriber's.
func (m *Mirror) Subscriber(ctx context.Context, number telephony.Number) (*telephony.Subscriber, error) {
	return read(ctx, m,
		func(ctx context.Context) (*telephony.Subscriber, error) { return m.Site.Subscriber(ctx, number) },
		func() (*telephony.Subscriber, error) { return m.lastKnown(string(number)) })
}

// SubscriberAt returns whom a phone calls as.
func (m *Mirror) SubscriberAt(ctx context.Context, phone telephony.Phone) (*telephony.Subscriber, error) {
	return read(ctx, m,
		func(ctx context.Context) (*telephony.Subscriber, error) { return m.Site.SubscriberAt(ctx, phone) },
		func() (*telephony.Subscriber, error) {
			number, _, _ := strings.Cut(m.copies[m.phonesKey()][string(phone)], " ")
			return m.lastKnown(number)
		})
}

// PublicCandidates returns the subscribers whose public number ends as this one does.
func (m *Mirror) PublicCandidates(ctx context.Context, public telephony.Number) ([]telephony.Number, error) {
	return read(ctx, m,
		func(ctx context.Context) ([]telephony.Number, error) { return m.Site.PublicCandidates(ctx, public) },
		func() ([]telephony.Number, error) { return listedIn(m.copies[m.publicKey()][publicName(public)]), nil })
}

// read asks Redis, and if that fails the copy, with the mutex held.
func read[T any](ctx context.Context, m *Mirror, fresh func(context.Context) (T, error), known func() (T, error)) (T, error) {
	m.mu.RLock()
	backingOff := time.Since(m.failed) < backoff
	m.mu.RUnlock()
	if !backingOff {
		ctx, cancel := context.WithTimeout(ctx, callPathTimeout)
		defer cancel()
		if found, err := fresh(ctx); err == nil {
			return found, nil
		}
		m.setFailed(time.Now())
	}
	staleReads.Inc()
	m.mu.RLock()
	defer m.mu.RUnlock()
	return known()
}

func (m *Mirror) lastKnown(number string) (*telephony.Subscriber, error) {
	profiles := []string{m.subscribers[number]}
	for holder := range strings.FieldsSeq(m.copies[m.holdersKey()][number]) {
		profiles = append(profiles, m.subscribers[holder])
	}
	return m.withHolders(profiles, nil)
}

// Update ends a backoff, so that the next call sees the change.
func (m *Mirror) Update(ctx context.Context, numbers []telephony.Number, edit func([]*telephony.Subscriber) ([]telephony.Record, error)) error {
	err := m.Site.Update(ctx, numbers, edit)
	if err == nil {
		m.setFailed(time.Time{})
	}
	return err
}

func (m *Mirror) setFailed(at time.Time) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.failed = at
}
