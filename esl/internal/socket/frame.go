// Package socket is a client of FreeSWITCH's Event Socket. It knows nothing of calls or services.
package socket

import (
	"bufio"
	"errors"
	"fmt"
	"io"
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
