package storage

import "context"

// TableName names a table. The store must list each for its backups.
type TableName string

// The tables.
const (
	Accounts TableName = "accounts"
	Tokens   TableName = "tokens"
	Webhooks TableName = "webhooks"
	// KeyTokens has the tokens of action URLs, by subscriber.
	KeyTokens TableName = "key_tokens"
	// Outbox and Cursors are work in hand, which no backup has.
	Outbox  TableName = "outbox"
	Cursors TableName = "cursors"
)

// KeySubscriptions has a site's devices whose own keys are kept in step. No backup has it.
func KeySubscriptions(site string) TableName { return TableName("key_subscriptions:" + site) }

// Documents keeps JSON documents by table and name. An empty document stands for none.
type Documents interface {
	Document(ctx context.Context, table TableName, name string) (string, error)
	Documents(ctx context.Context, table TableName) (map[string]string, error)
	// ChangeDocument replaces one atomically, and may call change more than once.
	ChangeDocument(ctx context.Context, table TableName, name string, change func(string) (string, error)) error
}

// Table keeps small documents of one type by name.
type Table[T any] struct {
	store Documents
	name  TableName
}

// TableOf returns the table of a name.
func TableOf[T any](store Documents, name TableName) Table[T] { return Table[T]{store, name} }

// Get returns nil for a name that is not there.
func (t Table[T]) Get(ctx context.Context, name string) (*T, error) {
	stored, err := t.store.Document(ctx, t.name, name)
	if err != nil {
		return nil, err
	}
	return Decode[T](stored)
}

// Change replaces a document atomically. Nil stands for none, both ways.
func (t Table[T]) Change(ctx context.Context, name string, change func(*T) (*T, error)) error {
	return t.store.ChangeDocument(ctx, t.name, name, func(stored string) (string, error) {
		document, err := Decode[T](stored)
		if err == nil {
			document, err = change(document)
		}
		if err != nil {
			return "", err
		}
		return Encode(document)
	})
}

// Put stores a document, or with nil deletes it.
func (t Table[T]) Put(ctx context.Context, name string, document *T) error {
	return t.Change(ctx, name, func(*T) (*T, error) { return document, nil })
}

// All returns every document.
func (t Table[T]) All(ctx context.Context) (map[string]*T, error) {
	stored, err := t.store.Documents(ctx, t.name)
	documents := make(map[string]*T, len(stored))
	for name, encoded := range stored {
		if documents[name], err = Decode[T](encoded); err != nil {
			break
		}
	}
	return documents, err
}
