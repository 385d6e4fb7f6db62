// Package esl translates between FreeSWITCH's Event Socket and the switchboard.
// It is the server's own, and no part of the offered API.
package esl

import (
	"context"
	"crypto/rand"
	"fmt"
	"sync"

	"golang.org/x/sync/errgroup"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/adapter"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/settings"
	"telefonista/internal/telephony"
)

// pbx is FreeSWITCH as the switchboard sees it.
type pbx struct {
	config  config
	site    *telephony.Site
	prompts string
	// name marks the PBX as ours, so that we notice when another server has taken it.
	name string
	// keyRequests wait for NextKeyRequest.
	keyRequests chan adapter.KeyRequest
	// newSessions tells nudge that a call is on its way.
	newSessions chan struct{}

	mu       sync.Mutex
	listener switchboard.Listener
	commands *socket.Pool
	channels map[switchboard.LegID]*channel
	// picked has the legs whose end waits for their picker.
	picked map[switchboard.LegID]bool
	lit    map[telephony.Lamp]bool
	// current is true once a call has shown that the installed dialplan takes calls back.
	current bool
}

// New returns an adapter that is not yet attached. Prompts is the folder of
// the recordings, as FreeSWITCH sees it.
func New(c settings.FreeSWITCH, site *telephony.Site, prompts string) adapter.PBX {
	return &pbx{
		config: config{c}, site: site, prompts: prompts, name: rand.Text(), commands: socket.ClosedPool(),
		keyRequests: make(chan adapter.KeyRequest, keyBacklog), newSessions: make(chan struct{}, 1),
		channels: map[switchboard.LegID]*channel{}, picked: map[switchboard.LegID]bool{}, lit: map[telephony.Lamp]bool{},
	}
}

// eventBacklog is how many events wait while we take stock.
const eventBacklog = 1 << 14

// Attach serves one connection, and returns why it ended.
func (f *pbx) Attach(ctx context.Context, listener switchboard.Listener) error {
	tasks, ctx := errgroup.WithContext(ctx)
	backlog := make(chan socket.Event, eventBacklog)
	events, err := f.config.connect(ctx, func(e socket.Event) {
		select {
		case backlog <- e:
		case <-ctx.Done():
		}
	})
	if err != nil {
		return fmt.Errorf("connect to FreeSWITCH: %w", err)
	}
	defer events.Close()
	commands := socket.NewPool()
	f.mu.Lock()
	f.listener, f.commands = listener, commands
	f.mu.Unlock()
	tasks.Go(func() error {
		return commands.Keep(ctx, func(ctx context.Context) (*socket.Conn, error) { return f.config.connect(ctx, func(socket.Event) {}) })
	})
	tasks.Go(func() error {
		if err := f.resume(ctx, events, listener); err != nil {
			return err
		}
		tasks.Go(func() error { return f.beat(ctx, events) })
		tasks.Go(func() error { return f.nudge(ctx, events) })
		return f.follow(ctx, events, backlog)
	})
	return tasks.Wait()
}

func (f *pbx) follow(ctx context.Context, events *socket.Conn, backlog <-chan socket.Event) error {
	for {
		select {
		case e := <-backlog:
			f.translate(ctx, e)
		case <-events.Done():
			return events.Err()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (f *pbx) resume(ctx context.Context, events *socket.Conn, listener switchboard.Listener) error {
	for _, line := range f.config.subscription() {
		if _, err := events.Send(ctx, socket.Command{Line: line}); err != nil {
			return err
		}
	}
	if _, err := events.Send(ctx, socket.Command{Line: "api global_setvar " + f.config.Own(serverGlobal) + "=" + f.name}); err != nil {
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
