// Package esl attaches the switchboard to FreeSWITCH, over its Event Socket.
// The wire client (frame.go, conn.go) knows nothing of the services, and the
// rest translates between it and the switchboard.
package esl

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net/url"
	"strconv"
	"strings"
)

// The bounds on what the other end can make us hold.
const (
	maxHeaderLine  = 4 << 10
	maxHeaderLines = 64
	maxBody        = 32 << 20
)

// frame is one message on the socket.
type frame struct {
	kind, reply, body string
}

func newFrameReader(r io.Reader) *bufio.Reader { return bufio.NewReaderSize(r, maxHeaderLine) }

func readFrame(r *bufio.Reader) (f frame, err error) {
	var length uint64
	for lines := 0; ; lines++ {
		line, err := r.ReadSlice('\n')
		if err != nil {
			return f, err
		}
		name, value, _ := strings.Cut(strings.TrimRight(string(line), "\r\n"), ": ")
		switch {
		case lines == maxHeaderLines:
			return f, errors.New("a message has too many headers")
		case name == "Content-Type":
			f.kind = value
		case name == "Reply-Text":
			f.reply = value
		case name == "Content-Length":
			if length, err = strconv.ParseUint(value, 10, 32); err != nil || length > maxBody {
				return f, fmt.Errorf("a message has the length %q", value)
			}
		case name == "" && lines > 0:
			body := make([]byte, length)
			_, err = io.ReadFull(r, body)
			f.body = string(body)
			return f, err
		}
	}
}

// event is FreeSWITCH's plain form: encoded headers, and perhaps a body. It has
// some hundred headers of which we read a few, so it is searched and not parsed.
type event struct{ headers, body string }

func parseEvent(text string) event {
	headers, body, _ := strings.Cut(text, "\n\n")
	return event{"\n" + headers + "\n", body}
}

func (e event) get(name string) string {
	_, rest, _ := strings.Cut(e.headers, "\n"+name+": ")
	value, _, _ := strings.Cut(rest, "\n")
	if decoded, err := url.PathUnescape(value); err == nil {
		return decoded
	}
	return value
}

func (e event) variable(name string) string { return e.get("variable_" + name) }
