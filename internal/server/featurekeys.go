package server

import (
	"context"
	"log/slog"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"telefonista/internal/calls/adapter"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

// featureKeys keeps phones' own DND and forward keys in step with the store, both ways.
type featureKeys struct {
	site  *telephony.Site
	store *redisstate.Store
	// subscriptions outlive the server, as they do on the PBX.
	subscriptions storage.Table[adapter.KeySubscription]
	pbx           adapter.FeatureKeys
	tell          func([]telephony.Tell)
	log           *slog.Logger

	// mu is held from reading a subscriber to showing the keys, so that the last word is the newest.
	mu      sync.Mutex
	devices map[string]*keyDevice
}

// keyDevice is a subscribed device, with whose keys it shows and how.
type keyDevice struct {
	adapter.KeySubscription
	number telephony.Number
	shown  []telephony.PhoneKey
}

// keepFeatureKeys starts afresh after any fault, until ctx ends.
func (c *connection) keepFeatureKeys(ctx context.Context) {
	pbx, able := c.pbx.(adapter.FeatureKeys)
	if !able || !c.config.FreeSWITCH.FeatureKeys {
		return
	}
	k := &featureKeys{
		site: c.config.Site, store: c.store.Store, pbx: pbx, tell: c.Tell, log: c.log,
		subscriptions: storage.TableOf[adapter.KeySubscription](c.store.Store, storage.KeySubscriptions(c.config.SiteName)),
	}
	for reported := false; ; reported = true {
		err := k.run(ctx)
		if ctx.Err() != nil {
			return
		} else if !reported {
			k.log.Warn("cannot keep the phones' keys in step; trying again", "error", err)
		}
		telephony.Wait(ctx, time.Second)
	}
}

func (k *featureKeys) run(ctx context.Context) error {
	cursor, err := k.store.Newest(ctx)
	if err != nil {
		return err
	}
	stored, err := k.subscriptions.All(ctx)
	if err != nil {
		return err
	}
	k.devices = map[string]*keyDevice{}
	for name, subscription := range stored {
		k.devices[name] = &keyDevice{KeySubscription: *subscription}
	}
	tasks, ctx := errgroup.WithContext(ctx)
	tasks.Go(func() error { return k.followStore(ctx, cursor) })
	tasks.Go(func() error { return k.followPhones(ctx) })
	return tasks.Wait()
}

func (k *featureKeys) followStore(ctx context.Context, cursor storage.Cursor) error {
	err := k.refresh(ctx, func(*keyDevice) bool { return true })
	for err == nil {
		var entries []storage.Entry
		entries, err = k.store.After(ctx, cursor)
		changed, provisioned := map[telephony.Number]bool{}, false
		for _, e := range entries {
			if cursor = e.ID; e.Kind == telephony.ServiceChange && e.Subscriber != "" {
				// A new provision may give any phone to another subscriber.
				changed[e.Subscriber], provisioned = true, provisioned || e.Service == ""
			}
		}
		if len(changed) > 0 {
			err = k.refresh(ctx, func(d *keyDevice) bool { return provisioned || changed[d.number] })
		}
	}
	return err
}

func (k *featureKeys) refresh(ctx context.Context, concerned func(*keyDevice) bool) (err error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	for name, d := range k.devices {
		if time.Now().After(d.Expires) {
			delete(k.devices, name)
			err = k.subscriptions.Put(ctx, name, nil)
		} else if concerned(d) {
			err = k.show(ctx, d)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// show sends the keys that differ from what the device shows. A phone that has
// never been a subscriber's is left alone.
func (k *featureKeys) show(ctx context.Context, d *keyDevice) error {
	subscriber, err := k.store.SubscriberAt(ctx, d.Phone)
	if err != nil || subscriber == nil && d.number == "" {
		return err
	} else if subscriber != nil {
		d.number = subscriber.Number
	}
	keys := k.site.PhoneKeys(subscriber)
	stale := slices.DeleteFunc(slices.Clone(keys), func(key telephony.PhoneKey) bool { return slices.Contains(d.shown, key) })
	d.shown = keys
	return k.pbx.ShowKeys(ctx, d.KeySubscription, stale)
}

func (k *featureKeys) followPhones(ctx context.Context) error {
	for {
		request, err := k.pbx.NextKeyRequest(ctx)
		if err == nil {
			err = k.answer(ctx, request)
		}
		if err != nil {
			return err
		}
	}
}

// answer always tells the device how its key stands, which sets a refused one back.
func (k *featureKeys) answer(ctx context.Context, request adapter.KeyRequest) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	name, d := string(request.Phone)+" "+request.Contact, &keyDevice{KeySubscription: request.KeySubscription}
	before := k.devices[name]
	if pressed := request.Pressed; pressed != nil {
		if err := k.press(ctx, request.Phone, *pressed); err != nil {
			return err
		} else if before != nil {
			before.shown = slices.DeleteFunc(before.shown, func(key telephony.PhoneKey) bool { return key.When == pressed.When })
			d.shown = before.shown
		}
	}
	if time.Now().After(d.Expires) {
		if before == nil {
			return nil
		} else if before.CallID != d.CallID { // its other subscription goes on
			return k.show(ctx, before)
		}
		delete(k.devices, name)
		return k.subscriptions.Put(ctx, name, nil)
	}
	if err := k.subscriptions.Put(ctx, name, &d.KeySubscription); err != nil {
		return err
	}
	k.devices[name] = d
	return k.show(ctx, d)
}

func (k *featureKeys) press(ctx context.Context, phone telephony.Phone, key telephony.PhoneKey) error {
	by, err := k.store.SubscriberAt(ctx, phone)
	if by == nil {
		return err
	}
	reply, err := k.site.Control(k.store).Run(ctx, telephony.Actor{Subscriber: by, Door: telephony.ByPhoneKey}, k.site.PressKey(by, key))
	k.log.Info("phone key", "from", by.Number, "accepted", reply.Accepted)
	k.tell(reply.Tells)
	return err
}
