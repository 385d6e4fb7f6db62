package ari

import (
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// echo is a server that returns each request's body, or never answers a DELETE.
type echo struct {
	*httptest.Server
	*client
	connections, requests atomic.Int32
}

func startEcho(t *testing.T) *echo {
	t.Helper()
	e := &echo{}
	e.Server = httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if e.requests.Add(1); r.Method == http.MethodDelete {
			<-r.Context().Done()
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
	e.client = newClient(e.URL, "user", "password")
	return e
}

func (e *echo) expectBack(t *testing.T, sent int) {
	t.Helper()
	var got int
	if err := e.do(t.Context(), request{method: http.MethodPost, path: "/", body: sent, result: &got}); err != nil || got != sent {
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

func TestConnectionClosedWhileIdleCostsNoRequest(t *testing.T) {
	e := startEcho(t)
	e.expectBack(t, 1)
	e.CloseClientConnections()
	if e.expectBack(t, 2); e.requests.Load() != 2 {
		t.Errorf("two requests arrived %d times", e.requests.Load())
	}
}

func TestUnansweredRequestIsNotRepeated(t *testing.T) {
	e := startEcho(t)
	e.expectBack(t, 1)
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if err := e.delete(ctx, "/", nil); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
	if e.expectBack(t, 2); e.requests.Load() > 3 {
		t.Errorf("three requests arrived %d times", e.requests.Load())
	}
}
