package office

import (
	"context"

	"telefonista/internal/config"
	"telefonista/internal/features"
	"telefonista/internal/redisstate"
	"telefonista/internal/roster"
)

// Store returns the server's store, for what no phone or command can arrange.
func (o *Office) Store() *redisstate.Store {
	o.t.Helper()
	c, err := config.Load(o.lab.ConfigFile(), nil)
	if err != nil {
		o.t.Fatal(err)
	}
	store := redisstate.New(c.Redis.ForBulk())
	o.t.Cleanup(func() { store.Close() })
	return store
}

// Change edits subscribers behind the server's back, creating those that are new.
func (o *Office) Change(edit func(*features.Subscriber), numbers ...features.Number) {
	o.t.Helper()
	store := o.Store()
	o.do("changing subscribers", func(ctx context.Context) error {
		return store.Update(ctx, numbers, func(found []*features.Subscriber) ([]features.Record, error) {
			for i := range found {
				if found[i] == nil {
					found[i] = features.NewSubscriber(numbers[i])
				}
				found[i] = roster.Own(found[i])
				edit(found[i])
			}
			return nil, nil
		})
	})
}
