package roster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"time"

	"telefonista/internal/features"
)

// Summary counts what an import did.
type Summary struct {
	Added     int `json:"added"`
	Changed   int `json:"changed"`
	Unchanged int `json:"unchanged"`
}

func (s Summary) String() string {
	return fmt.Sprintf("%d added, %d changed, %d unchanged", s.Added, s.Changed, s.Unchanged)
}

// dryRun is a store that takes no change.
type dryRun struct{ features.Store }

var errDryRun = errors.New("a dry run")

func (d dryRun) Update(ctx context.Context, numbers []features.Number, edit func([]*features.Subscriber) ([]features.Record, error)) error {
	err := d.Store.Update(ctx, numbers, func(found []*features.Subscriber) ([]features.Record, error) {
		_, err := edit(found)
		return nil, cmp.Or(err, errDryRun)
	})
	if errors.Is(err, errDryRun) {
		return nil
	}
	return err
}

// Preview counts what Import would do.
func (r *Roster) Preview(ctx context.Context, store features.Store) (Summary, error) {
	return r.Import(ctx, dryRun{store})
}

// Import stores every row or none. It leaves alone the subscribers and the
// columns that the file lacks, and what subscribers have set for themselves.
func (r *Roster) Import(ctx context.Context, store features.Store) (summary Summary, err error) {
	numbers := make([]features.Number, len(r.Subscribers))
	for i, s := range r.Subscribers {
		numbers[i] = s.Number
	}
	err = store.Update(ctx, numbers, func(stored []*features.Subscriber) (records []features.Record, err error) {
		summary = Summary{}
		for i, before := range stored {
			record := features.Record{Time: time.Now(), Kind: features.ServiceChange, Subscriber: numbers[i], Actor: r.Actor, Door: features.ByImport}
			if before == nil {
				stored[i], record.Detail = r.Subscribers[i], "added"
				records = append(records, record)
				summary.Added++
				continue
			}
			after := Own(before)
			if err := r.apply(r.rows[i], after); err != nil {
				return nil, err
			}
			if reflect.DeepEqual(Own(before), after) {
				summary.Unchanged++
				continue
			}
			stored[i], record.Detail = after, "provision changed"
			records = append(records, record)
			summary.Changed++
		}
		return records, nil
	})
	return summary, err
}
