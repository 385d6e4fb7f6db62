package access

import (
	"context"
	"time"
)

const MaxSessions = maxSessions

// SetQuickAccount stores an account whose password is quick to check.
func (k Keeper) SetQuickAccount(ctx context.Context, who Identity, password string) error {
	a := &account{Identity: who, Salt: who.Name, Rounds: 1}
	a.Hash = a.digest(password)
	return k.accounts.Put(ctx, who.Name, a)
}

// Age moves a token or a session into the past.
func (k Keeper) Age(ctx context.Context, secret string, by time.Duration) error {
	return k.tokens.Change(ctx, ID(secret), func(t *Token) (*Token, error) {
		if t.Created = t.Created.Add(-by); t.isSession() {
			t.Expires = t.Expires.Add(-by)
		}
		return t, nil
	})
}
