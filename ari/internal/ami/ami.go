// Package ami is the wire client of the Asterisk Manager Interface. It sends actions, and reads no events.
package ami

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"net"
	"net/textproto"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"
)

// timeout bounds each action.
const timeout = 5 * time.Second

// idleTimeout is how long an unused session stays open. While there is one,
// Asterisk writes out every event, whether anybody reads it or not.
const idleTimeout = 5 * time.Second

// Client logs in when it is needed.
type Client struct {
	address, user, secret string

	mu      sync.Mutex
	session *session
	idle    *time.Timer
}

type session struct {
	net.Conn
	text *textproto.Reader
}

// RefusedError is an action that Asterisk has read and not carried out.
type RefusedError struct{ Action, Message string }

func (e *RefusedError) Error() string { return "AMI " + e.Action + ": " + e.Message }

// New returns a client of the Asterisk at an address.
func New(address, user, secret string) *Client {
	c := &Client{address: address, user: user, secret: secret}
	c.idle = time.AfterFunc(idleTimeout, c.Close)
	return c
}

// Do sends an action with pairs of field names and values, and returns the response.
func (c *Client) Do(ctx context.Context, action string, fields ...string) (response textproto.MIMEHeader, err error) {
	err = c.use(ctx, func(s *session) (err error) {
		response, err = s.exchange(action, fields...)
		return err
	})
	return response, err
}

// List sends an action whose result is a series of events, and returns them.
func (c *Client) List(ctx context.Context, action string, fields ...string) (items []textproto.MIMEHeader, err error) {
	err = c.use(ctx, func(s *session) error {
		message, err := s.exchange(action, fields...)
		for err == nil && !strings.EqualFold(message.Get("EventList"), "Complete") {
			if message, err = s.read(); message.Get("EventList") == "" {
				items = append(items, message)
			}
		}
		return err
	})
	return items, err
}

// use runs one exchange at a time, on a session that is known to be alive.
func (c *Client) use(ctx context.Context, exchange func(*session) error) (err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	defer c.idle.Reset(idleTimeout)
	if c.session == nil {
		if c.session, err = c.logIn(ctx); err != nil {
			return err
		}
	}
	err = errors.Join(c.session.SetDeadline(time.Now().Add(timeout)), exchange(c.session))
	if _, refused := errors.AsType[*RefusedError](err); err != nil && !refused {
		c.session.Close()
		c.session = nil
	}
	return err
}

func (c *Client) logIn(ctx context.Context) (*session, error) {
	conn, err := (&net.Dialer{Timeout: timeout}).DialContext(ctx, "tcp", c.address)
	if err != nil {
		return nil, fmt.Errorf("reach AMI: %w", err)
	}
	s := &session{conn, textproto.NewReader(bufio.NewReader(conn))}
	if err = conn.SetDeadline(time.Now().Add(timeout)); err == nil {
		_, err = s.text.ReadLine() // the greeting
	}
	if err == nil {
		_, err = s.exchange("Login", "Username", c.user, "Secret", c.secret, "Events", "off")
	}
	if err != nil {
		conn.Close()
		return nil, err
	}
	return s, nil
}

// Close ends the session, as must be done when Asterisk may have restarted.
func (c *Client) Close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.session != nil {
		c.session.Close()
		c.session = nil
	}
}

func (s *session) exchange(action string, fields ...string) (textproto.MIMEHeader, error) {
	var text strings.Builder
	for pair := range slices.Chunk(append([]string{"Action", action}, fields...), 2) {
		text.WriteString(pair[0] + ": " + oneLine(pair[1]) + "\r\n")
	}
	if _, err := s.Write([]byte(text.String() + "\r\n")); err != nil {
		return nil, err
	}
	for {
		switch reply, err := s.read(); {
		case err != nil:
			return nil, err
		case reply.Get("Response") == "Error":
			return nil, &RefusedError{action, reply.Get("Message")}
		case reply.Get("Response") != "":
			return reply, nil
		}
	}
}

// read is more lenient than ReadMIMEHeader, as Asterisk's values may hold anything.
func (s *session) read() (textproto.MIMEHeader, error) {
	message := textproto.MIMEHeader{}
	for {
		line, err := s.text.ReadLine()
		if err != nil || line == "" {
			return message, err
		}
		name, value, _ := strings.Cut(line, ":")
		message.Add(name, strings.TrimPrefix(value, " "))
	}
}

// oneLine keeps a value from starting another field or action.
func oneLine(value string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return -1
		}
		return r
	}, value)
}
