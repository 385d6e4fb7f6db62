package socket

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"slices"
	"strings"
	"testing"
)

// dialogue connects to a peer that has accepted the password, and then follows a script.
func dialogue(t *testing.T, handle func(Event), script func(next func() string, w io.Writer)) *Conn {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	go func() {
		peer, err := listener.Accept()
		if err != nil {
			return
		}
		defer peer.Close()
		lines := bufio.NewScanner(peer)
		next := func() string {
			defer lines.Scan()
			lines.Scan()
			return lines.Text()
		}
		next()
		fmt.Fprint(peer, "Content-Type: auth/request\n\nContent-Type: command/reply\nReply-Text: +OK accepted\n\n")
		script(next, peer)
	}()
	c, err := Connect(t.Context(), listener.Addr().String(), "secret", handle)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return c
}

func withBody(kind, body string) string {
	return fmt.Sprintf("Content-Type: %s\nContent-Length: %d\n\n%s", kind, len(body), body)
}

func TestACancelledCommandKeepsItsReply(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	c := dialogue(t, nil, func(next func() string, w io.Writer) {
		first := next()
		cancel()
		second := next()
		fmt.Fprint(w, withBody("api/response", "for "+first), withBody("api/response", "for "+second))
	})
	if _, err := c.Send(ctx, Command{Line: "api one"}); !errors.Is(err, context.Canceled) {
		t.Errorf("the first command: %v", err)
	}
	if reply, err := c.Send(t.Context(), Command{Line: "api two"}); reply != "for api two" {
		t.Errorf("the second command got %q, %v", reply, err)
	}
}

func TestEventsKeepTheirOrder(t *testing.T) {
	var got, want []string
	for i := range 5000 {
		want = append(want, fmt.Sprint(i, "\n#"))
	}
	c := dialogue(t, func(e Event) { got = append(got, e.Get("Digit")) }, func(_ func() string, w io.Writer) {
		for _, digit := range want {
			fmt.Fprint(w, withBody("text/event-plain", "DTMF-Digit: no\nDigit: "+url.PathEscape(digit)+"\n\n"))
		}
	})
	if <-c.done; !slices.Equal(got, want) {
		t.Errorf("got %d events, the first %q", len(got), got[:1])
	}
}

func TestMessagesAreBounded(t *testing.T) {
	for _, message := range []string{
		"Content-Length: 99999999999\n\n", "Content-Length: -1\n\n", strings.Repeat("x", 2*maxHeaderLine) + "\n\n", strings.Repeat("a: b\n", 100) + "\n",
	} {
		if _, err := readFrame(newFrameReader(strings.NewReader(message))); err == nil || errors.Is(err, io.EOF) {
			t.Errorf("%.30q: %v", message, err)
		}
	}
}
