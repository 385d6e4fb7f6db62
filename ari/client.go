// Package ari attaches the switchboard to Asterisk, over its REST interface.
// The wire client (client.go, pool.go, stream.go) knows nothing of the services, and the
// rest translates between it and the switchboard.
package ari

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
)

const requestTimeout = 5 * time.Second

// client makes ARI requests.
type client struct {
	base           string
	user, password string
	pool           *pool
}

func newClient(base, user, password string) *client {
	return &client{base: strings.TrimSuffix(base, "/") + "/ari", user: user, password: password, pool: newPool()}
}

// statusError is a request that Asterisk refused.
type statusError struct {
	request string
	status  int
	message string
}

func (e *statusError) Error() string { return fmt.Sprintf("%s: %d %s", e.request, e.status, e.message) }

func hasStatus(err error, statuses ...int) bool {
	refusal, ok := errors.AsType[*statusError](err)
	return ok && slices.Contains(statuses, refusal.status)
}

// request is one ARI operation. Body and result, if set, are sent and read as JSON.
type request struct {
	method, path string
	query        url.Values
	body, result any
}

// path joins escaped segments.
func path[S ~string](resource string, id S, operation ...string) string {
	return "/" + strings.Join(append([]string{resource, url.PathEscape(string(id))}, operation...), "/")
}

// query pairs up names and values.
func query(pairs ...string) url.Values {
	values := url.Values{}
	for pair := range slices.Chunk(pairs, 2) {
		values.Set(pair[0], pair[1])
	}
	return values
}

func (c *client) post(ctx context.Context, path string, query url.Values) error {
	return c.do(ctx, request{method: http.MethodPost, path: path, query: query})
}

func (c *client) delete(ctx context.Context, path string, query url.Values) error {
	return c.do(ctx, request{method: http.MethodDelete, path: path, query: query})
}

func get[T any](ctx context.Context, c *client, path string, query url.Values) (result T, err error) {
	err = c.do(ctx, request{method: http.MethodGet, path: path, query: query, result: &result})
	return result, err
}

func (c *client) do(ctx context.Context, r request) error {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	req, err := c.build(ctx, r)
	if err != nil {
		return err
	}
	// Errors leave the query out: it may hold a withheld number.
	switch reply, err := c.pool.do(req); {
	case err != nil:
		return fmt.Errorf("%s %s: %w", r.method, r.path, err)
	case reply.status >= http.StatusMultipleChoices:
		return &statusError{r.method + " " + r.path, reply.status, strings.Join(strings.Fields(string(reply.body)), " ")}
	case r.result != nil:
		return json.Unmarshal(reply.body, r.result)
	default:
		return nil
	}
}

func (c *client) build(ctx context.Context, r request) (*http.Request, error) {
	var body io.Reader
	if r.body != nil {
		encoded, err := json.Marshal(r.body)
		if err != nil {
			return nil, err
		}
		body = bytes.NewReader(encoded)
	}
	req, err := http.NewRequestWithContext(ctx, r.method, c.base+r.path, body)
	if err != nil {
		return nil, err
	}
	req.URL.RawQuery = r.query.Encode()
	req.SetBasicAuth(c.user, c.password)
	if body != nil {
		req.Header.Set("Content-Type", "application/json")
	}
	return req, nil
}
