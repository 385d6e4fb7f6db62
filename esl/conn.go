package esl

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strings"
	"sync"
	"time"
)

const requestTimeout = 5 * time.Second

// conn is one inbound connection.
type conn struct {
	socket net.Conn
	// done closes when the connection has failed with err.
	done chan struct{}
	err  error

	// mu keeps waiting in the order of writing. Replies come in that order and
	// name no command, so one that nobody wants any more keeps its place.
	mu      sync.Mutex
	waiting []chan frame
}

// connect logs in. Handle gets the events in order, and must not wait for a reply.
func connect(ctx context.Context, config Config, handle func(event)) (*conn, error) {
	socket, err := (&net.Dialer{Timeout: requestTimeout}).DialContext(ctx, "tcp", config.Address)
	if err != nil {
		return nil, err
	}
	return logIn(ctx, socket, config.Password, handle)
}

func logIn(ctx context.Context, socket net.Conn, password string, handle func(event)) (*conn, error) {
	c := &conn{socket: socket, done: make(chan struct{})}
	go func() {
		c.err = c.read(handle)
		socket.Close()
		close(c.done)
	}()
	if _, err := c.send(ctx, command{line: "auth " + password}); err != nil {
		c.close()
		return nil, fmt.Errorf("log in: %w", err)
	}
	return c, nil
}

func (c *conn) close() {
	c.socket.Close()
	<-c.done
}

func (c *conn) failed() bool {
	select {
	case <-c.done:
		return true
	default:
		return false
	}
}

func (c *conn) read(handle func(event)) error {
	for reader := newFrameReader(c.socket); ; {
		f, err := readFrame(reader)
		if err != nil {
			return err
		}
		switch f.kind {
		case "text/event-plain":
			handle(parseEvent(f.body))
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

// command is a line, with any headers as name and value by turns.
type command struct {
	line    string
	headers []string
	body    string
	// urgent commands go ahead of those that wait for a connection.
	urgent bool
}

func (cmd command) encode() ([]byte, error) {
	lines := []string{cmd.line}
	for i := 0; i < len(cmd.headers); i += 2 {
		lines = append(lines, cmd.headers[i]+": "+cmd.headers[i+1])
	}
	if cmd.body != "" {
		lines = append(lines, fmt.Sprint("content-length: ", len(cmd.body)))
	}
	if strings.ContainsAny(strings.Join(lines, ""), "\r\n\x00") {
		return nil, errors.New("a command holds a line break")
	}
	return []byte(strings.Join(lines, "\n") + "\n\n" + cmd.body), nil
}

// refusalError is a reply that starts with a minus.
type refusalError string

func (e refusalError) Error() string { return string(e) }

func isRefusal(err error) bool {
	_, refused := errors.AsType[refusalError](err)
	return refused
}

// send returns the text of the reply.
func (c *conn) send(ctx context.Context, cmd command) (string, error) {
	return c.sendWithin(ctx, requestTimeout, cmd)
}

func (c *conn) sendWithin(ctx context.Context, timeout time.Duration, cmd command) (string, error) {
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
		return "", refusalError(text)
	}
	return text, nil
}

// write sends bytes whose reply, if they have one, goes to a channel.
func (c *conn) write(encoded []byte, reply chan frame) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if reply != nil {
		c.waiting = append(c.waiting, reply)
	}
	_ = c.socket.SetWriteDeadline(time.Now().Add(requestTimeout)) // Write reports a closed socket
	_, err := c.socket.Write(encoded)
	if err != nil {
		c.socket.Close() // half a command would spoil the next
	}
	return err
}
