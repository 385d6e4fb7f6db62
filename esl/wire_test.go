package esl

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

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/settings"
	"telefonista/internal/telephony"
)

// dialogue connects to a peer that has accepted the password, and then follows a script.
func dialogue(t *testing.T, handle func(event), script func(next func() string, w io.Writer)) *conn {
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
	c, err := connect(t.Context(), Config{settings.FreeSWITCH{Address: listener.Addr().String(), Password: "secret"}}, handle)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.close)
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
	if _, err := c.send(ctx, command{line: "api one"}); !errors.Is(err, context.Canceled) {
		t.Errorf("the first command: %v", err)
	}
	if reply, err := c.send(t.Context(), command{line: "api two"}); reply != "for api two" {
		t.Errorf("the second command got %q, %v", reply, err)
	}
}

func TestEventsKeepTheirOrder(t *testing.T) {
	var got, want []string
	for i := range 5000 {
		want = append(want, fmt.Sprint(i, "\n#"))
	}
	c := dialogue(t, func(e event) { got = append(got, e.get("Digit")) }, func(_ func() string, w io.Writer) {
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

func FuzzEscape(f *testing.F) {
	for _, seed := range []string{"Conceição", "a\n\napi shutdown", "x',origination_uuid='y", "${system(id)}", "a;b=c|d", "}{", `\"`, "%0A", "\xff"} {
		f.Add(seed, seed)
	}
	adapter := New(settings.DefaultFreeSWITCH(), &telephony.Site{}, "/prompts")
	payer := &telephony.Subscriber{}
	payer.Phones = []telephony.Phone{"202"}
	originate := func(name, number string) string {
		caller, shown := telephony.Party{Name: name, Number: telephony.Number(number)}, switchboard.Display{Name: name, Number: telephony.Number(number)}
		forwarded := telephony.Attempt{TransferredBy: &telephony.Party{Number: "202", Subscriber: true}}
		back := switchboard.HandBack{Label: "label", Verdict: &telephony.Verdict{}}
		return strings.Join(slices.Concat(adapter.forCallee(back, name), forCaller(switchboard.Display{Name: "text" + name, Number: shown.Number}), []string{
			adapter.originate(switchboard.Dial{Leg: "tf-1", Caller: caller, Device: &switchboard.Device{Address: "sofia/internal/sip:201@host"}}),
			adapter.originate(switchboard.Dial{Leg: "tf-1", Caller: caller, Attempt: forwarded, Payer: payer}),
			updateScript("tf-1", shown), watchedUpdateScript(newChannel("tf-1"), shown),
		}), " ")
	}
	// What FreeSWITCH takes for syntax.
	skeleton := func(line string) string {
		return strings.Map(func(r rune) rune {
			if strings.ContainsRune("\r\n\x00,;|'\"\\{}[]<>()$&=", r) {
				return r
			}
			return -1
		}, line)
	}
	f.Fuzz(func(t *testing.T, name, number string) {
		if decoded, err := url.PathUnescape(escape(name)); err != nil || decoded != telephony.CleanName(name) {
			t.Errorf("%q arrives as %q, %v", name, decoded, err)
		}
		if line := originate(name, number); skeleton(line) != skeleton(originate("Ana", "201")) {
			t.Errorf("%q and %q change the command: %s", name, number, line)
		}
	})
}
