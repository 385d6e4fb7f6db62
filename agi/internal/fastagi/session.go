// Package fastagi is the wire protocol of FastAGI. It knows nothing of the services.
package fastagi

import (
	"bufio"
	"errors"
	"fmt"
	"net"
	"strconv"
	"strings"
	"time"
	"unicode"
)

const (
	// commandTimeout allows for the longest announcement.
	commandTimeout = time.Minute
	maxLine        = 64 << 10
	maxVariables   = 200
)

// ErrHungUp ends a session whose channel has gone.
var ErrHungUp = errors.New("the channel has hung up")

// Session is one FastAGI request. After a failure it does nothing more, so a
// script can read straight through and look at Err once.
type Session struct {
	conn  net.Conn
	lines *bufio.Scanner
	env   map[string]string
	err   error
}

// NewSession reads the variables with which Asterisk opens a request.
func NewSession(conn net.Conn) *Session {
	s := &Session{conn: conn, lines: bufio.NewScanner(conn), env: map[string]string{}}
	s.lines.Buffer(nil, maxLine)
	for range maxVariables {
		name, value, _ := strings.Cut(s.readLine(), ": ")
		if name == "" {
			return s
		}
		// A caller's name comes after the channel's, and must not be able to replace it.
		if _, seen := s.env[name]; !seen {
			s.env[name] = value
		}
	}
	s.err = errors.New("too many variables")
	return s
}

// Env returns one of the opening variables, such as agi_channel.
func (s *Session) Env(name string) string { return s.env[name] }

// Err returns the session's failure, if it has had one.
func (s *Session) Err() error { return s.err }

// Fail gives the session up for a reason of the caller's.
func (s *Session) Fail(err error) { s.err = errors.Join(s.err, err) }

// Close lets the dialplan go on.
func (s *Session) Close() error { return s.conn.Close() }

func (s *Session) readLine() string {
	if s.err == nil {
		s.err = s.conn.SetDeadline(time.Now().Add(commandTimeout))
	}
	if s.err == nil && (!s.lines.Scan() || s.lines.Text() == "HANGUP") {
		s.err = errors.Join(ErrHungUp, s.lines.Err())
	}
	if s.err != nil {
		return ""
	}
	return s.lines.Text()
}

// quote makes any text one argument.
func quote(text string) string {
	printable := strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return -1
		}
		return r
	}, text)
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(printable) + `"`
}

// Do returns the result of a command, and what follows it in brackets.
func (s *Session) Do(verb string, args ...string) (result int, data string) {
	words := []string{verb}
	for _, arg := range args {
		words = append(words, quote(arg))
	}
	line := strings.Join(words, " ")
	if s.err == nil {
		_, s.err = fmt.Fprintln(s.conn, line)
	}
	reply, ok := strings.CutPrefix(s.readLine(), "200 result=")
	if !ok && s.err == nil {
		s.err = fmt.Errorf("%s: %s", verb, reply)
	}
	number, data, _ := strings.Cut(reply, " ")
	result, _ = strconv.Atoi(number)
	return result, strings.TrimSuffix(strings.TrimPrefix(data, "("), ")")
}

// Set stores a value as it is.
func (s *Session) Set(name, value string) { s.Do("SET VARIABLE", name, value) }

// Get reads a variable or a function of the channel.
func (s *Session) Get(name string) string {
	_, value := s.Do("GET VARIABLE", name)
	return value
}
