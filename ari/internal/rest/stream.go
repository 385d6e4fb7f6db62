package rest

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"github.com/coder/websocket"
)

const (
	pingInterval = 2 * time.Second
	pingTimeout  = 5 * time.Second
	maxEventSize = 1 << 20
)

// direct takes no proxy from the environment, as the requests do not.
var direct = &http.Client{Transport: new(http.Transport)}

// Stream is an application's events, in order.
type Stream struct{ conn *websocket.Conn }

// Subscribe opens the WebSocket of a Stasis application.
func (c *Client) Subscribe(ctx context.Context, app string) (*Stream, error) {
	ctx, cancel := context.WithTimeout(ctx, Timeout)
	defer cancel()
	req, err := c.build(ctx, Request{Method: http.MethodGet, Path: "/events", Query: Query("app", app)})
	if err != nil {
		return nil, err
	}
	//nolint:bodyclose // the connection takes the body over
	conn, _, err := websocket.Dial(ctx, req.URL.String(), &websocket.DialOptions{HTTPClient: direct, HTTPHeader: req.Header})
	if err != nil {
		return nil, err
	}
	conn.SetReadLimit(maxEventSize)
	return &Stream{conn}, nil
}

// Read decodes each event and passes it on, until the connection fails.
func Read[Event any](ctx context.Context, s *Stream, handle func(*Event) error) error {
	for {
		_, data, err := s.conn.Read(ctx)
		if err != nil {
			return err
		}
		var e Event
		if err := json.Unmarshal(data, &e); err != nil {
			return fmt.Errorf("unreadable event: %w", err)
		}
		if err := handle(&e); err != nil {
			return err
		}
	}
}

// KeepAlive pings, and returns when the connection has stalled. It needs Read to be running.
func (s *Stream) KeepAlive(ctx context.Context) error {
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pingInterval):
		}
		ping, cancel := context.WithTimeout(ctx, pingTimeout)
		err := s.conn.Ping(ping)
		cancel()
		if err != nil {
			return fmt.Errorf("no answer to a ping: %w", err)
		}
	}
}

// Close ends the connection.
func (s *Stream) Close() { _ = s.conn.CloseNow() }
