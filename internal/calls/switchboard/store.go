package switchboard

import (
	"context"
	"encoding/json"
	"slices"
	"strings"

	"telefonista/internal/telephony"
)

// CallSetID names a call set, in the store and in the log.
type CallSetID string

// Store is what the switchboard keeps outside the process.
type Store interface {
	telephony.Store
	// SubscriberAt returns whom a phone calls as, or nil for an outside party.
	SubscriberAt(ctx context.Context, phone telephony.Phone) (*telephony.Subscriber, error)
	// PublicCandidates returns the subscribers whose public number may be this one, in whatever spelling.
	PublicCandidates(ctx context.Context, public telephony.Number) ([]telephony.Number, error)
	// Write stores all of a batch or none.
	Write(ctx context.Context, batch Batch) error
	// Last returns a subscriber's last call of a kind, or nil.
	Last(ctx context.Context, key LastKey) (*telephony.PastCall, error)
	// Jobs returns the earliest jobs of a kind, due or not. A limit of zero means all.
	Jobs(ctx context.Context, kind telephony.JobKind, limit int) ([]telephony.Job, error)
	// Deposit leaves a call's facts for another site, and Redeem returns them once, or nil.
	Deposit(ctx context.Context, ticket Ticket, attempt telephony.Attempt) error
	Redeem(ctx context.Context, ticket Ticket) (*telephony.Attempt, error)
	// CallSets returns the saved call sets.
	CallSets(ctx context.Context) (map[CallSetID]json.RawMessage, error)
}

// Batch is the data that one write stores.
type Batch struct {
	// CallSets that are nil are deleted.
	CallSets map[CallSetID]json.RawMessage
	Last     map[LastKey]telephony.PastCall
	Records  []telephony.Record
	History  []telephony.HistoryEntry
}

// LastKey names a subscriber's last call of one kind.
type LastKey string

// LastIncoming names the last call that rang a subscriber.
func LastIncoming(of telephony.Number) LastKey { return LastKey("incoming:" + of) }

// Subscribers lists those of whom the batch stores past calls.
func (b Batch) Subscribers() (numbers []telephony.Number) {
	for key := range b.Last {
		_, number, _ := strings.Cut(string(key), ":")
		numbers = append(numbers, telephony.Number(number))
	}
	for _, entry := range b.History {
		numbers = append(numbers, entry.Subscriber)
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

// LastFailed names a subscriber's last call that did not get through.
func LastFailed(of telephony.Number) LastKey { return LastKey("failed:" + of) }
