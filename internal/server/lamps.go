package server

import (
	"context"
	"log/slog"
	"time"

	"telefonista/internal/calls/adapter"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

// lamps keeps a PBX's lamps in step with the store, whoever changes it.
type lamps struct {
	store *redisstate.Store
	pbx   adapter.PBX
	log   *slog.Logger
}

// keep starts afresh after any fault, until ctx ends.
func (l lamps) keep(ctx context.Context) {
	for reported := false; ; {
		err := l.follow(ctx)
		if ctx.Err() != nil {
			return
		} else if !reported {
			l.log.Warn("cannot keep the lamps up to date; trying again", "error", err)
			reported = true
		}
		telephony.Wait(ctx, time.Second)
	}
}

func (l lamps) follow(ctx context.Context) error {
	cursor, err := l.store.Newest(ctx)
	if err == nil {
		err = l.refreshAll(ctx)
	}
	for err == nil {
		var entries []storage.Entry
		entries, err = l.store.After(ctx, cursor)
		for _, e := range entries {
			if cursor = e.ID; err == nil && e.Kind == telephony.ServiceChange && (e.Service == telephony.DND || e.Service == telephony.CFU || e.Door != telephony.ByImport && e.Service == "") {
				err = l.refresh(ctx, e.Subscriber)
			}
		}
	}
	return err
}

// refreshAll visits the lamps that are lit in the store or on the PBX.
func (l lamps) refreshAll(ctx context.Context) error {
	numbers, err := l.store.Lit(ctx)
	if err != nil {
		return err
	}
	lit, err := l.pbx.Lit(ctx)
	for _, lamp := range lit {
		press, _ := telephony.PressLamp(string(lamp))
		numbers = append(numbers, press.For)
	}
	for _, number := range numbers {
		if err == nil {
			err = l.refresh(ctx, number)
		}
	}
	return err
}

func (l lamps) refresh(ctx context.Context, number telephony.Number) error {
	subscriber, err := l.store.Subscriber(ctx, number)
	for lamp, lit := range telephony.LampsOf(number, subscriber) {
		if err == nil {
			err = l.pbx.Light(ctx, lamp, lit)
		}
	}
	return err
}
