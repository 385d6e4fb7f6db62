package esl_test

import (
	"bufio"
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"
	"net"
	"net/textproto"
	"os"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

// exchange is one thing on the wire: an event, or a command with its reply.
type exchange struct {
	At      time.Duration `json:"at"`
	Command string        `json:"command,omitempty"`
	Reply   string        `json:"reply,omitempty"`
	Event   string        `json:"event,omitempty"`
}

// readMessage returns a command or a frame whole, and its body.
func readMessage(r *bufio.Reader) (whole, body string, err error) {
	length := 0
	for line := ""; line != "\n"; whole += line {
		if line, err = r.ReadString('\n'); err != nil {
			return "", "", err
		}
		if name, value, _ := strings.Cut(line, ": "); textproto.CanonicalMIMEHeaderKey(name) == "Content-Length" {
			length, _ = strconv.Atoi(strings.TrimSpace(value))
		}
	}
	data := make([]byte, length)
	_, err = io.ReadFull(r, data)
	return whole + string(data), string(data), err
}

// routine commands come by the clock or hold a password, and are not recorded.
var routine = regexp.MustCompile(`^(auth |api strepoch|api global_setvar|api global_getvar telefonista_server)`)

// recorder is a proxy that writes down what passes.
type recorder struct {
	mu    sync.Mutex
	began time.Time
	tape  []*exchange
}

func (r *recorder) add(x *exchange) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if x.At = time.Since(r.began); !routine.MatchString(x.Command) {
		r.tape = append(r.tape, x)
	}
}

func (r *recorder) relay(server, pbx net.Conn) {
	asked := make(chan *exchange, 16)
	go func() {
		defer pbx.Close()
		for from := bufio.NewReader(server); ; {
			command, _, err := readMessage(from)
			if err != nil {
				return
			}
			if command != "\n" {
				x := &exchange{Command: command}
				r.add(x)
				asked <- x
			}
			_, _ = io.WriteString(pbx, command)
		}
	}()
	for from := bufio.NewReader(pbx); ; {
		frame, body, err := readMessage(from)
		switch {
		case err != nil:
			return
		case strings.Contains(frame, "Content-Type: text/event-plain"):
			r.add(&exchange{Event: body})
		case strings.Contains(frame, "Content-Type: command/reply"), strings.Contains(frame, "Content-Type: api/response"):
			x := <-asked
			r.mu.Lock()
			x.Reply = frame
			r.mu.Unlock()
		}
		_, _ = io.WriteString(server, frame)
	}
}

// aboutTheHost matches the headers that describe the recording machine.
var aboutTheHost = regexp.MustCompile(`(?m)^(FreeSWITCH-|Event-Calling-|.*` + "%2F" + `office-\d+|.*/office-\d+).*\n`)

func (r *recorder) save(name, labDir string) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	file, err := os.Create(name)
	if err != nil {
		return err
	}
	zip := gzip.NewWriter(file)
	for _, x := range r.tape {
		x.Command = strings.ReplaceAll(x.Command, labDir, "/lab")
		x.Event = aboutTheHost.ReplaceAllString(strings.ReplaceAll(x.Event, labDir, "/lab"), "")
		err = errors.Join(err, json.NewEncoder(zip).Encode(x))
	}
	return errors.Join(err, zip.Close(), file.Close())
}

func load(name string) (tape []*exchange, err error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	zip, err := gzip.NewReader(file)
	if err != nil {
		return nil, err
	}
	for decoder := json.NewDecoder(zip); err == nil && decoder.More(); {
		tape = append(tape, &exchange{})
		err = decoder.Decode(tape[len(tape)-1])
	}
	return tape, err
}
