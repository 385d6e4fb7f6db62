package redisstate

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"telefonista/internal/storage"
	"telefonista/internal/telephony"
)

// phonesKey maps each phone to the numbers that it serves, the one that it
// calls as first.
func (s *Store) phonesKey() string { return s.key("phones") }

// holdersKey maps each MSN to the numbers that list it.
func (s *Store) holdersKey() string { return s.key("holders") }

// publicKey maps the last digits of each public number to the subscribers who have it.
func (s *Store) publicKey() string { return s.key("public") }

// publicDigits are so few that every spelling of a number has them, whatever a site's numbering plan.
const publicDigits = 6

func publicName(public telephony.Number) string {
	return string(public[max(0, len(public)-publicDigits):])
}

// PublicCandidates returns the subscribers whose public number ends as this one does.
func (s *Store) PublicCandidates(ctx context.Context, public telephony.Number) ([]telephony.Number, error) {
	stored, err := s.fields(ctx, s.publicKey(), []string{publicName(public)})
	if err != nil {
		return nil, err
	}
	return listedIn(stored[0]), nil
}

func listedIn(entry string) (numbers []telephony.Number) {
	for number := range strings.FieldsSeq(entry) {
		numbers = append(numbers, telephony.Number(number))
	}
	return numbers
}

// indexed returns the names under which an index lists a subscriber.
type indexed func(*telephony.Subscriber) []string

func phonesOf(s *telephony.Subscriber) []string { return asStrings(s.Phones) }
func msnsOf(s *telephony.Subscriber) []string   { return asStrings(s.MSN) }

func publicOf(s *telephony.Subscriber) []string {
	if s.PublicNumber == "" {
		return nil
	}
	return []string{publicName(telephony.Cleaned(s.PublicNumber))}
}

// indexes are the hashes that list subscribers, by their keys.
func (s *Store) indexes() map[string]indexed {
	return map[string]indexed{s.phonesKey(): phonesOf, s.holdersKey(): msnsOf, s.publicKey(): publicOf}
}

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

// complete adds what an index lacks, as earlier releases do not keep it. Field is
// the one that it is made from. An entry too many does no harm: routing asks the subscriber's own profile.
func (s *Store) complete(ctx context.Context, key, field string, subscribers map[string]string) error {
	gains, names, quoted := indexChanges{}, s.indexes()[key], strconv.Quote(field)
	for _, stored := range subscribers {
		if strings.Contains(stored, quoted) { // decoding all would slow the start
			subscriber, _ := storage.Decode[telephony.Subscriber](stored) // a damaged one has none
			gains.count(subscriber, names, +1)
		}
	}
	return s.transact(ctx, func() (tx transaction, err error) {
		tx.swaps, err = s.reindex(ctx, key, gains)
		// Only what is missing, so that a large index does not hold Redis up at each start.
		tx.swaps = slices.DeleteFunc(tx.swaps, func(s swap) bool { return s.old == s.new })
		return tx, err
	})
}
