package esl

import (
	"context"
	"crypto/rand"
	"fmt"
	"sync"

	"golang.org/x/sync/errgroup"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/settings"
	"telefonista/internal/telephony"
)

// FreeSWITCH is a switchboard.PBX.
type FreeSWITCH struct {
	config  Config
	site    *telephony.Site
	prompts string
	// name marks the PBX as ours, so that we notice when another server has taken it.
	name string

	mu       sync.Mutex
	listener switchboard.Listener
	commands *pool
	channels map[switchboard.LegID]*channel
	lit      map[telephony.Lamp]bool
	// current is true once a call has shown that the installed dialplan takes calls back.
	current bool
}

var _ switchboard.PBX = (*FreeSWITCH)(nil)

// New returns an adapter that is not yet attached. Prompts is the folder of
// the recordings, as FreeSWITCH sees it.
func New(config settings.FreeSWITCH, site *telephony.Site, prompts string) *FreeSWITCH {
	detached := newPool()
	close(detached.closed)
	return &FreeSWITCH{
		config: Config{config}, site: site, prompts: prompts, name: rand.Text(), commands: detached,
		channels: map[switchboard.LegID]*channel{}, lit: map[telephony.Lamp]bool{},
	}
}

// eventBacklog is how many events wait while we take stock.
const eventBacklog = 1 << 14

// Attach serves one connection, and returns why it ended.
func (f *FreeSWITCH) Attach(ctx context.Context, listener switchboard.Listener) error {
	tasks, ctx := errgroup.WithContext(ctx)
	backlog := make(chan event, eventBacklog)
	events, err := connect(ctx, f.config, func(e event) {
		select {
		case backlog <- e:
		case <-ctx.Done():
		}
	})
	if err != nil {
		return fmt.Errorf("connect to FreeSWITCH: %w", err)
	}
	defer events.close()
	commands := newPool()
	f.mu.Lock()
	f.listener, f.commands = listener, commands
	f.mu.Unlock()
	tasks.Go(func() error {
		return commands.keep(ctx, func(ctx context.Context) (*conn, error) { return connect(ctx, f.config, func(event) {}) })
	})
	tasks.Go(func() error {
		if err := f.resume(ctx, events, listener); err != nil {
			return err
		}
		tasks.Go(func() error { return f.beat(ctx, events) })
		tasks.Go(func() error { return nudge(ctx, events) })
		return f.follow(ctx, events, backlog)
	})
	return tasks.Wait()
}

func (f *FreeSWITCH) follow(ctx context.Context, events *conn, backlog <-chan event) error {
	for {
		select {
		case e := <-backlog:
			f.translate(ctx, e)
		case <-events.done:
			return events.err
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (f *FreeSWITCH) resume(ctx context.Context, events *conn, listener switchboard.Listener) error {
	for _, line := range subscription() {
		if _, err := events.send(ctx, command{line: line}); err != nil {
			return err
		}
	}
	if _, err := events.send(ctx, command{line: "api global_setvar " + f.config.Own(serverGlobal) + "=" + f.name}); err != nil {
		return err
	}
	snapshot, err := f.snapshot(ctx)
	if err != nil {
		return err
	}
	// Calls may come as soon as the listener says that it is ready.
	if err := f.promiseCalls(ctx, events, promise); err != nil {
		return err
	}
	return listener.Resume(ctx, snapshot)
}
