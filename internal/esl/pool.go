package esl

import (
	"context"
	"sync/atomic"
	"time"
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

// pool lends connections to commands, in the order that they ask.
type pool struct {
	connect func() (*conn, error)
	// idle has nil for a connection that is yet to be made.
	idle chan *conn
	// lag is how long the latest command took, with its wait in line.
	lag atomic.Int64
}

func newPool(connect func() (*conn, error)) *pool {
	p := &pool{connect: connect, idle: make(chan *conn, poolSize)}
	for range poolSize {
		p.idle <- nil
	}
	return p
}

// send waits its turn for as long as that takes, so that a burst makes commands
// late and loses none. The line keeps moving, as each has a deadline once sent.
func (p *pool) send(ctx context.Context, cmd command) (reply string, err error) {
	defer func(asked time.Time) { p.lag.Store(int64(time.Since(asked))) }(time.Now())
	var c *conn
	select {
	case c = <-p.idle:
		defer func() { p.idle <- c }()
	case <-ctx.Done():
		return "", ctx.Err()
	}
	if c == nil || c.failed() {
		if c, err = p.connect(); err != nil {
			return "", err
		}
	}
	if reply, err = c.sendWithin(ctx, commandTimeout, cmd); err != nil && !isRefusal(err) {
		c.close() // a command that is stuck would hold up all behind it
	}
	return reply, err
}
