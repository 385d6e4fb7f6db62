package admin

import (
	"sync"

	"telefonista/internal/web/access"
)

// allowance is how many event streams one user may have, and all of their kind together.
type allowance struct{ each, all int }

// Each stream waits on a connection to the store, so the two totals stay under the size of its pool.
var (
	staffStreams      = allowance{each: 16, all: 64}
	subscriberStreams = allowance{each: 4, all: 48}
)

// user is the same for all of somebody's tokens and sessions, so that making more gains nothing.
type user string

func userOf(who access.Identity) user {
	if who.Role == access.Subscriber {
		return user("subscriber " + who.Subscriber)
	}
	return user(string(who.Role) + " " + who.Name)
}

// streams counts the open event streams of one kind of user.
type streams struct {
	allowance

	mu     sync.Mutex
	byUser map[user]int
	total  int
}

func newStreams(a allowance) *streams { return &streams{allowance: a, byUser: map[user]int{}} }

func (s *streams) open(by user) (allowed bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.byUser[by] >= s.each || s.total >= s.all {
		return false
	}
	s.byUser[by]++
	s.total++
	return true
}

func (s *streams) close(by user) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.total--
	if s.byUser[by]--; s.byUser[by] == 0 {
		delete(s.byUser, by)
	}
}
