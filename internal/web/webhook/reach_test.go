package webhook

import (
	"net/http"
	"net/http/httptest"
	"net/netip"
	"sync/atomic"
	"testing"

	"telefonista/internal/storage"
)

func TestLinkLocalAddressesAreRefused(t *testing.T) {
	for address, want := range map[string]bool{"169.254.1.1": false, "::ffff:169.254.1.1": false, "fe80::1": false, "127.0.0.1": true, "192.0.2.1": true} {
		if got := mayReach(netip.MustParseAddr(address)); got != want {
			t.Errorf("%s: got %t", address, got)
		}
	}
}

// receiver listens on loopback, and counts its requests.
func receiver(t *testing.T, answer http.Handler) (url string, requests *atomic.Int32) {
	t.Helper()
	requests = new(atomic.Int32)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		answer.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	return server.URL, requests
}

var accept = http.HandlerFunc(func(http.ResponseWriter, *http.Request) {})

func postTo(t *testing.T, url string) error {
	t.Helper()
	return courier{Hook: Hook{URL: url}}.post(t.Context(), storage.Entry{})
}

func TestPostGoesOnlyWhereTheGuardAllows(t *testing.T) {
	url, requests := receiver(t, accept)
	guard := mayReach
	mayReach = func(address netip.Addr) bool { return !address.IsLoopback() }
	err := postTo(t, url)
	if mayReach = guard; err == nil || requests.Load() != 0 {
		t.Errorf("refused, it got %d requests (error %v)", requests.Load(), err)
	}
	if err := postTo(t, url); err != nil || requests.Load() != 1 {
		t.Errorf("allowed, it got %d requests (error %v)", requests.Load(), err)
	}
}

func TestRedirectIsNotFollowed(t *testing.T) {
	elsewhere, followed := receiver(t, accept)
	url, requests := receiver(t, http.RedirectHandler(elsewhere, http.StatusTemporaryRedirect))
	if err := postTo(t, url); err == nil || requests.Load() != 1 || followed.Load() != 0 {
		t.Errorf("%d requests, %d followed (error %v)", requests.Load(), followed.Load(), err)
	}
}
