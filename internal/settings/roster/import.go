package roster

import (
	"cmp"
	"context"
	"errors"
	"reflect"
	"time"

	"telefonista/internal/telephony"
)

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

// Preview says what Import would do.
func (r *Roster) Preview(ctx context.Context, store telephony.Store) (Outcome, error) {
	return r.Import(ctx, dryRun{store})
}

// Import stores every row or none. It leaves alone the subscribers and the
// columns that the file lacks, and what subscribers have set for themselves.
func (r *Roster) Import(ctx context.Context, store telephony.Store) (outcome Outcome, err error) {
	numbers := make([]telephony.Number, len(r.Subscribers))
	for i, s := range r.Subscribers {
		numbers[i] = s.Number
	}
	err = store.Update(ctx, numbers, func(stored []*telephony.Subscriber) (records []telephony.Record, err error) {
		outcome = Outcome{}
		for i, before := range stored {
			record := telephony.Record{Time: time.Now(), Kind: telephony.ServiceChange, Subscriber: numbers[i], Actor: r.Actor, Door: telephony.ByImport}
			if before == nil {
				stored[i], record.Detail = r.Subscribers[i], "added"
				records = append(records, record)
				outcome.added(stored[i])
				continue
			}
			after := Own(before)
			if err := r.apply(r.rows[i], after); err != nil {
				return nil, err
			}
			if reflect.DeepEqual(Own(before), after) {
				outcome.Unchanged++
				continue
			}
			stored[i], record.Detail = after, "provision changed"
			records = append(records, record)
			outcome.changed(Own(before), after)
		}
		return records, nil
	})
	outcome.cutShort()
	return outcome, err
}
