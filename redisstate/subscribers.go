package redisstate

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/storage"
	"telefonista/internal/telephony"
)

func (s *Store) subscribersKey() string { return s.key("subscribers") }

// readProfile returns a subscriber and then their holders. With a third key, the
// argument is a phone to look up there.
var readProfile = redis.NewScript(`
local number = ARGV[1]
if KEYS[3] then number = string.match(redis.call('HGET', KEYS[3], number) or '', '%S*') end
local profiles = {redis.call('HGET', KEYS[1], number) or ''}
for holder in string.gmatch(redis.call('HGET', KEYS[2], number) or '', '%S+') do
  table.insert(profiles, redis.call('HGET', KEYS[1], holder) or '')
end
return profiles`)

// Subscriber returns nil if the number is not a subscriber's.
func (s *Store) Subscriber(ctx context.Context, number telephony.Number) (*telephony.Subscriber, error) {
	return s.withHolders(readProfile.Run(ctx, s.redis, []string{s.subscribersKey(), s.holdersKey()}, string(number)).StringSlice())
}

// SubscriberAt returns whom a phone calls as, in one round trip.
func (s *Store) SubscriberAt(ctx context.Context, phone telephony.Phone) (*telephony.Subscriber, error) {
	return s.withHolders(readProfile.Run(ctx, s.redis, []string{s.subscribersKey(), s.holdersKey(), s.phonesKey()}, string(phone)).StringSlice())
}

// withHolders decodes what readProfile returns.
func (s *Store) withHolders(profiles []string, err error) (*telephony.Subscriber, error) {
	if err != nil {
		return nil, err
	}
	subscriber, err := s.withDefaults(storage.Decode[telephony.Subscriber](profiles[0]))
	if subscriber == nil {
		return nil, err
	}
	for _, stored := range profiles[1:] {
		holder, err := s.withDefaults(storage.Decode[telephony.Subscriber](stored))
		if err != nil {
			return nil, err
		} else if holder != nil {
			subscriber.Holders = append(subscriber.Holders, holder)
		}
	}
	return subscriber, nil
}

// Subscribers returns all of them, in the order of their numbers.
func (s *Store) Subscribers(ctx context.Context) ([]*telephony.Subscriber, error) {
	stored, err := s.scan(ctx, s.subscribersKey())
	if err != nil {
		return nil, err
	}
	subscribers := make([]*telephony.Subscriber, 0, len(stored))
	for _, number := range slices.SortedFunc(maps.Keys(stored), byNumber) {
		subscriber, err := s.withDefaults(storage.Decode[telephony.Subscriber](stored[number]))
		if err != nil {
			return nil, err
		}
		subscribers = append(subscribers, subscriber)
	}
	return subscribers, nil
}

func byNumber(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) }

// batchSize keeps one command from holding up the calls.
const batchSize = 1000

func (s *Store) scan(ctx context.Context, key string) (map[string]string, error) {
	fields := map[string]string{}
	for cursor := uint64(0); ; {
		page, next, err := s.redis.HScan(ctx, key, cursor, "", batchSize).Result()
		if err != nil {
			return nil, err
		}
		for pair := range slices.Chunk(page, 2) {
			fields[pair[0]] = pair[1]
		}
		if cursor = next; cursor == 0 {
			return fields, nil
		}
	}
}

func decodeReply[T any](stored string, err error) (*T, error) {
	if err != nil && !errors.Is(err, redis.Nil) {
		return nil, err
	}
	return storage.Decode[T](stored)
}
