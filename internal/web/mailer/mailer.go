// Package mailer sends the e-mail notices of missed calls. It follows the usage
// records, so no call waits for it, and keeps its queue in the store.
package mailer

import (
	"context"
	"crypto/rand"
	"log/slog"
	"maps"
	"slices"
	"time"

	"telefonista/internal/settings"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

const (
	round = time.Second
	// lease outlasts the sending of one letter.
	lease = 2 * sendTimeout
	// tries, with the pause doubling from a second, last about nine hours.
	tries = 16
	// maxQueued bounds what a dead mail server can cost.
	maxQueued = 10_000
)

// leaseName is also that of the cursor in the records.
const leaseName = "mail"

// queued is a letter in the outbox.
type queued struct {
	letter
	Subscriber telephony.Number `json:"subscriber"`
	Tries      int              `json:"tries,omitempty"`
	Due        time.Time        `json:"due,omitzero"`
}

type mailer struct {
	config  settings.Mail
	site    *telephony.Site
	store   *redisstate.Store
	log     *slog.Logger
	holder  string
	outbox  storage.Table[queued]
	cursors storage.Table[storage.Cursor]
}

// Run sends until ctx ends, each letter at least once. Of the servers that share a store, one does.
func Run(ctx context.Context, config settings.Mail, site *telephony.Site, store *redisstate.Store, log *slog.Logger) {
	if config.Server == "" {
		return
	}
	m := mailer{config, site, store, log, rand.Text(), storage.TableOf[queued](store, storage.Outbox), storage.TableOf[storage.Cursor](store, storage.Cursors)}
	for goOn := true; goOn; goOn = telephony.Wait(ctx, round) {
		if m.inCharge(ctx) {
			_ = m.work(ctx) // calls already log a store that is down
		}
	}
	parting, cancel := context.WithTimeout(context.WithoutCancel(ctx), round)
	defer cancel()
	_, _ = store.Hold(parting, leaseName, m.holder, 0) // else it lapses by itself
}

func (m mailer) inCharge(ctx context.Context) bool {
	held, _ := m.store.Hold(ctx, leaseName, m.holder, lease) // not held, if that fails
	return held
}

func (m mailer) work(ctx context.Context) error {
	waiting, err := m.outbox.All(ctx)
	if err == nil {
		err = m.collect(ctx, waiting)
	}
	for _, id := range slices.Sorted(maps.Keys(waiting)) {
		if err == nil && !waiting[id].Due.After(time.Now()) && m.inCharge(ctx) {
			err = m.try(ctx, id, waiting[id])
		}
	}
	return err
}

// collect queues a letter for each new record that asks for one.
func (m mailer) collect(ctx context.Context, waiting map[string]*queued) error {
	cursor, err := m.cursors.Get(ctx, leaseName)
	if err != nil {
		return err
	} else if cursor == nil {
		newest, err := m.store.Newest(ctx)
		if err != nil {
			return err
		}
		return m.cursors.Put(ctx, leaseName, &newest)
	}
	entries, err := m.store.After(ctx, *cursor)
	if len(entries) == 0 {
		return err
	}
	for _, entry := range entries {
		if entry.Missed == nil {
			continue
		}
		to, err := m.store.Subscriber(ctx, entry.Subscriber)
		switch id := string(entry.ID); {
		case err != nil:
			return err
		case to == nil || to.MissedCalls.Email == "":
		case len(waiting) >= maxQueued:
			m.log.Error("e-mail lost: too many are waiting", "subscriber", to.Number)
		default:
			waiting[id] = &queued{letter: missedCall(m.site, to, *entry.Missed), Subscriber: to.Number}
			if err := m.outbox.Put(ctx, id, waiting[id]); err != nil {
				return err
			}
		}
	}
	return m.cursors.Put(ctx, leaseName, &entries[len(entries)-1].ID)
}

// try sends a letter, and keeps it for later unless it is sent or refused for good.
// It drops one whose subscriber has gone, or has given up that address.
func (m mailer) try(ctx context.Context, id string, q *queued) error {
	to, err := m.store.Subscriber(ctx, q.Subscriber)
	if err != nil {
		return err
	} else if to == nil || to.MissedCalls.Email != q.To {
		return m.outbox.Put(ctx, id, nil)
	}
	err = send(ctx, m.config, q.letter)
	q.Due, q.Tries = time.Now().Add(time.Second<<q.Tries), q.Tries+1
	switch {
	case err == nil:
		q = nil
	case isFinal(err) || q.Tries == tries:
		m.log.Error("giving up on an e-mail", "record", id, "error", err)
		q = nil
	case q.Tries == 1:
		m.log.Warn("cannot send an e-mail; will try again", "record", id, "error", err)
	}
	return m.outbox.Put(ctx, id, q)
}
