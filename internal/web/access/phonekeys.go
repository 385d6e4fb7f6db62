package access

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"strings"
	"time"

	"telefonista/internal/telephony"
)

// keyToken is the credential in a subscriber's action URLs. It is kept apart
// from the API's tokens, so that Identify cannot know it.
type keyToken struct {
	ID      string    `json:"id"`
	Created time.Time `json:"created"`
}

// IssueKeyToken replaces a subscriber's token for action URLs, and returns its secret.
func (k Keeper) IssueKeyToken(ctx context.Context, number telephony.Number) (string, error) {
	secret := "tfk_" + strings.ToLower(rand.Text())
	return secret, k.keyTokens.Put(ctx, string(number), &keyToken{ID(secret), time.Now()})
}

// KeyTokenMade returns when a subscriber's token was made, or zero if there is none.
func (k Keeper) KeyTokenMade(ctx context.Context, number telephony.Number) (time.Time, error) {
	token, err := k.keyTokens.Get(ctx, string(number))
	if token == nil {
		return time.Time{}, err
	}
	return token.Created, nil
}

// IsKeyToken tells whether a secret is that of a subscriber's action URLs.
func (k Keeper) IsKeyToken(ctx context.Context, number telephony.Number, secret string) (bool, error) {
	token, err := k.keyTokens.Get(ctx, string(number))
	return token != nil && subtle.ConstantTimeCompare([]byte(token.ID), []byte(ID(secret))) == 1, err
}

// RevokeKeyToken returns ErrUnknown if the subscriber has none.
func (k Keeper) RevokeKeyToken(ctx context.Context, number telephony.Number) error {
	return remove(ctx, k.keyTokens, string(number))
}
