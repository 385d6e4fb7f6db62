package server

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/settings/config"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

const (
	// retryPause is the wait between attempts to attach.
	retryPause = 250 * time.Millisecond
	// drainTime is how long a server that is told to stop waits for a quiet moment.
	drainTime = 3 * time.Second
)

var (
	errStandingBy = errors.New("standing by: another server has this PBX")
	errDetached   = errors.New("not attached to the PBX")
)

// operator works a PBX whenever it has the lease.
type operator struct {
	config *config.Config
	store  *redisstate.Mirror
	log    *slog.Logger

	// board is set while attached.
	board      atomic.Pointer[switchboard.Board]
	standingBy atomic.Bool
	lastFault  string
	attached   bool
}

func (o *operator) run(ctx context.Context) error {
	for ctx.Err() == nil {
		lease := newLease(o.store, o.config.SiteName)
		if err := lease.acquire(ctx, o.report); errors.Is(err, redisstate.ErrNewerFormat) {
			return err
		} else if err == nil {
			o.standingBy.Store(false)
			o.serve(ctx, adapter(o.config), lease)
		}
	}
	return nil
}

// serve is one term as the active server. Each has a board of its own, since
// another server may have changed the calls in between.
func (o *operator) serve(stop context.Context, pbx pbx, lease *lease) {
	term, end := context.WithCancel(context.WithoutCancel(stop))
	keeping, giveUp := context.WithCancel(context.WithoutCancel(stop))
	var keeper sync.WaitGroup
	keeper.Go(func() {
		lease.keep(keeping)
		end()
	})
	board := switchboard.New(o.config.Site, o.store, pbx, o.log, lease.held)
	defer context.AfterFunc(stop, func() {
		board.Drain(drainTime)
		end()
	})()

	for ok := true; ok; ok = telephony.Wait(term, retryPause) {
		err := o.attach(term, pbx, board)
		if term.Err() == nil {
			o.report(err)
		}
		if errors.Is(err, switchboard.ErrReplaced) {
			lease.lose()
			end()
		}
	}
	board.Close()
	giveUp()
	keeper.Wait()
	lease.release()
}

func (o *operator) attach(ctx context.Context, pbx pbx, board *switchboard.Board) error {
	ctx, detach := context.WithCancel(ctx)
	c := &connection{Board: board, operator: o, pbx: pbx}
	err := pbx.Attach(ctx, c)
	o.board.Store(nil)
	attachedGauge.Set(0)
	detach()
	c.tasks.Wait()
	return err
}

// connection is the board as one connection to the PBX sees it.
type connection struct {
	*switchboard.Board
	*operator
	pbx   pbx
	tasks sync.WaitGroup
}

func (c *connection) Resume(ctx context.Context, snapshot switchboard.Snapshot) error {
	if err := c.Board.Resume(ctx, snapshot); err != nil {
		return err
	}
	c.tasks.Go(func() { lamps{c.store.Store, c.pbx, c.log}.keep(ctx) })
	if c.attached {
		reconnects.Inc()
	}
	c.attached, c.lastFault = true, ""
	c.board.Store(c.Board)
	attachedGauge.Set(1)
	c.log.Info("ready", "legs", len(snapshot.Answered))
	return nil
}

// report logs a fault once, however often it repeats.
func (o *operator) report(err error) {
	if o.standingBy.Store(errors.Is(err, errStandingBy)); err.Error() == o.lastFault {
		return
	}
	if o.lastFault = err.Error(); errors.Is(err, errStandingBy) {
		o.log.Info(o.lastFault)
	} else {
		o.log.Warn("not attached; trying again", "error", err)
	}
}

func (o *operator) ready(ctx context.Context) error {
	switch {
	case o.standingBy.Load():
		return errStandingBy
	case o.board.Load() == nil:
		return errDetached
	default:
		return o.store.Ready(ctx)
	}
}

func (o *operator) tell(tells []telephony.Tell) {
	if board := o.board.Load(); board != nil {
		board.Tell(tells)
	}
}
