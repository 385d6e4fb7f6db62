package ari

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"github.com/coder/websocket"

	"telefonista/internal/calls/switchboard"
)

const (
	pingInterval = 2 * time.Second
	pingTimeout  = 5 * time.Second
	maxEventSize = 1 << 20
)

// event has the fields that we read of any ARI event.
type event struct {
	Type       string        `json:"type"`
	Args       []string      `json:"args"`
	Channel    channel       `json:"channel"`
	Caller     channel       `json:"caller"`
	Peer       channel       `json:"peer"`
	Bridge     bridge        `json:"bridge"`
	Soft       bool          `json:"soft"`
	Replaced   channel       `json:"replace_channel"`
	FirstLeg   channel       `json:"transferer_first_leg"`
	SecondLeg  channel       `json:"transferer_second_leg"`
	Result     string        `json:"result"`
	DialStatus string        `json:"dialstatus"`
	Forward    string        `json:"forward"`
	Cause      int           `json:"cause"`
	TechCause  int           `json:"tech_cause"`
	Digit      string        `json:"digit"`
	Duration   time.Duration `json:"duration_ms"`
	Timestamp  string        `json:"timestamp"`
	Playback   struct {
		ID        string `json:"id"`
		TargetURI string `json:"target_uri"`
		State     string `json:"state"`
	} `json:"playback"`
	DeviceState struct {
		Name  string `json:"name"`
		State string `json:"state"`
	} `json:"device_state"`
}

type channel struct {
	ID     string `json:"id"`
	Name   string `json:"name"`
	State  string `json:"state"`
	Caller struct {
		Name   string `json:"name"`
		Number string `json:"number"`
	} `json:"caller"`
	Dialplan struct {
		Context string `json:"context"`
		Exten   string `json:"exten"`
		App     string `json:"app_name"`
		AppData string `json:"app_data"`
	} `json:"dialplan"`
}

type bridge struct {
	ID       switchboard.RoomID  `json:"id"`
	Class    string              `json:"bridge_class"`
	Channels []switchboard.LegID `json:"channels"`
}

// callBridge is the class of bridge that Dial(), Queue() and Bridge() make.
const callBridge = "basic"

func (b bridge) isCall() bool { return b.Class == callBridge && len(b.Channels) == 2 }

// direct takes no proxy from the environment, as the requests do not.
var direct = &http.Client{Transport: new(http.Transport)}

// stream is an application's events, in order.
type stream struct{ conn *websocket.Conn }

func (c *client) subscribe(ctx context.Context, app string) (*stream, error) {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	req, err := c.build(ctx, request{method: http.MethodGet, path: "/events", query: query("app", app)})
	if err != nil {
		return nil, err
	}
	//nolint:bodyclose // the connection takes the body over
	conn, _, err := websocket.Dial(ctx, req.URL.String(), &websocket.DialOptions{HTTPClient: direct, HTTPHeader: req.Header})
	if err != nil {
		return nil, err
	}
	conn.SetReadLimit(maxEventSize)
	return &stream{conn}, nil
}

// read passes on each event until the connection fails.
func (s *stream) read(ctx context.Context, handle func(*event) error) error {
	for {
		_, data, err := s.conn.Read(ctx)
		if err != nil {
			return err
		}
		var e event
		if err := json.Unmarshal(data, &e); err != nil {
			return fmt.Errorf("unreadable event: %w", err)
		}
		if err := handle(&e); err != nil {
			return err
		}
	}
}

// watch returns when the connection has stalled. It needs read to be running.
func (s *stream) watch(ctx context.Context) error {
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

func (s *stream) close() { _ = s.conn.CloseNow() }
