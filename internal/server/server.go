// Package server runs the switchboard against a PBX, and keeps it attached.
package server

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"telefonista/internal/ari"
	"telefonista/internal/config"
	"telefonista/internal/esl"
	"telefonista/internal/prompts"
	"telefonista/internal/redisstate"
	"telefonista/internal/switchboard"
)

// retryPause is the wait between attempts to attach.
const retryPause = 250 * time.Millisecond

// pbx is a switch that can be attached to.
type pbx interface {
	switchboard.PBX
	// Attach serves one connection, and returns why it ended.
	Attach(context.Context, switchboard.Listener) error
}

func adapter(c *config.Config, log *slog.Logger) (pbx, error) {
	switch {
	case c.PBX == config.Asterisk && c.Asterisk.Password != "":
		return ari.New(c.Asterisk, c.Prompts.Directory, log), nil
	case c.PBX == config.FreeSWITCH && c.FreeSWITCH.Password != "":
		return esl.New(c.FreeSWITCH, c.Prompts.Directory), nil
	default:
		return nil, fmt.Errorf("%s.password: must be set", c.PBX)
	}
}

// Run serves calls until ctx ends. The calls stay up on the PBX.
func Run(ctx context.Context, c *config.Config, log *slog.Logger) error {
	pbx, err := adapter(c, log)
	if err != nil {
		return err
	}
	if err := prompts.Install(c.Prompts.Directory, c.Prompts.Recordings); err != nil {
		return fmt.Errorf("prompts: %w", err)
	}
	store := redisstate.New(c.Redis)
	defer store.Close()
	board := switchboard.New(c.Site, store.Site(c.SiteName), pbx, log)
	defer board.Close()

	s := &server{Board: board, log: log}
	for {
		err := store.Ready(ctx)
		if errors.Is(err, redisstate.ErrNewerFormat) {
			return err
		}
		if err == nil || s.wasReady {
			attached, detach := context.WithCancel(ctx)
			err = pbx.Attach(attached, s)
			detach()
		}
		if ctx.Err() != nil {
			log.Info("stopping")
			return nil
		}
		s.report(err)
		time.Sleep(retryPause)
	}
}

// server tells the operator how the connection stands.
type server struct {
	*switchboard.Board
	log *slog.Logger
	// wasReady lets the server attach again while Redis is away.
	wasReady  bool
	lastFault string
}

func (s *server) Resume(ctx context.Context, snapshot switchboard.Snapshot) error {
	if err := s.Board.Resume(ctx, snapshot); err != nil {
		return err
	}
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
