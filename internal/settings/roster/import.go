package roster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"time"

	"telefonista/internal/telephony"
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
type dryRun struct{ telephony.Store }

var errDryRun = errors.New("a dry run")

func (d dryRun) Update(ctx context.Context, numbers []telephony.Number, edit func([]*telephony.Subscriber) ([]telephony.Record, error)) error {
	err := d.Store.Update(ctx, numbers, func(found []*telephony.Subscriber) ([]telephony.Record, error) {
		_, err := edit(found)
		return nil, cmp.Or(err, errDryRun)
	})
	if errors.Is(err, errDryRun) {
		return nil
	}
	return err
}

// Preview counts what Import would do.
func (r *Roster) Preview(ctx context.Context, store telephony.Store) (Summary, error) {
	return r.Import(ctx, dryRun{store})
}

// Import stores every row or none. It leaves alone the subscribers and the
// columns that the file lacks, and what subscribers have set for themselves.
func (r *Roster) Import(ctx context.Context, store telephony.Store) (summary Summary, err error) {
	numbers := make([]telephony.Number, len(r.Subscribers))
	for i, s := range r.Subscribers {
		numbers[i] = s.Number
	}
	err = store.Update(ctx, numbers, func(stored []*telephony.Subscriber) (records []telephony.Record, err error) {
		summary = Summary{}
		for i, before := range stored {
			record := telephony.Record{Time: time.Now(), Kind: telephony.ServiceChange, Subscriber: numbers[i], Actor: r.Actor, Door: telephony.ByImport}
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
