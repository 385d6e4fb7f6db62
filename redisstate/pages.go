package redisstate

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/storage"
	"telefonista/internal/telephony"
)

func (s *Store) numbersKey() string { return s.key("numbers") }
func (s *Store) membersKey() string { return s.key("members") }

// lexical pages through the members of a sorted set that start with a prefix.
func (s *Store) lexical(ctx context.Context, key, prefix, after string, limit int) (page storage.Page[string], err error) {
	from := "[" + prefix
	if after > prefix || after != "" && after == prefix {
		from = "(" + after
	}
	page.Items, err = s.redis.ZRangeArgs(ctx, redis.ZRangeArgs{Key: key, ByLex: true, Start: from, Stop: "(" + prefix + "\xff", Count: int64(limit + 1)}).Result()
	if len(page.Items) > limit {
		page.Items, page.Next = page.Items[:limit], page.Items[limit-1]
	}
	return page, err
}

// SubscribersPage lists the subscribers whose numbers start with a prefix.
func (s *Store) SubscribersPage(ctx context.Context, prefix, after string, limit int) (page storage.Page[*telephony.Subscriber], err error) {
	numbers, err := s.lexical(ctx, s.numbersKey(), prefix, after, limit)
	if page.Next = numbers.Next; err == nil {
		page.Items, err = s.subscribersByNumber(ctx, numbers.Items)
	}
	return page, err
}

// subscribersByNumber leaves out those that have been deleted meanwhile.
func (s *Store) subscribersByNumber(ctx context.Context, numbers []string) ([]*telephony.Subscriber, error) {
	stored, err := s.fields(ctx, s.subscribersKey(), numbers)
	subscribers := make([]*telephony.Subscriber, len(stored))
	for i := 0; i < len(stored) && err == nil; i++ {
		subscribers[i], err = s.withDefaults(storage.Decode[telephony.Subscriber](stored[i]))
	}
	return slices.DeleteFunc(subscribers, func(s *telephony.Subscriber) bool { return s == nil }), err
}

// MembersPage lists closed user groups' members, group by group.
func (s *Store) MembersPage(ctx context.Context, after string, limit int) (storage.Page[storage.Member], error) {
	members, err := s.members(ctx, after, limit)
	page := storage.Page[storage.Member]{Items: []storage.Member{}, Next: members.Next}
	for _, member := range members.Items {
		group, number, _ := strings.Cut(member, " ")
		page.Items = append(page.Items, storage.Member{Group: telephony.GroupName(group), Subscriber: telephony.Number(number)})
	}
	return page, err
}

// members reads every subscriber if the defaults have a group, as the index
// knows only of stored memberships.
func (s *Store) members(ctx context.Context, after string, limit int) (page storage.Page[string], err error) {
	if len(s.Blank().Groups.Memberships) == 0 {
		return s.lexical(ctx, s.membersKey(), "", after, limit)
	}
	subscribers, err := s.Subscribers(ctx)
	for _, subscriber := range subscribers {
		for _, m := range subscriber.Groups.Memberships {
			if member := memberName(m.Group, subscriber.Number); member > after {
				page.Items = append(page.Items, member)
			}
		}
	}
	if slices.Sort(page.Items); len(page.Items) > limit {
		page.Items, page.Next = page.Items[:limit], page.Items[limit-1]
	}
	return page, err
}

func memberName(group telephony.GroupName, number telephony.Number) string {
	return string(group) + " " + string(number)
}

// DuePage lists the subscribers who have a job of a kind, the earliest first.
func (s Site) DuePage(ctx context.Context, kind telephony.JobKind, skip, limit int) (subscribers []*telephony.Subscriber, more bool, err error) {
	jobs, err := s.Jobs(ctx, kind, skip+limit+1)
	if err != nil {
		return nil, false, err
	}
	var numbers []string
	for _, job := range jobs[min(skip, len(jobs)):min(skip+limit, len(jobs))] {
		numbers = append(numbers, string(job.Subscriber))
	}
	subscribers, err = s.subscribersByNumber(ctx, numbers)
	return subscribers, len(jobs) > skip+limit, err
}

// RecordsPage lists usage records, the newest first.
func (s *Store) RecordsPage(ctx context.Context, before string, limit int) (storage.Page[telephony.Record], error) {
	return s.MatchingRecords(ctx, RecordFilter{}, before, limit)
}

// RecordFilter picks usage records. A field that is zero picks all.
type RecordFilter struct {
	Subscriber, Actor telephony.Number
	Kind              telephony.RecordKind
	Service           telephony.Service
	Door              telephony.Door
	// Since and Until go by when a record was stored. Until is left out.
	Since, Until time.Time
}

func (f RecordFilter) picks(r telephony.Record) bool {
	return allows(f.Subscriber, r.Subscriber) && allows(f.Actor, r.Actor) && allows(f.Kind, r.Kind) && allows(f.Service, r.Service) && allows(f.Door, r.Door)
}

func allows[T ~string](wanted, value T) bool { return wanted == "" || wanted == value }

// maxExamined bounds the work for one page of matching records.
const maxExamined = 10_000

// MatchingRecords lists the usage records that a filter picks, the newest
// first. A page may be short or empty, and still have a next.
func (s *Store) MatchingRecords(ctx context.Context, filter RecordFilter, before string, limit int) (storage.Page[telephony.Record], error) {
	page := storage.Page[telephony.Record]{Items: []telephony.Record{}}
	from, to := "+", strconv.FormatInt(max(filter.Since.UnixMilli(), 0), 10)
	if before != "" {
		from = "(" + before
	} else if !filter.Until.IsZero() {
		from = strconv.FormatInt(max(filter.Until.UnixMilli()-1, 0), 10)
	}
	// The first batch is all that a page needs if every record matches.
	for examined, batch := 0, limit+1; examined < maxExamined; examined, batch = examined+batch, batchSize {
		messages, err := s.redis.XRevRangeN(ctx, s.recordsKey(), from, to, int64(batch)).Result()
		if err != nil {
			return page, err
		}
		for _, message := range messages {
			if len(page.Items) == limit {
				return page, nil
			}
			record, err := decodeEntry[telephony.Record](message)
			if err != nil {
				return page, err
			} else if filter.picks(record) {
				page.Items = append(page.Items, record)
			}
			page.Next, from = message.ID, "("+message.ID
		}
		if len(messages) < batch {
			page.Next = ""
			break
		}
	}
	return page, nil
}

// MaliciousPage lists MCID records, the newest first.
func (s *Store) MaliciousPage(ctx context.Context, before string, limit int) (storage.Page[telephony.MaliciousCall], error) {
	return newestFirst[telephony.MaliciousCall](ctx, s, s.maliciousKey(), before, limit)
}

func newestFirst[T any](ctx context.Context, s *Store, key, before string, limit int) (storage.Page[T], error) {
	from := "+"
	if before != "" {
		from = "(" + before
	}
	messages, err := s.redis.XRevRangeN(ctx, key, from, "-", int64(limit+1)).Result()
	page := storage.Page[T]{Items: make([]T, min(len(messages), limit))}
	for i := 0; i < len(page.Items) && err == nil; i++ {
		page.Items[i], err = decodeEntry[T](messages[i])
	}
	if len(messages) > limit {
		page.Next = messages[limit-1].ID
	}
	return page, err
}
