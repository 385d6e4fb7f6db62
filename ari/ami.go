package ari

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

// managerIdle is how long an unused session stays open. While there is one,
// Asterisk writes out every event, whether anybody reads it or not.
const managerIdle = 5 * time.Second

// manager is a client of AMI, for what ARI cannot do to a channel outside Stasis.
type manager struct {
	address, user, secret string

	mu      sync.Mutex
	session *managerSession
	idle    *time.Timer
}

type managerSession struct {
	net.Conn
	text *textproto.Reader
}

// refusedActionError is an action that Asterisk has read and not carried out.
type refusedActionError struct{ action, message string }

func (e *refusedActionError) Error() string { return "AMI " + e.action + ": " + e.message }

func newManager(c Config) *manager {
	m := &manager{address: c.AMIAddress, user: c.User, secret: c.Password}
	m.idle = time.AfterFunc(managerIdle, m.close)
	return m
}

// do sends an action with pairs of field names and values.
func (m *manager) do(ctx context.Context, action string, fields ...string) error {
	return m.use(ctx, func(s *managerSession) error {
		_, err := s.exchange(action, fields...)
		return err
	})
}

// list sends an action whose result is a series of events, and returns them.
func (m *manager) list(ctx context.Context, action string, fields ...string) (items []textproto.MIMEHeader, err error) {
	err = m.use(ctx, func(s *managerSession) error {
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
func (m *manager) use(ctx context.Context, exchange func(*managerSession) error) (err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	defer m.idle.Reset(managerIdle)
	if m.session == nil {
		if m.session, err = m.logIn(ctx); err != nil {
			return err
		}
	}
	err = errors.Join(m.session.SetDeadline(time.Now().Add(requestTimeout)), exchange(m.session))
	if _, refused := errors.AsType[*refusedActionError](err); err != nil && !refused {
		m.session.Close()
		m.session = nil
	}
	return err
}

func (m *manager) logIn(ctx context.Context) (*managerSession, error) {
	conn, err := (&net.Dialer{Timeout: requestTimeout}).DialContext(ctx, "tcp", m.address)
	if err != nil {
		return nil, fmt.Errorf("reach AMI: %w", err)
	}
	s := &managerSession{conn, textproto.NewReader(bufio.NewReader(conn))}
	if err = conn.SetDeadline(time.Now().Add(requestTimeout)); err == nil {
		_, err = s.text.ReadLine() // the greeting
	}
	if err == nil {
		_, err = s.exchange("Login", "Username", m.user, "Secret", m.secret, "Events", "off")
	}
	if err != nil {
		conn.Close()
		return nil, err
	}
	return s, nil
}

// close ends the session, as must be done when Asterisk may have restarted.
func (m *manager) close() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.session != nil {
		m.session.Close()
		m.session = nil
	}
}

func (s *managerSession) exchange(action string, fields ...string) (textproto.MIMEHeader, error) {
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
			return nil, &refusedActionError{action, reply.Get("Message")}
		case reply.Get("Response") != "":
			return reply, nil
		}
	}
}

// read is more lenient than ReadMIMEHeader, as Asterisk's values may hold anything.
func (s *managerSession) read() (textproto.MIMEHeader, error) {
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
