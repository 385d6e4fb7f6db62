package server

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"telefonista/internal/calls/adapter"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/settings/config"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

const (
	// retryPause is the wait between attempts to attach.
	retryPause = 250 * time.Millisecond
	// drainTime is how long a server that is told to stop waits for the work in progress.
	drainTime = 3 * time.Second
)

var (
	errStandingBy = errors.New("standing by: another server has this PBX")
	errDetached   = errors.New("not attached to the PBX")
)

// node is one server of an active/standby set. It attaches to the PBX whenever it has the lease.
type node struct {
	config *config.Config
	store  *redisstate.Mirror
	log    *slog.Logger

	// board is set while attached.
	board      atomic.Pointer[switchboard.Board]
	standingBy atomic.Bool
	lastFault  string
	attached   bool
}

func (n *node) run(ctx context.Context) error {
	for ctx.Err() == nil {
		lease := newLease(n.store, n.config.SiteName)
		if err := lease.acquire(ctx, n.report); errors.Is(err, storage.ErrNewerFormat) {
			return err
		} else if err == nil {
			n.standingBy.Store(false)
			n.serve(ctx, newAdapter(n.config), lease)
		}
	}
	return nil
}

// serve runs until the lease is lost or stop ends. It makes a new board each
// time, since another server may have changed the calls in between.
func (n *node) serve(stop context.Context, pbx adapter.PBX, lease *lease) {
	active, end := context.WithCancel(context.WithoutCancel(stop))
	renewing, stopRenewing := context.WithCancel(context.WithoutCancel(stop))
	var renewer sync.WaitGroup
	renewer.Go(func() {
		lease.renew(renewing)
		end()
	})
	board := switchboard.New(n.config.Site, n.store, pbx, n.log, lease.held)
	defer context.AfterFunc(stop, func() {
		board.Drain(drainTime)
		end()
	})()

	for ok := true; ok; ok = telephony.Wait(active, retryPause) {
		err := n.attach(active, pbx, board)
		if active.Err() == nil {
			n.report(err)
		}
		if errors.Is(err, switchboard.ErrReplaced) {
			lease.lose()
			end()
		}
	}
	board.Close()
	stopRenewing()
	renewer.Wait()
	lease.release()
}

func (n *node) attach(ctx context.Context, pbx adapter.PBX, board *switchboard.Board) error {
	ctx, detach := context.WithCancel(ctx)
	c := &connection{Board: board, node: n, pbx: pbx}
	err := pbx.Attach(ctx, c)
	n.board.Store(nil)
	attachedGauge.Set(0)
	detach()
	c.tasks.Wait()
	return err
}

// connection is the board as one connection to the PBX sees it.
type connection struct {
	*switchboard.Board
	*node
	pbx   adapter.PBX
	tasks sync.WaitGroup
}

func (c *connection) Resume(ctx context.Context, snapshot switchboard.Snapshot) error {
	if err := c.Board.Resume(ctx, snapshot); err != nil {
		return err
	}
	c.tasks.Go(func() { lamps{c.store.Store, c.pbx, c.log}.keep(ctx) })
	c.tasks.Go(func() { c.keepFeatureKeys(ctx) })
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
func (n *node) report(err error) {
	if n.standingBy.Store(errors.Is(err, errStandingBy)); err.Error() == n.lastFault {
		return
	}
	if n.lastFault = err.Error(); errors.Is(err, errStandingBy) {
		n.log.Info(n.lastFault)
	} else {
		n.log.Warn("not attached; trying again", "error", err)
	}
}

func (n *node) ready(ctx context.Context) error {
	switch {
	case n.standingBy.Load():
		return errStandingBy
	case n.board.Load() == nil:
		return errDetached
	default:
		return n.store.Ready(ctx)
	}
}

func (n *node) tell(tells []telephony.Tell) {
	if board := n.board.Load(); board != nil {
		board.Tell(tells)
	}
}

func (n *node) call(caller *telephony.Subscriber, to telephony.Number) error {
	board := n.board.Load()
	if board == nil {
		return errDetached
	}
	board.CallFor(caller, to)
	return nil
}

func (n *node) registered(ctx context.Context, phones []telephony.Phone) ([]telephony.Phone, error) {
	board := n.board.Load()
	if board == nil {
		return nil, errDetached
	}
	return board.Registered(ctx, phones)
}
