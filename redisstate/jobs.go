package redisstate

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/telephony"
)

// jobsKey is a sorted set of numbers, by when they are due. Subscribers of no
// particular site are any server's.
func (s *Store) jobsKey(kind telephony.JobKind, site string) string {
	return s.key("due", string(kind), site)
}

func (s *Store) litKey() string { return s.key("lit") }

// Lit returns the numbers that have a lamp lit.
func (s *Store) Lit(ctx context.Context) (numbers []telephony.Number, err error) {
	members, err := s.redis.ZRange(ctx, s.litKey(), 0, -1).Result()
	for _, member := range members {
		numbers = append(numbers, telephony.Number(member))
	}
	return numbers, err
}

// setEntry puts a number in a sorted set, or with no score takes it out.
type setEntry struct{ key, member, score string }

// entries returns how a subscriber, who may be nil, stands in the sorted sets.
func (s *Store) entries(subscriber *telephony.Subscriber) (entries []setEntry) {
	if subscriber == nil {
		return nil
	}
	entries = append(entries, setEntry{s.numbersKey(), string(subscriber.Number), "0"})
	for _, m := range subscriber.Groups.Memberships {
		entries = append(entries, setEntry{s.membersKey(), memberName(m.Group, subscriber.Number), "0"})
	}
	if slices.Contains(slices.Collect(maps.Values(telephony.LampsOf(subscriber.Number, subscriber))), true) {
		entries = append(entries, setEntry{s.litKey(), string(subscriber.Number), "0"})
	}
	for _, kind := range telephony.JobKinds() {
		if due := subscriber.Due(kind); !due.IsZero() {
			// Rounded up, so that a job is never taken before it is due.
			score := strconv.FormatInt(due.Add(time.Millisecond-1).UnixMilli(), 10)
			entries = append(entries, setEntry{s.jobsKey(kind, subscriber.Site), string(subscriber.Number), score})
		}
	}
	return entries
}

// reschedule returns the changes from some entries to others.
func reschedule(before, after []setEntry) (changes []setEntry) {
	for _, e := range before {
		if !slices.Contains(after, e) {
			changes = append(changes, setEntry{key: e.key, member: e.member})
		}
	}
	return append(changes, slices.DeleteFunc(after, func(e setEntry) bool { return slices.Contains(before, e) })...)
}

// Jobs returns the site's earliest jobs of a kind, due or not. A limit of zero
// means all.
func (s Site) Jobs(ctx context.Context, kind telephony.JobKind, limit int) (jobs []telephony.Job, err error) {
	var sets []*redis.ZSliceCmd
	_, err = s.redis.Pipelined(ctx, func(p redis.Pipeliner) error {
		for _, site := range []string{"", s.name} {
			sets = append(sets, p.ZRangeWithScores(ctx, s.jobsKey(kind, site), 0, int64(limit-1)))
		}
		return nil
	})
	for _, set := range sets {
		for _, z := range set.Val() {
			number, _ := z.Member.(string)
			jobs = append(jobs, telephony.Job{Subscriber: telephony.Number(number), Due: time.UnixMilli(int64(z.Score))})
		}
	}
	slices.SortStableFunc(jobs, func(a, b telephony.Job) int { return a.Due.Compare(b.Due) })
	return jobs, err
}
