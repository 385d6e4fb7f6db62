package office

import (
	"context"

	"telefonista/internal/settings/config"
	"telefonista/internal/settings/roster"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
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
func (o *Office) Change(edit func(*telephony.Subscriber), numbers ...telephony.Number) {
	o.t.Helper()
	store := o.Store()
	o.do("changing subscribers", func(ctx context.Context) error {
		return store.Update(ctx, numbers, func(found []*telephony.Subscriber) ([]telephony.Record, error) {
			for i := range found {
				if found[i] == nil {
					found[i] = telephony.NewSubscriber(numbers[i])
				}
				found[i] = roster.Own(found[i])
				edit(found[i])
			}
			return nil, nil
		})
	})
}
