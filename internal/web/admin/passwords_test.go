package admin

import (
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"telefonista/internal/settings"
	"telefonista/internal/web/access"
)

func from(host byte) netip.Prefix { return networkOf(netip.AddrFrom4([4]byte{192, 0, 2, host})) }

func wrong() (*access.Identity, error) { return nil, nil }
func right() (*access.Identity, error) { return &access.Identity{}, nil }

func TestSharedAddressIsSlowedButNotShutOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p, start := newPasswords(), time.Now()
		for i := range 30 {
			if _, err := p.check(t.Context(), try{name: fmt.Sprint(i), from: from(1)}, wrong); err != nil {
				t.Fatal(err)
			}
		}
		if who, err := p.check(t.Context(), try{name: "ana", from: from(1)}, right); who == nil || time.Since(start) != 2*time.Second {
			t.Errorf("after %s: error %v", time.Since(start), err)
		}
	})
}

func TestGuessesAtANameAreBounded(t *testing.T) {
	for _, test := range []struct {
		addresses, inTenMinutes int
		ownerGetsIn             bool
	}{{1, 5 + 10, true}, {50, 20 + 40, false}} {
		synctest.Test(t, func(t *testing.T) {
			p, checked := newPasswords(), 0
			for range 601 {
				time.Sleep(time.Second)
				for host := range test.addresses {
					if _, err := p.check(t.Context(), try{name: "ana", from: from(byte(host))}, wrong); err == nil {
						checked++
					}
				}
			}
			stranger, _ := p.check(t.Context(), try{name: "ana", from: from(200)}, right)
			familiar, _ := p.check(t.Context(), try{name: "ana", familiar: "ana"}, right)
			if checked != test.inTenMinutes || (stranger != nil) != test.ownerGetsIn || familiar == nil {
				t.Errorf("%d addresses: %d guesses, then a new browser gets %v and a familiar one %v", test.addresses, checked, stranger, familiar)
			}
		})
	}
}

func TestOnlyWrongPasswordsCount(t *testing.T) {
	p, errAway := newPasswords(), errors.New("away")
	for range 40 {
		if who, err := p.check(t.Context(), try{name: "ana"}, right); who == nil {
			t.Fatal(err)
		}
		if _, err := p.check(t.Context(), try{name: "ana"}, func() (*access.Identity, error) { return nil, errAway }); !errors.Is(err, errAway) {
			t.Fatal(err)
		}
	}
}

func TestFamiliarTryPassesTheQueueOfStrangers(t *testing.T) {
	for familiar, want := range map[string]time.Duration{"": 11 * time.Second, "ana": 2 * time.Second} {
		synctest.Test(t, func(t *testing.T) {
			p, start := newPasswords(), time.Now()
			slow := func() (*access.Identity, error) { time.Sleep(time.Second); return nil, nil }
			var guesses sync.WaitGroup
			defer guesses.Wait()
			for i := range 10 {
				guesses.Go(func() { _, _ = p.check(t.Context(), try{name: fmt.Sprint(i)}, slow) })
			}
			synctest.Wait()
			if _, err := p.check(t.Context(), try{name: "ana", familiar: familiar}, slow); err != nil || time.Since(start) != want {
				t.Errorf("familiar %q: took %s, error %v", familiar, time.Since(start), err)
			}
		})
	}
}

func TestOnlyProxiesSayWhomTheyForward(t *testing.T) {
	var p proxies
	p, err := settings.API{Proxies: []string{"192.0.2.9", "198.51.100.0/24"}}.ProxyNetworks()
	if err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct{ peer, forwarded, want string }{
		{"127.0.0.1:1", "", "127.0.0.1/32"},
		{"127.0.0.1:1", "203.0.113.1", "203.0.113.1/32"},
		{"127.0.0.1:1", "203.0.113.1, unknown", "127.0.0.1/32"},
		{"[::ffff:192.0.2.9]:1", "203.0.113.7, 203.0.113.1:4000, 198.51.100.3", "203.0.113.1/32"},
		{"192.0.2.8:1", "203.0.113.1", "192.0.2.8/32"},
		{"[::1]:1", "2001:db8::5", "2001:db8::/64"},
	} {
		r := &http.Request{RemoteAddr: test.peer, Header: http.Header{"X-Forwarded-For": {test.forwarded}}}
		if got := networkOf(p.client(r)).String(); got != test.want {
			t.Errorf("%s for %q: got %s, want %s", test.peer, test.forwarded, got, test.want)
		}
	}
	if err := (settings.API{Proxies: []string{"proxy.example"}}).Check(); err == nil {
		t.Error("a name passes as a proxy's address")
	}
}
