// Package access keeps the credentials of the API and the console.
package access

import (
	"context"
	"crypto/pbkdf2"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"telefonista/internal/speech/fault"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

// Role is how much somebody may do.
type Role string

// The roles.
const (
	Administrator Role = "administrator"
	Attendant     Role = "attendant"
	Subscriber    Role = "subscriber"
)

// Identity is who somebody is.
type Identity struct {
	Name string `json:"name"`
	Role Role   `json:"role" enum:"administrator,attendant,subscriber"`
	// Subscriber is the number that is their own.
	Subscriber telephony.Number `json:"subscriber,omitempty"`
}

var namePattern = regexp.MustCompile(`^[\w.@+-]{1,64}$`)

// Check returns a *telephony.FieldError.
func (i Identity) Check() error {
	switch {
	case !namePattern.MatchString(i.Name):
		return &telephony.FieldError{Field: "name", Err: fault.New("use até 64 letras, algarismos e _ . @ + -", "use up to 64 letters, digits and _ . @ + -")}
	case !slices.Contains([]Role{Administrator, Attendant, Subscriber}, i.Role):
		return &telephony.FieldError{Field: "role", Err: fault.New("tem de ser administrator, attendant ou subscriber", "must be administrator, attendant or subscriber")}
	case i.Role == Subscriber && i.Subscriber == "":
		return &telephony.FieldError{Field: "subscriber", Err: fault.New("este perfil precisa do número de um assinante", "the role needs a subscriber's number")}
	}
	return nil
}

// Provisioned returns the identity with its number in canonical form, or a
// *telephony.FieldError if no subscriber has that number. Credentials for it
// would otherwise be good for whoever is given the number later.
func (i Identity) Provisioned(ctx context.Context, site *telephony.Site, store *redisstate.Store) (Identity, error) {
	if i.Subscriber == "" {
		return i, nil
	}
	typed := string(i.Subscriber)
	i.Subscriber = site.Plan.Canonical(typed)
	subscriber, err := store.Subscriber(ctx, i.Subscriber)
	if subscriber == nil && err == nil {
		err = &telephony.FieldError{Field: "subscriber", Err: fault.New("nenhum assinante tem o número %s", "no subscriber has the number %s", typed)}
	}
	return i, err
}

// account can sign in with a password.
type account struct {
	Identity
	Salt   string `json:"salt"`
	Rounds int    `json:"pbkdf2_sha256_rounds"`
	Hash   []byte `json:"hash"`
}

// Token is a program's credential, or the session of an account.
type Token struct {
	// ID is the SHA-256 of the secret, which is stored nowhere.
	ID string `json:"id"`
	Identity
	Created time.Time `json:"created"`
	// Expires is set for sessions.
	Expires time.Time `json:"expires,omitzero"`
}

const (
	// SessionLife is how long a sign-in lasts.
	SessionLife      = 12 * time.Hour
	shortestPassword = 10
	hashRounds       = 600_000 // OWASP's figure for PBKDF2 with SHA-256
)

// Keeper checks and changes credentials.
type Keeper struct {
	accounts  storage.Table[account]
	tokens    storage.Table[Token]
	keyTokens storage.Table[keyToken]
}

// New returns the keeper of a store's credentials.
func New(store *redisstate.Store) Keeper {
	return Keeper{
		storage.TableOf[account](store, storage.Accounts), storage.TableOf[Token](store, storage.Tokens),
		storage.TableOf[keyToken](store, storage.KeyTokens),
	}
}

// ID returns the id of a token's secret.
func ID(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

// Issue makes a token, and returns its secret.
func (k Keeper) Issue(ctx context.Context, to Identity) (string, error) {
	if err := to.Check(); err != nil {
		return "", err
	}
	return k.issue(ctx, to, time.Time{})
}

func (k Keeper) issue(ctx context.Context, to Identity, expires time.Time) (string, error) {
	secret := "tft_" + strings.ToLower(rand.Text())
	return secret, k.tokens.Put(ctx, ID(secret), &Token{ID(secret), to, time.Now(), expires})
}

func (t *Token) isSession() bool { return !t.Expires.IsZero() }
func (t *Token) expired() bool   { return t.isSession() && time.Now().After(t.Expires) }

// Identify returns nil for a secret that is nobody's.
func (k Keeper) Identify(ctx context.Context, secret string) (*Token, error) {
	if secret == "" {
		return nil, nil
	}
	token, err := k.tokens.Get(ctx, ID(secret))
	if token == nil || token.expired() {
		return nil, err
	}
	return token, nil
}

// Tokens lists those that are not sessions, the oldest first.
func (k Keeper) Tokens(ctx context.Context) ([]Token, error) {
	all, err := k.tokens.All(ctx)
	if err != nil {
		return nil, err
	}
	tokens := []Token{}
	for _, token := range all {
		if !token.isSession() {
			tokens = append(tokens, *token)
		}
	}
	slices.SortFunc(tokens, func(a, b Token) int { return a.Created.Compare(b.Created) })
	return tokens, nil
}

// ErrUnknown is returned for a token or an account that is not there.
var ErrUnknown = errors.New("no such token or account")

func remove[T any](ctx context.Context, from storage.Table[T], name string) error {
	return from.Change(ctx, name, func(present *T) (*T, error) {
		if present == nil {
			return nil, ErrUnknown
		}
		return nil, nil
	})
}

// Revoke ends a token or a session.
func (k Keeper) Revoke(ctx context.Context, id string) error { return remove(ctx, k.tokens, id) }

func (k Keeper) endSessions(ctx context.Context, name string) error {
	all, err := k.tokens.All(ctx)
	for id, token := range all {
		if err == nil && token.isSession() && token.Name == name {
			err = k.tokens.Put(ctx, id, nil)
		}
	}
	return err
}

func (a *account) digest(password string) []byte {
	hash, _ := pbkdf2.Key(sha256.New, password, []byte(a.Salt), a.Rounds, sha256.Size) // it fails only for other sizes
	return hash
}

// SetAccount makes or replaces an account, and ends its sessions.
func (k Keeper) SetAccount(ctx context.Context, who Identity, password string) error {
	if err := who.Check(); err != nil {
		return err
	} else if utf8.RuneCountInString(password) < shortestPassword {
		return &telephony.FieldError{Field: "password", Err: fault.New("tem de ter pelo menos 10 caracteres", "must have at least 10 characters")}
	}
	a := &account{Identity: who, Salt: rand.Text(), Rounds: hashRounds}
	a.Hash = a.digest(password)
	return errors.Join(k.accounts.Put(ctx, who.Name, a), k.endSessions(ctx, who.Name))
}

// DeleteAccount ends its sessions too.
func (k Keeper) DeleteAccount(ctx context.Context, name string) error {
	return errors.Join(remove(ctx, k.accounts, name), k.endSessions(ctx, name))
}

// Accounts lists them by name.
func (k Keeper) Accounts(ctx context.Context) ([]Identity, error) {
	all, err := k.accounts.All(ctx)
	if err != nil {
		return nil, err
	}
	identities := []Identity{}
	for _, a := range all {
		identities = append(identities, a.Identity)
	}
	slices.SortFunc(identities, func(a, b Identity) int { return strings.Compare(a.Name, b.Name) })
	return identities, nil
}

// Forget ends a subscriber's credentials, and takes the number from those of
// staff, so that nobody keeps a right to the number's next owner.
func (k Keeper) Forget(ctx context.Context, number telephony.Number) error {
	return errors.Join(
		k.keyTokens.Put(ctx, string(number), nil),
		disown(ctx, k.accounts, number, func(a *account) *Identity { return &a.Identity }),
		disown(ctx, k.tokens, number, func(t *Token) *Identity { return &t.Identity }))
}

func disown[T account | Token](ctx context.Context, table storage.Table[T], number telephony.Number, identity func(*T) *Identity) error {
	all, err := table.All(ctx)
	if err != nil {
		return err
	}
	for name, credential := range all {
		if identity(credential).Subscriber != number {
			continue
		}
		err = errors.Join(err, table.Change(ctx, name, func(present *T) (*T, error) {
			if present == nil || identity(present).Role == Subscriber {
				return nil, nil
			}
			identity(present).Subscriber = ""
			return present, nil
		}))
	}
	return err
}

// Verify returns nil for a wrong name or password, and takes as long for either.
func (k Keeper) Verify(ctx context.Context, name, password string) (*Identity, error) {
	a, err := k.accounts.Get(ctx, name)
	if a == nil {
		a = &account{Rounds: hashRounds}
	}
	if subtle.ConstantTimeCompare(a.digest(password), a.Hash) != 1 {
		return nil, err
	}
	return &a.Identity, nil
}
