package esl_test

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"net"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"
)

// player stands in for FreeSWITCH. It gives each recorded command its reply,
// and sends an event once every command before it has come.
type player struct {
	t    *testing.T
	tape []*exchange
	dir  string

	mu   sync.Mutex
	done map[*exchange]bool
	// ids maps the ids of the recording to those that this run chose.
	ids    map[string]string
	events net.Conn
}

var anyID = regexp.MustCompile(`tf-[a-z0-9]{16}`)

func (p *player) answer(conn net.Conn) {
	_, _ = io.WriteString(conn, "Content-Type: auth/request\n\n")
	for from := bufio.NewReader(conn); ; {
		command, _, err := readMessage(from)
		if err != nil {
			return
		} else if command == "\n" {
			continue
		}
		p.mu.Lock()
		if strings.HasPrefix(command, "event ") {
			p.events = conn
		}
		_, _ = io.WriteString(conn, p.reply(strings.ReplaceAll(command, p.dir, "/lab")))
		p.mu.Unlock()
	}
}

func (p *player) reply(command string) string {
	if routine.MatchString(command) {
		return "Content-Type: api/response\nContent-Length: 1\n\n1"
	}
	for _, x := range p.tape {
		if !p.done[x] && p.matches(x.Command, command) {
			p.done[x] = true
			return p.translate(x.Reply)
		}
	}
	p.t.Errorf("the recording has no such command; if it is right, run make record\n%s", command)
	return "Content-Type: command/reply\nReply-Text: -ERR\n\n"
}

func (p *player) matches(recorded, command string) bool {
	if anyID.ReplaceAllString(recorded, "") != anyID.ReplaceAllString(command, "") {
		return false
	}
	ids, actual := maps.Clone(p.ids), anyID.FindAllString(command, -1)
	for i, id := range anyID.FindAllString(recorded, -1) {
		if known, bound := ids[id]; bound && known != actual[i] {
			return false
		}
		ids[id] = actual[i]
	}
	p.ids = ids
	return true
}

func (p *player) translate(text string) string {
	return anyID.ReplaceAllStringFunc(text, func(id string) string {
		if actual, bound := p.ids[id]; bound {
			return actual
		}
		return id
	})
}

func (p *player) play() {
	const patience, longestPause = 10 * time.Second, 100 * time.Millisecond
	var last time.Duration
	for _, x := range p.tape {
		if x.Event != "" {
			time.Sleep(min(x.At-last, longestPause))
			p.mu.Lock()
			event := p.translate(x.Event)
			fmt.Fprintf(p.events, "Content-Length: %d\nContent-Type: text/event-plain\n\n%s", len(event), event)
			p.mu.Unlock()
		}
		for deadline := time.Now().Add(patience); x.Command != "" && !p.isDone(x); time.Sleep(time.Millisecond) {
			if time.Now().After(deadline) {
				p.t.Fatalf("the server never sent\n%s", x.Command)
			}
		}
		last = x.At
	}
}

func (p *player) isDone(x *exchange) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.done[x]
}
