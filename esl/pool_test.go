package esl

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"net"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/settings"
	"telefonista/internal/telephony"
)

// sluggishPool has peers that answer each command with its own line, after the
// time that delay gives for it.
func sluggishPool(t *testing.T, delay func(line string) time.Duration) *socket.Pool {
	t.Helper()
	connect := func(ctx context.Context) (*socket.Conn, error) {
		ours, peer := net.Pipe()
		context.AfterFunc(t.Context(), func() { peer.Close() })
		go func() {
			for lines := bufio.NewScanner(peer); lines.Scan(); {
				if line := lines.Text(); strings.HasPrefix(line, "auth") {
					fmt.Fprint(peer, reply("+OK"))
				} else if line != "" && telephony.Wait(t.Context(), delay(line)) {
					fmt.Fprint(peer, reply(line))
				}
			}
		}()
		return socket.LogIn(ctx, ours, "secret", nil)
	}
	p := socket.NewPool()
	go p.Keep(t.Context(), connect) //nolint:errcheck // it ends with the test
	return p
}

func TestABurstLosesNoCommand(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := sluggishPool(t, func(string) time.Duration { return socket.CommandTimeout / 2 })
		var senders sync.WaitGroup
		for i := range 10 * socket.PoolSize {
			senders.Go(func() {
				line := fmt.Sprint("api echo ", i)
				if reply, err := p.Send(t.Context(), socket.Command{Line: line}); reply != line {
					t.Errorf("%s got %q, %v", line, reply, err)
				}
			})
		}
		senders.Wait()
	})
}

func TestAStuckCommandHoldsUpNoOther(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := sluggishPool(t, func(line string) time.Duration { return map[string]time.Duration{"api stuck": time.Hour}[line] })
		if _, err := p.Send(t.Context(), socket.Command{Line: "api stuck"}); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("the stuck command: %v", err)
		}
		for range 2 * socket.PoolSize {
			if _, err := p.Send(t.Context(), socket.Command{Line: "api status"}); err != nil {
				t.Errorf("a later command: %v", err)
			}
		}
	})
}

func TestANewCallIsClaimedAheadOfABurst(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		claimed := make(chan struct{})
		f := New(settings.DefaultFreeSWITCH(), &telephony.Site{}, "/prompts").(*pbx)
		f.commands = sluggishPool(t, func(line string) time.Duration {
			if line == "api sched_del new" {
				close(claimed)
			}
			return time.Second / 2
		})
		f.listener = ignoring{}
		for range 10 * socket.PoolSize {
			go f.send(t.Context(), socket.Command{Line: "api status"}) //nolint:errcheck // it only fills the pool
		}
		synctest.Wait()

		f.translate(t.Context(), socket.ParseEvent("Event-Name: CHANNEL_CREATE\nUnique-ID: new\n\n"))
		f.translate(t.Context(), socket.ParseEvent("Event-Name: CHANNEL_PARK\nUnique-ID: new\nvariable_telefonista_entry: phone\n\n"))
		select {
		case <-claimed:
		case <-time.After(time.Second):
			t.Error("the call has taken the fallback")
		}
	})
}

type ignoring struct{ switchboard.Listener }

func (ignoring) Handle(switchboard.Event) {}

func reply(body string) string {
	return fmt.Sprintf("Content-Type: api/response\nContent-Length: %d\n\n%s", len(body), body)
}
