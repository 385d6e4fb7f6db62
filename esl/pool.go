package esl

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
	// poolSize is how many commands run at once: each holds up its connection.
	poolSize = 16
	// commandTimeout finds a command that is stuck. The heartbeat finds a
	// FreeSWITCH that is, and sooner.
	commandTimeout = 30 * time.Second
)

var errDetached = errors.New("not attached to FreeSWITCH")

// pool runs commands on several connections, the urgent ones first and otherwise
// in the order that they come.
type pool struct {
	line, urgent chan func(*conn)
	closed       chan struct{}
	// lag is how long the latest command took, with its wait in line.
	lag atomic.Int64
}

func newPool() *pool {
	return &pool{line: make(chan func(*conn)), urgent: make(chan func(*conn)), closed: make(chan struct{})}
}

// keep fills the pool and replaces the connections that fail, until ctx ends.
// No command makes its own, as FreeSWITCH is slow to accept one.
func (p *pool) keep(ctx context.Context, connect func(context.Context) (*conn, error)) error {
	defer close(p.closed)
	var connecting sync.Mutex // its listen queue is five long
	places, ctx := errgroup.WithContext(ctx)
	for range poolSize {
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
func (p *pool) serve(ctx context.Context, c *conn) {
	defer c.close()
	defer context.AfterFunc(ctx, c.close)()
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

// send waits its turn for as long as that takes, so that a burst makes commands
// late and loses none. The line keeps moving, as each has a deadline once sent.
func (p *pool) send(ctx context.Context, cmd command) (reply string, err error) {
	asked, done := time.Now(), make(chan struct{})
	run := func(c *conn) {
		defer close(done)
		if reply, err = c.sendWithin(ctx, commandTimeout, cmd); err != nil && !isRefusal(err) {
			c.close() // a command that is stuck would hold up all behind it
		}
	}
	line := p.line
	if cmd.urgent {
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
