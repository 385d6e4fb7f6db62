package agi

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

var errHungUp = errors.New("the channel has hung up")

// session is one FastAGI request. After a failure it does nothing more, so a
// script can read straight through and look at err once.
type session struct {
	conn  net.Conn
	lines *bufio.Scanner
	env   map[string]string
	err   error
}

func newSession(conn net.Conn) *session {
	s := &session{conn: conn, lines: bufio.NewScanner(conn), env: map[string]string{}}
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

func (s *session) readLine() string {
	if s.err == nil {
		s.err = s.conn.SetDeadline(time.Now().Add(commandTimeout))
	}
	if s.err == nil && (!s.lines.Scan() || s.lines.Text() == "HANGUP") {
		s.err = errors.Join(errHungUp, s.lines.Err())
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

// do returns the result of a command, and what follows it in brackets.
func (s *session) do(verb string, args ...string) (result int, data string) {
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

// set stores a value as it is.
func (s *session) set(name, value string) { s.do("SET VARIABLE", name, value) }

func (s *session) get(name string) string {
	_, value := s.do("GET VARIABLE", name)
	return value
}
