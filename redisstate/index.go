package redisstate

import (
	"context"
	"maps"
	"slices"
	"strings"

	"telefonista/internal/storage"
	"telefonista/internal/telephony"
)

// phonesKey maps each phone to the numbers that it serves, the one that it
// calls as first.
func (s *Store) phonesKey() string { return s.key("phones") }

// holdersKey maps each MSN to the numbers that list it.
func (s *Store) holdersKey() string { return s.key("holders") }

// indexed returns the names under which an index lists a subscriber.
type indexed func(*telephony.Subscriber) []string

func phonesOf(s *telephony.Subscriber) []string { return asStrings(s.Phones) }
func msnsOf(s *telephony.Subscriber) []string   { return asStrings(s.MSN) }

func asStrings[T ~string](values []T) []string {
	names := make([]string, len(values))
	for i, value := range values {
		names[i] = string(value)
	}
	return names
}

// indexChanges says which numbers each name of an index gains (+1) or loses (-1).
type indexChanges map[string]map[string]int

func (m indexChanges) count(subscriber *telephony.Subscriber, names indexed, sign int) {
	if subscriber == nil {
		return
	}
	number := string(subscriber.Number)
	for _, name := range slices.Compact(slices.Sorted(slices.Values(names(subscriber)))) {
		if m[name] == nil {
			m[name] = map[string]int{}
		}
		if m[name][number] += sign; m[name][number] == 0 {
			delete(m[name], number)
		}
		if len(m[name]) == 0 {
			delete(m, name)
		}
	}
}

// reindex puts first the number that equals the name, else the lowest.
func (s *Store) reindex(ctx context.Context, key string, changes indexChanges) ([]swap, error) {
	names := slices.Collect(maps.Keys(changes))
	stored, err := s.fields(ctx, key, names)
	if err != nil {
		return nil, err
	}
	swaps := make([]swap, len(names))
	for i, name := range names {
		numbers := slices.DeleteFunc(strings.Fields(stored[i]), func(number string) bool { return changes[name][number] != 0 })
		for number, change := range changes[name] {
			if change > 0 {
				numbers = append(numbers, number)
			}
		}
		slices.SortFunc(numbers, byNumber)
		if own := slices.Index(numbers, name); own > 0 {
			numbers[0], numbers[own] = numbers[own], numbers[0]
		}
		swaps[i] = swap{key, name, stored[i], strings.Join(numbers, " ")}
	}
	return swaps, nil
}

// holdersAmong lists the MSNs of stored subscribers as gains.
func holdersAmong(subscribers map[string]string) indexChanges {
	msns := indexChanges{}
	for _, stored := range subscribers {
		if strings.Contains(stored, `"msn"`) { // few have any, and decoding all would slow the start
			subscriber, _ := storage.Decode[telephony.Subscriber](stored) // a damaged one has none
			msns.count(subscriber, msnsOf, +1)
		}
	}
	return msns
}

// indexHolders adds what the index lacks, as the first release does not keep it.
// An entry too many does no harm: routing asks the holder's own profile.
func (s *Store) indexHolders(ctx context.Context, msns indexChanges) error {
	return s.transact(ctx, func() (tx transaction, err error) {
		tx.swaps, err = s.reindex(ctx, s.holdersKey(), msns)
		return tx, err
	})
}
