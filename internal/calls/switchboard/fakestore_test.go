package switchboard

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"telefonista/internal/telephony"
)

// fakeStore keeps everything as JSON, so that nothing is shared with the board.
type fakeStore struct {
	// Store is nil: these tests have one site, and so no tickets.
	Store
	mu          sync.Mutex
	subscribers map[telephony.Number][]byte
	callSets    map[CallSetID]json.RawMessage
	last        map[LastKey]telephony.PastCall
	jobs        map[telephony.JobKind]map[telephony.Number]time.Time
	records     []telephony.Record
	history     []telephony.HistoryEntry
}

func newFakeStore() *fakeStore {
	return &fakeStore{
		subscribers: map[telephony.Number][]byte{}, callSets: map[CallSetID]json.RawMessage{}, last: map[LastKey]telephony.PastCall{},
		jobs: map[telephony.JobKind]map[telephony.Number]time.Time{telephony.WakeUpJob: {}, telephony.CompletionJob: {}},
	}
}

func (s *fakeStore) Subscriber(_ context.Context, number telephony.Number) (subscriber *telephony.Subscriber, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if stored := s.subscribers[number]; stored != nil {
		err = json.Unmarshal(stored, &subscriber)
	}
	return subscriber, err
}

func (s *fakeStore) SubscriberAt(ctx context.Context, phone telephony.Phone) (*telephony.Subscriber, error) {
	return s.Subscriber(ctx, telephony.Number(phone))
}

func (s *fakeStore) PublicCandidates(context.Context, telephony.Number) ([]telephony.Number, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Collect(maps.Keys(s.subscribers)), nil
}

func (s *fakeStore) Update(ctx context.Context, numbers []telephony.Number, edit func([]*telephony.Subscriber) ([]telephony.Record, error)) error {
	for {
		s.mu.Lock()
		before := maps.Clone(s.subscribers)
		s.mu.Unlock()
		subscribers := make([]*telephony.Subscriber, len(numbers))
		for i, number := range numbers {
			subscribers[i], _ = s.Subscriber(ctx, number)
		}
		records, err := edit(subscribers)
		if err != nil || s.commit(before, subscribers, records) {
			return err
		}
	}
}

func (s *fakeStore) commit(before map[telephony.Number][]byte, subscribers []*telephony.Subscriber, records []telephony.Record) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !maps.EqualFunc(before, s.subscribers, func(a, b []byte) bool { return string(a) == string(b) }) {
		return false
	}
	for _, subscriber := range subscribers {
		if subscriber != nil {
			s.subscribers[subscriber.Number], _ = json.Marshal(subscriber)
			for kind, jobs := range s.jobs {
				if jobs[subscriber.Number] = subscriber.Due(kind); subscriber.Due(kind).IsZero() {
					delete(jobs, subscriber.Number)
				}
			}
		}
	}
	s.records = append(s.records, records...)
	return true
}

func (s *fakeStore) Write(_ context.Context, batch Batch) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	maps.Copy(s.callSets, batch.CallSets)
	maps.DeleteFunc(s.callSets, func(_ CallSetID, state json.RawMessage) bool { return state == nil })
	maps.Copy(s.last, batch.Last)
	s.records, s.history = append(s.records, batch.Records...), append(s.history, batch.History...)
	return nil
}

func (s *fakeStore) Last(_ context.Context, key LastKey) (*telephony.PastCall, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if call, found := s.last[key]; found {
		return &call, nil
	}
	return nil, nil
}

func (s *fakeStore) CallSets(context.Context) (map[CallSetID]json.RawMessage, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return maps.Clone(s.callSets), nil
}

func (s *fakeStore) Jobs(_ context.Context, kind telephony.JobKind, _ int) (jobs []telephony.Job, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for number, due := range s.jobs[kind] {
		jobs = append(jobs, telephony.Job{Subscriber: number, Due: due})
	}
	slices.SortFunc(jobs, func(a, b telephony.Job) int { return a.Due.Compare(b.Due) })
	return jobs, nil
}

// details lists the records of a kind.
func (s *fakeStore) details(kind telephony.RecordKind) (details []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, record := range s.records {
		if record.Kind == kind {
			details = append(details, string(record.Subscriber)+" "+record.Detail)
		}
	}
	return details
}

// callsOf lists a subscriber's history, oldest first.
func (s *fakeStore) callsOf(number telephony.Number) (calls []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, call := range s.history {
		if call.Subscriber == number {
			calls = append(calls, fmt.Sprint(call.Kind, " ", call.Number, " ", call.Result))
		}
	}
	return calls
}

func (s *fakeStore) LastCall(ctx context.Context, number telephony.Number) (*telephony.PastCall, error) {
	return s.Last(ctx, LastIncoming(number))
}
