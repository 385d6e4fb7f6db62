package access

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"maps"
	"slices"
	"time"
)

// maxSessions keeps one account from filling the table that every sign-in reads.
const maxSessions = 32

// Session is what a browser gets for the right password.
type Session struct {
	Secret string
	// Mark shows later that the browser has known the account's present password.
	Mark string
}

// StartSession also clears the sessions that have expired, and the account's oldest if it has too many.
func (k Keeper) StartSession(ctx context.Context, who Identity) (session Session, err error) {
	a, err := k.accounts.Get(ctx, who.Name)
	if err != nil {
		return session, err
	} else if a == nil {
		return session, ErrUnknown
	}
	if err := k.makeRoom(ctx, who.Name); err != nil {
		return session, err
	}
	secret, err := k.issue(ctx, who, time.Now().Add(SessionLife))
	return Session{secret, a.mark()}, err
}

func (k Keeper) makeRoom(ctx context.Context, name string) error {
	all, err := k.tokens.All(ctx)
	if err != nil {
		return err
	}
	newestFirst := func(a, b *Token) int { return b.Created.Compare(a.Created) }
	kept := 0
	for _, token := range slices.SortedFunc(maps.Values(all), newestFirst) {
		isOwn := token.isSession() && token.Name == name
		if isOwn {
			kept++
		}
		if token.expired() || isOwn && kept >= maxSessions {
			err = errors.Join(err, k.tokens.Put(ctx, token.ID, nil))
		}
	}
	return err
}

func (a *account) mark() string {
	mac := hmac.New(sha256.New, a.Hash)
	mac.Write([]byte("mark"))
	return hex.EncodeToString(mac.Sum(nil))
}

// HasMark tells whether a mark is the account's.
func (k Keeper) HasMark(ctx context.Context, name, mark string) bool {
	a, _ := k.accounts.Get(ctx, name) // without the store no sign-in succeeds either
	return a != nil && hmac.Equal([]byte(mark), []byte(a.mark()))
}
