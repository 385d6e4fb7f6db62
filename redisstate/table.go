package redisstate

import "context"

// Table keeps small documents by name.
type Table[T any] struct {
	store *Store
	key   string
}

// TableOf returns the table of a name, which savedHashes must list.
func TableOf[T any](s *Store, name string) Table[T] { return Table[T]{s, s.key(name)} }

// Get returns nil for a name that is not there.
func (t Table[T]) Get(ctx context.Context, name string) (*T, error) {
	return decodeReply[T](t.store.redis.HGet(ctx, t.key, name).Result())
}

// Change replaces a document atomically. Nil stands for none, both ways.
func (t Table[T]) Change(ctx context.Context, name string, change func(*T) (*T, error)) error {
	return t.store.transact(ctx, func() (tx transaction, err error) {
		stored, err := t.store.fields(ctx, t.key, []string{name})
		if err != nil {
			return tx, err
		}
		document, err := decode[T](stored[0])
		if err == nil {
			document, err = change(document)
		}
		if err != nil {
			return tx, err
		}
		encoded, err := encode(document)
		return transaction{swaps: []swap{{t.key, name, stored[0], encoded}}}, err
	})
}

// Put stores a document, or with nil deletes it.
func (t Table[T]) Put(ctx context.Context, name string, document *T) error {
	return t.Change(ctx, name, func(*T) (*T, error) { return document, nil })
}

// All returns every document.
func (t Table[T]) All(ctx context.Context) (map[string]*T, error) {
	stored, err := t.store.scan(ctx, t.key)
	documents := make(map[string]*T, len(stored))
	for name, encoded := range stored {
		if documents[name], err = decode[T](encoded); err != nil {
			break
		}
	}
	return documents, err
}
