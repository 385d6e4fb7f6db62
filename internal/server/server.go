// Package server runs the switchboard against a PBX, and keeps it attached.
package server

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

	"github.com/prometheus/client_golang/prometheus/promhttp"
	"golang.org/x/sync/errgroup"

	"telefonista/agi"
	"telefonista/ari"
	"telefonista/esl"
	"telefonista/internal/calls/adapter"
	"telefonista/internal/calls/asterisk"
	"telefonista/internal/settings/config"
	"telefonista/internal/speech/prompts"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/internal/web/admin"
	"telefonista/internal/web/mailer"
	"telefonista/internal/web/webhook"
	"telefonista/redisstate"
)

func newAdapter(c *config.Config) adapter.PBX {
	if c.PBX == config.FreeSWITCH {
		return esl.New(c.FreeSWITCH, c.Site, c.Prompts.Directory)
	}
	return ari.New(c.Asterisk, c.Site, c.Prompts.Directory)
}

// endpoints is nil without a password for ARI, which is optional with FastAGI.
func endpoints(c *config.Config) asterisk.EndpointReader {
	if c.Asterisk.Password == "" {
		return nil
	}
	return ari.NewEndpointReader(c.Asterisk)
}

func lacksPassword(c *config.Config) bool {
	if c.PBX == config.FreeSWITCH {
		return c.FreeSWITCH.Password == ""
	}
	return c.Asterisk.Password == "" && !c.UsesAGI()
}

// Run serves calls until ctx ends. The calls stay up on the PBX. Outside the lab, labPhones is nil.
func Run(ctx context.Context, c *config.Config, labPhones admin.LabPhones, log *slog.Logger) error {
	if lacksPassword(c) {
		return fmt.Errorf("%s.password: must be set", c.PBX)
	} else if err := prompts.Install(c.Prompts.Directory, c.Prompts.Recordings); err != nil {
		return fmt.Errorf("prompts: %w", err)
	}
	store := redisstate.New(c.Redis).Site(c.SiteName).Mirror()
	defer store.Close()
	// The API has connections of its own, so that no client of it can starve a call.
	bulk := redisstate.New(c.Redis.ForBulk())
	defer bulk.Close()

	node := &node{config: c, store: store, log: log}
	api := &admin.Server{
		Site: c.Site, Store: bulk.Site(c.SiteName), Log: log, Phones: labPhones,
		Tell: node.tell, Call: node.call, Registered: node.registered, Ready: node.ready, Metrics: promhttp.Handler(),
	}
	serveCalls := node.run
	if c.UsesAGI() {
		api.Ready = store.Ready
		serveCalls = func(ctx context.Context) error { return agi.Run(ctx, c, store, endpoints(c), log) }
	}

	tasks, ctx := errgroup.WithContext(ctx)
	background := func(task func()) { tasks.Go(func() error { task(); return nil }) }
	startCalls := func() {
		tasks.Go(func() error {
			if loaded, err := load(ctx, store, node.report); !loaded {
				return err
			}
			loadedAt := store.LoadedAt()
			background(func() { warnOfFraud(ctx, bulk, loadedAt, log) })
			background(func() { store.Follow(ctx, log) })
			background(func() { webhook.Run(ctx, bulk, log) })
			background(func() { mailer.Run(ctx, c.Mail, c.Site, bulk, log) })
			return serveCalls(ctx)
		})
	}
	// The API comes first, so that it is there when the log says ready.
	if c.API.Listen == "" {
		startCalls()
	} else {
		tasks.Go(func() error { return api.Run(ctx, c.API, startCalls) })
	}
	defer log.Info("stopped")
	return tasks.Wait()
}

// load waits for the profiles. Until then the PBX's fallback serves the calls better than we could.
func load(ctx context.Context, store *redisstate.Mirror, report func(error)) (loaded bool, err error) {
	for ok := true; ok; ok = telephony.Wait(ctx, retryPause) {
		if err = store.Ready(ctx); err == nil {
			err = store.Load(ctx)
		}
		if err == nil || errors.Is(err, storage.ErrNewerFormat) {
			return err == nil, err
		}
		report(err)
	}
	return false, nil
}
