package esl

import (
	"context"
	"crypto/rand"
	"fmt"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"telefonista/internal/features"
	"telefonista/internal/switchboard"
)

const (
	// commandConnections is how many commands run at once: each holds up its connection.
	commandConnections = 4
	heartbeat          = time.Second
	nudgeInterval      = 4 * time.Millisecond
	// promise is for how long a heartbeat makes the dialplan send us calls.
	promise = 3 * time.Second
)

// FreeSWITCH is a switchboard.PBX.
type FreeSWITCH struct {
	config  Config
	prompts string
	// name marks the PBX as ours, so that we notice when another server has taken it.
	name string

	mu       sync.Mutex
	listener switchboard.Listener
	// idle lends the connections for commands.
	idle     chan *conn
	channels map[switchboard.LegID]*channel
	lit      map[features.Lamp]bool
}

var _ switchboard.PBX = (*FreeSWITCH)(nil)

// New returns an adapter that is not yet attached. Prompts is the folder of
// the recordings, as FreeSWITCH sees it.
func New(config Config, prompts string) *FreeSWITCH {
	return &FreeSWITCH{
		config: config, prompts: prompts, name: rand.Text(),
		channels: map[switchboard.LegID]*channel{}, lit: map[features.Lamp]bool{},
	}
}

// eventBacklog is how many events wait while we take stock.
const eventBacklog = 1 << 14

// Attach serves one connection, and returns why it ended.
func (f *FreeSWITCH) Attach(ctx context.Context, listener switchboard.Listener) error {
	tasks, ctx := errgroup.WithContext(ctx)
	events := make(chan event, eventBacklog)
	conns, err := f.connectAll(ctx, func(e event) {
		select {
		case events <- e:
		case <-ctx.Done():
		}
	})
	for _, c := range conns {
		defer c.close()
	}
	if err != nil {
		return fmt.Errorf("connect to FreeSWITCH: %w", err)
	}
	if err := f.resume(ctx, conns, listener); err != nil {
		return err
	}
	for _, c := range conns {
		tasks.Go(func() error {
			select {
			case <-c.done:
				return c.err
			case <-ctx.Done():
				return ctx.Err()
			}
		})
	}
	tasks.Go(func() error { return f.beat(ctx, conns[0]) })
	tasks.Go(func() error { return nudge(ctx, conns[0]) })
	tasks.Go(func() error {
		for {
			select {
			case e := <-events:
				f.translate(ctx, e)
			case <-ctx.Done():
				return ctx.Err()
			}
		}
	})
	return tasks.Wait()
}

// connectAll returns the connection for events first.
func (f *FreeSWITCH) connectAll(ctx context.Context, handle func(event)) (conns []*conn, err error) {
	for range 1 + commandConnections {
		c, err := connect(ctx, f.config.Address, f.config.Password, handle)
		if err != nil {
			return conns, err
		}
		conns = append(conns, c)
	}
	return conns, nil
}

func (f *FreeSWITCH) resume(ctx context.Context, conns []*conn, listener switchboard.Listener) error {
	idle := make(chan *conn, commandConnections)
	for _, c := range conns[1:] {
		idle <- c
	}
	f.mu.Lock()
	f.idle, f.listener = idle, listener
	f.mu.Unlock()
	if _, err := conns[0].send(ctx, command{line: "event plain " + subscription()}); err != nil {
		return err
	}
	if _, err := conns[0].send(ctx, command{line: "api global_setvar telefonista_server=" + f.name}); err != nil {
		return err
	}
	snapshot, err := f.snapshot(ctx)
	if err != nil {
		return err
	}
	// Calls may come as soon as the listener says that it is ready.
	if err := promiseCalls(ctx, conns[0], promise); err != nil {
		return err
	}
	return listener.Resume(ctx, snapshot)
}

// beat finds a connection that has stalled, and tells the dialplan that we are here.
func (f *FreeSWITCH) beat(ctx context.Context, c *conn) error {
	for {
		select {
		case <-time.After(heartbeat):
			if f.replaced(ctx, c) {
				return switchboard.ErrReplaced
			} else if err := promiseCalls(ctx, c, promise); err != nil {
				return fmt.Errorf("no answer to the heartbeat: %w", err)
			}
		case <-ctx.Done():
			parting, cancel := context.WithTimeout(context.WithoutCancel(ctx), heartbeat/4)
			defer cancel()
			if !f.replaced(parting, c) {
				_ = promiseCalls(parting, c, 0) // else it lapses by itself
			}
			return ctx.Err()
		}
	}
}

func (f *FreeSWITCH) replaced(ctx context.Context, c *conn) bool {
	name, err := c.send(ctx, command{line: "api global_getvar telefonista_server"})
	return err == nil && len(name) == len(f.name) && name != f.name
}

// nudge shortens the wait for events. FreeSWITCH sends those that are queued
// every 20 ms, or whenever something comes from us, be it an empty line.
func nudge(ctx context.Context, c *conn) (err error) {
	ticker := time.NewTicker(nudgeInterval)
	defer ticker.Stop()
	for err == nil {
		select {
		case <-ticker.C:
			err = c.write([]byte("\n"), nil)
		case <-ctx.Done():
			err = ctx.Err()
		}
	}
	return err
}

// promiseCalls goes by FreeSWITCH's own clock.
func promiseCalls(ctx context.Context, c *conn, d time.Duration) error {
	text, err := c.send(ctx, command{line: "api strepoch"})
	if err != nil {
		return err
	}
	now, err := strconv.ParseInt(text, 10, 64)
	if err == nil {
		_, err = c.send(ctx, command{line: fmt.Sprint("api global_setvar telefonista_until=", now+int64(d.Seconds()))})
	}
	return err
}

func (f *FreeSWITCH) send(ctx context.Context, cmd command) (string, error) {
	f.mu.Lock()
	idle := f.idle
	f.mu.Unlock()
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	select {
	case c := <-idle:
		defer func() { idle <- c }()
		return c.send(ctx, cmd)
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

// api runs a command. Its arguments stay out of the error: they may hold a
// withheld number.
func (f *FreeSWITCH) api(ctx context.Context, name string, args ...string) (string, error) {
	reply, err := f.send(ctx, command{line: strings.Join(append([]string{"api", name}, args...), " ")})
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	return reply, nil
}

// on runs a command on a channel.
func (f *FreeSWITCH) on(ctx context.Context, leg switchboard.LegID, name string, args ...string) error {
	_, err := f.api(ctx, name, append([]string{f.uuidOf(leg)}, args...)...)
	return f.gone(ctx, leg, err)
}

// execute queues an application for a channel's own thread.
func (f *FreeSWITCH) execute(ctx context.Context, leg switchboard.LegID, application, argument string) error {
	_, err := f.send(ctx, command{
		line:    "sendmsg " + f.uuidOf(leg),
		headers: []string{"call-command", "execute", "execute-app-name", application, "execute-app-arg", argument},
	})
	return f.gone(ctx, leg, err)
}

// gone turns a refusal into ErrGone if the channel has ended. Each command has
// its own words for that, so we ask.
func (f *FreeSWITCH) gone(ctx context.Context, leg switchboard.LegID, err error) error {
	if isRefusal(err) {
		if exists, _ := f.api(ctx, "uuid_exists", f.uuidOf(leg)); exists == "false" {
			return fmt.Errorf("%w: %w", switchboard.ErrGone, err)
		}
	}
	return err
}
