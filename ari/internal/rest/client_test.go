package rest

import (
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// echo is a server that returns each request's body, never answers a DELETE,
// and closes the connection on reading a request for /drop.
type echo struct {
	*httptest.Server
	client                *Client
	connections, requests atomic.Int32
}

func startEcho(t *testing.T) *echo {
	t.Helper()
	e := &echo{}
	e.Server = httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if e.requests.Add(1); r.Method == http.MethodDelete {
			<-r.Context().Done()
		}
		if r.URL.Path == "/ari/drop" {
			panic(http.ErrAbortHandler)
		}
		_, _ = io.Copy(w, r.Body) // the client notices
	}))
	e.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			e.connections.Add(1)
		}
	}
	e.Start()
	t.Cleanup(e.Close)
	e.client = New(e.URL, "user", "password")
	return e
}

func (e *echo) expectBack(t *testing.T, sent int) {
	t.Helper()
	var got int
	if err := e.client.Do(t.Context(), Request{Method: http.MethodPost, Path: "/", Body: sent, Result: &got}); err != nil || got != sent {
		t.Errorf("sent %d, got %d and error %v", sent, got, err)
	}
}

func TestEachRequestGetsItsOwnReply(t *testing.T) {
	e := startEcho(t)
	var callers sync.WaitGroup
	for n := range 10 * maxConnections {
		callers.Go(func() { e.expectBack(t, n) })
	}
	if callers.Wait(); e.connections.Load() > maxConnections {
		t.Errorf("made %d connections", e.connections.Load())
	}
}

func TestOnlyAGetIsSentAgainWhenItsConnectionCloses(t *testing.T) {
	for method, want := range map[string]int32{http.MethodPost: 1, http.MethodPut: 1, http.MethodGet: 2} {
		e := startEcho(t)
		e.expectBack(t, 1)
		err := e.client.Do(t.Context(), Request{Method: method, Path: "/drop", Query: Query("number", "912345678")})
		if got := e.requests.Load() - 1; got != want {
			t.Errorf("a %s arrived %d times, want %d", method, got, want)
		}
		if err == nil || strings.Contains(err.Error(), "912345678") {
			t.Errorf("%s: got %v, want an error without the query", method, err)
		}
		e.expectBack(t, 2)
	}
}

func TestUnansweredRequestIsNotRepeated(t *testing.T) {
	e := startEcho(t)
	e.expectBack(t, 1)
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if err := e.client.Delete(ctx, "/", nil); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
	if e.expectBack(t, 2); e.requests.Load() > 3 {
		t.Errorf("three requests arrived %d times", e.requests.Load())
	}
}
