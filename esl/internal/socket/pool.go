package socket

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// FreeSWITCH yields the CPU after each byte of a command that it reads, so on a
// full machine one command can take seconds.
const (
	// PoolSize is how many commands run at once: each holds up its connection.
	PoolSize = 16
	// CommandTimeout finds a command that is stuck. The heartbeat finds a
	// FreeSWITCH that is, and sooner.
	CommandTimeout = 30 * time.Second
)

var errDetached = errors.New("not attached to FreeSWITCH")

// Pool runs commands on several connections, the urgent ones first and otherwise
// in the order that they come.
type Pool struct {
	line, urgent chan func(*Conn)
	closed       chan struct{}
	lag          atomic.Int64
}

// ClosedPool returns a pool that refuses every command.
func ClosedPool() *Pool {
	p := NewPool()
	close(p.closed)
	return p
}

// Lag is how long the latest command took, with its wait in line.
func (p *Pool) Lag() time.Duration { return time.Duration(p.lag.Load()) }

// NewPool returns a pool whose commands wait until Keep runs.
func NewPool() *Pool {
	return &Pool{line: make(chan func(*Conn)), urgent: make(chan func(*Conn)), closed: make(chan struct{})}
}

// Keep fills the pool and replaces the connections that fail, until ctx ends.
// No command makes its own, as FreeSWITCH is slow to accept one.
func (p *Pool) Keep(ctx context.Context, connect func(context.Context) (*Conn, error)) error {
	defer close(p.closed)
	var connecting sync.Mutex // its listen queue is five long
	places, ctx := errgroup.WithContext(ctx)
	for range PoolSize {
		places.Go(func() error {
			for ctx.Err() == nil {
				connecting.Lock()
				c, err := connect(ctx)
				connecting.Unlock()
				if err != nil {
					return fmt.Errorf("connect for commands: %w", err)
				}
				p.serve(ctx, c)
			}
			return ctx.Err()
		})
	}
	return places.Wait()
}

// serve takes commands from the line for as long as a connection lasts.
func (p *Pool) serve(ctx context.Context, c *Conn) {
	defer c.Close()
	defer context.AfterFunc(ctx, c.Close)()
	for !c.failed() {
		select {
		case run := <-p.urgent:
			run(c)
			continue
		default:
		}
		select {
		case run := <-p.urgent:
			run(c)
		case run := <-p.line:
			run(c)
		case <-c.done:
		}
	}
}

// Send waits its turn for as long as that takes, so that a burst makes commands
// late and loses none. The line keeps moving, as each has a deadline once sent.
func (p *Pool) Send(ctx context.Context, cmd Command) (reply string, err error) {
	asked, done := time.Now(), make(chan struct{})
	run := func(c *Conn) {
		defer close(done)
		if reply, err = c.sendWithin(ctx, CommandTimeout, cmd); err != nil && !IsRefusal(err) {
			c.Close() // a command that is stuck would hold up all behind it
		}
	}
	line := p.line
	if cmd.Urgent {
		line = p.urgent
	}
	select {
	case line <- run:
		<-done
		p.lag.Store(int64(time.Since(asked)))
		return reply, err
	case <-p.closed:
		return "", errDetached
	case <-ctx.Done():
		return "", ctx.Err()
	}
}
