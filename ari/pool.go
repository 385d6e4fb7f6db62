package ari

import (
	"bufio"
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"sync"
	"time"
)

const (
	// maxConnections stays well under Asterisk's default of 100 sessions, and
	// idleTimeout under the 15 s after which it closes one.
	maxConnections = 48
	idleTimeout    = 10 * time.Second
	maxResponse    = 32 << 20
)

// pool makes each HTTP request on its caller's goroutine. An http.Transport
// wakes two more for it. All its requests must go to one host.
type pool struct {
	// inUse has a token for each request in progress.
	inUse chan struct{}

	mu sync.Mutex
	// idle has the most recently used connection last.
	idle []*connection
}

type connection struct {
	net.Conn
	in     *bufio.Reader
	out    *bufio.Writer
	expiry *time.Timer
}

type reply struct {
	status int
	body   []byte
}

func newPool() *pool { return &pool{inUse: make(chan struct{}, maxConnections)} }

func connect(ctx context.Context, u *url.URL) (net.Conn, error) {
	address := net.JoinHostPort(u.Hostname(), cmp.Or(u.Port(), u.Scheme))
	if u.Scheme == "https" {
		return new(tls.Dialer).DialContext(ctx, "tcp", address)
	}
	return new(net.Dialer).DialContext(ctx, "tcp", address)
}

// errUnanswered is a connection that ended before any of the reply came.
var errUnanswered = errors.New("the connection was closed")

// do sends a request again only if a connection that had been idle turns out
// to be closed, as all are after a restart of Asterisk.
func (p *pool) do(req *http.Request) (reply, error) {
	ctx := req.Context()
	select {
	case p.inUse <- struct{}{}:
		defer func() { <-p.inUse }()
	case <-ctx.Done():
		return reply{}, ctx.Err()
	}
	for c := p.take(); c != nil; c = p.take() {
		if r, err := p.exchange(c, req); !errors.Is(err, errUnanswered) {
			return r, err
		}
	}
	conn, err := connect(ctx, req.URL)
	if err != nil {
		return reply{}, err
	}
	return p.exchange(&connection{Conn: conn, in: bufio.NewReader(conn), out: bufio.NewWriter(conn)}, req)
}

func (p *pool) exchange(c *connection, req *http.Request) (reply, error) {
	stop := context.AfterFunc(req.Context(), func() { c.Close() })
	r, reusable, err := c.exchange(req)
	switch {
	case !stop() && err != nil:
		return reply{}, req.Context().Err()
	case reusable:
		p.keep(c)
	default:
		c.Close()
	}
	return r, err
}

func (c *connection) exchange(req *http.Request) (r reply, reusable bool, err error) {
	if req.GetBody != nil {
		if req.Body, err = req.GetBody(); err != nil {
			return r, false, err
		}
	}
	if err = errors.Join(req.Write(c.out), c.out.Flush()); err == nil {
		_, err = c.in.Peek(1)
	}
	if err != nil {
		return r, false, errors.Join(errUnanswered, err)
	}
	response, err := http.ReadResponse(c.in, req)
	if err != nil {
		return r, false, err
	}
	defer response.Body.Close()
	r.status = response.StatusCode
	r.body, err = io.ReadAll(io.LimitReader(response.Body, maxResponse))
	return r, err == nil && !response.Close, err
}

func (p *pool) take() *connection {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.idle) == 0 {
		return nil
	}
	c := p.idle[len(p.idle)-1]
	p.idle = p.idle[:len(p.idle)-1]
	return c
}

func (p *pool) keep(c *connection) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, c)
	if c.expiry == nil {
		c.expiry = time.AfterFunc(idleTimeout, func() { p.expire(c) })
	}
	c.expiry.Reset(idleTimeout)
}

func (p *pool) expire(c *connection) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if i := slices.Index(p.idle, c); i >= 0 {
		p.idle = slices.Delete(p.idle, i, i+1)
		c.Close()
	}
}
