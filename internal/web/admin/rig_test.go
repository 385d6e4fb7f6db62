package admin_test

import (
	"cmp"
	"context"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/prometheus/client_golang/prometheus/promhttp"

	"telefonista/internal/lab"
	"telefonista/internal/settings/config"
	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
	"telefonista/internal/web/admin"
	"telefonista/redisstate"
)

// rig is the API on a real Redis, with the subscribers 201 and 202.
type rig struct {
	testing.TB
	url    string
	site   *telephony.Site
	store  *redisstate.Store
	keeper access.Keeper
	admin  string
}

func open(t testing.TB, environment ...string) rig {
	t.Helper()
	l, err := lab.StartRedis(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	c, err := config.Load("", environment)
	if err != nil {
		t.Fatal(err)
	}
	c.Redis.Address = l.RedisAddress().String()
	store := redisstate.New(c.Redis.ForBulk())
	server := httptest.NewServer((&admin.Server{
		Site: c.Site, Store: store.Site(""), Log: slog.New(slog.DiscardHandler),
		Tell: func([]telephony.Tell) {}, Ready: func(context.Context) error { return nil }, Metrics: promhttp.Handler(),
	}).Handler())
	t.Cleanup(func() {
		server.Close()
		if err := errors.Join(store.Close(), l.Close()); err != nil {
			t.Error(err)
		}
	})
	r := rig{TB: t, url: server.URL, site: c.Site, store: store, keeper: access.New(store)}
	r.admin = r.token(access.Administrator, "")
	r.expect(http.StatusOK, "POST /api/v1/import", "number,name,pin\n201,Um,7391\n202,<script>alert(1)</script>,7391\n")
	return r
}

func (r rig) token(role access.Role, own telephony.Number) string {
	r.Helper()
	secret, err := r.keeper.Issue(r.Context(), access.Identity{Name: string(role), Role: role, Subscriber: own})
	if err != nil {
		r.Fatal(err)
	}
	return secret
}

type reply struct {
	status int
	header http.Header
	body   string
}

var client = &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}

// request makes one such as "GET /board". Each header is "Name: value".
func (r rig) request(token, line, body string, headers ...string) *http.Request {
	r.Helper()
	method, path, _ := strings.Cut(line, " ")
	request, err := http.NewRequestWithContext(r.Context(), method, r.url+path, strings.NewReader(body))
	if err != nil {
		r.Fatal(err)
	}
	request.Header.Set("Content-Type", "application/json")
	if token != "" {
		request.Header.Set("Authorization", "Bearer "+token)
	}
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		request.Header.Set(name, value)
	}
	return request
}

func (r rig) send(token, line, body string, headers ...string) reply {
	r.Helper()
	response, err := client.Do(r.request(token, line, body, headers...))
	if err != nil {
		r.Fatal(err)
	}
	defer response.Body.Close()
	var text []byte
	if response.Header.Get("Content-Type") != "text/event-stream" {
		text, err = io.ReadAll(response.Body)
	}
	if err != nil {
		r.Fatal(err)
	}
	return reply{response.StatusCode, response.Header, string(text)}
}

// expect sends a request as the administrator.
func (r rig) expect(status int, line, body string, headers ...string) reply {
	r.Helper()
	got := r.send(r.admin, line, body, headers...)
	if got.status != status {
		r.Fatalf("%s: got %d, want %d: %s", line, got.status, status, cmp.Or(got.body, "no body"))
	}
	return got
}
