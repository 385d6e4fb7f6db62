// Package server runs the switchboard against a PBX, and keeps it attached.
package server

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"
	"golang.org/x/sync/errgroup"

	"telefonista/internal/admin"
	"telefonista/internal/agi"
	"telefonista/internal/ari"
	"telefonista/internal/config"
	"telefonista/internal/esl"
	"telefonista/internal/features"
	"telefonista/internal/labphones"
	"telefonista/internal/prompts"
	"telefonista/internal/redisstate"
	"telefonista/internal/switchboard"
	"telefonista/internal/webhook"
)

// retryPause is the wait between attempts to attach.
const retryPause = 250 * time.Millisecond

// pbx is a switch that can be attached to.
type pbx interface {
	switchboard.PBX
	// Attach serves one connection, and returns why it ended.
	Attach(context.Context, switchboard.Listener) error
	Light(ctx context.Context, lamp features.Lamp, lit bool) error
	Lit(ctx context.Context) ([]features.Lamp, error)
}

func adapter(c *config.Config) (pbx, error) {
	switch {
	case c.PBX == config.Asterisk && c.Asterisk.Password != "":
		return ari.New(c.Asterisk, c.Prompts.Directory), nil
	case c.PBX == config.FreeSWITCH && c.FreeSWITCH.Password != "":
		return esl.New(c.FreeSWITCH, c.Prompts.Directory), nil
	default:
		return nil, fmt.Errorf("%s.password: must be set", c.PBX)
	}
}

// Run serves calls until ctx ends. The calls stay up on the PBX.
func Run(ctx context.Context, c *config.Config, log *slog.Logger) error {
	if err := prompts.Install(c.Prompts.Directory, c.Prompts.Recordings); err != nil {
		return fmt.Errorf("prompts: %w", err)
	}
	store := redisstate.New(c.Redis)
	defer store.Close()
	if err := store.Ready(ctx); errors.Is(err, redisstate.ErrNewerFormat) {
		return err
	}
	// The API has connections of its own, so that no client of it can starve a call.
	bulk := redisstate.New(c.Redis.ForBulk())
	defer bulk.Close()
	api := &admin.Server{
		Site: c.Site, Store: bulk.Site(c.SiteName), Log: log, Phones: labphones.New(c.Lab),
		Tell: func([]features.Tell) {}, Ready: store.Ready, Metrics: promhttp.Handler(),
	}
	serveCalls := agi.Server{Config: c.AGI, Site: c.Site, Store: store.Site(c.SiteName), Prompts: c.Prompts.Directory, Domain: c.Asterisk.SIPDomain, Log: log}.Run
	if !c.UsesAGI() {
		pbx, err := adapter(c)
		if err != nil {
			return err
		}
		s := &server{Board: switchboard.New(c.Site, store.Site(c.SiteName), pbx, log), store: store, pbx: pbx, log: log}
		defer s.Close()
		api.Tell, serveCalls = s.Tell, s.attach
	}
	if api.Phones != nil {
		defer api.Phones.Unplug()
	}

	tasks, ctx := errgroup.WithContext(ctx)
	// The API comes first, so that it is there when the log says ready.
	startCalls := func() { tasks.Go(func() error { return serveCalls(ctx) }) }
	if c.API.Listen == "" {
		startCalls()
	} else {
		tasks.Go(func() error { return api.Run(ctx, c.API, startCalls) })
	}
	tasks.Go(func() error {
		webhook.Run(ctx, bulk, log)
		return nil
	})
	return tasks.Wait()
}

// server tells the operator how the connection stands.
type server struct {
	*switchboard.Board
	store *redisstate.Store
	pbx   pbx
	log   *slog.Logger
	// tasks last as long as a connection.
	tasks sync.WaitGroup
	// wasReady lets the server attach again while Redis is away.
	wasReady  bool
	lastFault string
}

func (s *server) attach(ctx context.Context) error {
	for {
		err := s.store.Ready(ctx)
		if errors.Is(err, redisstate.ErrNewerFormat) {
			return err
		}
		if err == nil || s.wasReady {
			attached, detach := context.WithCancel(ctx)
			err = s.pbx.Attach(attached, s)
			detach()
			s.tasks.Wait()
		}
		if ctx.Err() != nil {
			s.log.Info("stopping")
			return nil
		}
		s.report(err)
		time.Sleep(retryPause)
	}
}

func (s *server) Resume(ctx context.Context, snapshot switchboard.Snapshot) error {
	if err := s.Board.Resume(ctx, snapshot); err != nil {
		return err
	}
	s.tasks.Go(func() { lamps{s.store, s.pbx, s.log}.keep(ctx) })
	s.wasReady, s.lastFault = true, ""
	s.log.Info("ready", "legs", len(snapshot.Answered))
	return nil
}

// report logs a fault once, however often it repeats.
func (s *server) report(err error) {
	if err.Error() != s.lastFault {
		s.lastFault = err.Error()
		s.log.Warn("not attached, so calls take the fallback dialplan; trying again", "error", err)
	}
}
