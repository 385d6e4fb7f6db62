package socket

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strings"
	"sync"
	"time"
)

// RequestTimeout bounds the wait for a reply.
const RequestTimeout = 5 * time.Second

// Conn is one inbound connection.
type Conn struct {
	socket net.Conn
	// done closes when the connection has failed with err.
	done chan struct{}
	err  error

	// mu keeps waiting in the order of writing. Replies come in that order and
	// name no command, so one that nobody wants any more keeps its place.
	mu      sync.Mutex
	waiting []chan frame
}

// Connect logs in. Handle gets the events in order, and must not wait for a reply.
func Connect(ctx context.Context, address, password string, handle func(Event)) (*Conn, error) {
	socket, err := (&net.Dialer{Timeout: RequestTimeout}).DialContext(ctx, "tcp", address)
	if err != nil {
		return nil, err
	}
	return LogIn(ctx, socket, password, handle)
}

// LogIn is Connect on a socket that is open.
func LogIn(ctx context.Context, socket net.Conn, password string, handle func(Event)) (*Conn, error) {
	c := &Conn{socket: socket, done: make(chan struct{})}
	go func() {
		c.err = c.read(handle)
		socket.Close()
		close(c.done)
	}()
	if _, err := c.Send(ctx, Command{Line: "auth " + password}); err != nil {
		c.Close()
		return nil, fmt.Errorf("log in: %w", err)
	}
	return c, nil
}

// Done closes when the connection has failed.
func (c *Conn) Done() <-chan struct{} { return c.done }

// Err says why, once Done has closed.
func (c *Conn) Err() error { return c.err }

// Nudge has FreeSWITCH send the events that it has queued. It does so every
// 20 ms, or whenever something comes from us, be it an empty line.
func (c *Conn) Nudge() error { return c.write([]byte("\n"), nil) }

// Close returns once no more events are handled.
func (c *Conn) Close() {
	c.socket.Close()
	<-c.done
}

func (c *Conn) failed() bool {
	select {
	case <-c.done:
		return true
	default:
		return false
	}
}

func (c *Conn) read(handle func(Event)) error {
	for reader := newFrameReader(c.socket); ; {
		f, err := readFrame(reader)
		if err != nil {
			return err
		}
		switch f.kind {
		case "text/event-plain":
			handle(ParseEvent(f.body))
		case "text/rude-rejection", "text/disconnect-notice":
			return errors.New("FreeSWITCH closed the connection: " + strings.Join(strings.Fields(f.body), " "))
		case "command/reply", "api/response":
			c.mu.Lock()
			if len(c.waiting) > 0 {
				c.waiting[0] <- f
				c.waiting = c.waiting[1:]
			}
			c.mu.Unlock()
		}
	}
}

// Command is a line, with any headers as name and value by turns.
type Command struct {
	Line    string
	Headers []string
	Body    string
	// Urgent commands go ahead of those that wait for a connection.
	Urgent bool
}

func (cmd Command) encode() ([]byte, error) {
	lines := []string{cmd.Line}
	for i := 0; i < len(cmd.Headers); i += 2 {
		lines = append(lines, cmd.Headers[i]+": "+cmd.Headers[i+1])
	}
	if cmd.Body != "" {
		lines = append(lines, fmt.Sprint("content-length: ", len(cmd.Body)))
	}
	if strings.ContainsAny(strings.Join(lines, ""), "\r\n\x00") {
		return nil, errors.New("a command holds a line break")
	}
	return []byte(strings.Join(lines, "\n") + "\n\n" + cmd.Body), nil
}

// RefusalError is a reply that starts with a minus.
type RefusalError string

func (e RefusalError) Error() string { return string(e) }

// IsRefusal tells an error that FreeSWITCH gave from one of the connection.
func IsRefusal(err error) bool {
	_, refused := errors.AsType[RefusalError](err)
	return refused
}

// Send returns the text of the reply.
func (c *Conn) Send(ctx context.Context, cmd Command) (string, error) {
	return c.sendWithin(ctx, RequestTimeout, cmd)
}

func (c *Conn) sendWithin(ctx context.Context, timeout time.Duration, cmd Command) (string, error) {
	encoded, err := cmd.encode()
	if err != nil {
		return "", err
	}
	reply := make(chan frame, 1)
	if err := c.write(encoded, reply); err != nil {
		return "", err
	}
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	select {
	case f := <-reply:
		return f.text()
	case <-ctx.Done():
		return "", ctx.Err()
	case <-c.done:
		if len(reply) > 0 { // such as the refusal of a password
			return (<-reply).text()
		}
		return "", c.err
	}
}

func (f frame) text() (string, error) {
	text := strings.TrimSpace(f.reply + f.body)
	if strings.HasPrefix(text, "-") {
		return "", RefusalError(text)
	}
	return text, nil
}

// write sends bytes whose reply, if they have one, goes to a channel.
func (c *Conn) write(encoded []byte, reply chan frame) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if reply != nil {
		c.waiting = append(c.waiting, reply)
	}
	_ = c.socket.SetWriteDeadline(time.Now().Add(RequestTimeout)) // Write reports a closed socket
	_, err := c.socket.Write(encoded)
	if err != nil {
		c.socket.Close() // half a command would spoil the next
	}
	return err
}
