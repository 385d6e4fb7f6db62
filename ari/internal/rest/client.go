// Package rest is the wire client of ARI: its HTTP requests and its WebSocket of
// events. It knows nothing of the services.
package rest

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

// Timeout bounds each request.
const Timeout = 5 * time.Second

const (
	// maxConnections stays well under Asterisk's default of 100 sessions, and
	// idleTimeout under the 15 s after which it closes one.
	maxConnections = 48
	idleTimeout    = 10 * time.Second
	maxResponse    = 32 << 20
)

// Client makes ARI requests.
type Client struct {
	base           string
	user, password string
	transport      *http.Transport
}

// New returns a client of the Asterisk at a URL. It connects when it is first used.
func New(base, user, password string) *Client {
	return &Client{
		base: strings.TrimSuffix(base, "/") + "/ari", user: user, password: password,
		transport: &http.Transport{MaxConnsPerHost: maxConnections, MaxIdleConnsPerHost: maxConnections, IdleConnTimeout: idleTimeout, DisableCompression: true},
	}
}

// StatusError is a request that Asterisk refused.
type StatusError struct {
	request string
	Status  int
	Message string
}

func (e *StatusError) Error() string { return fmt.Sprintf("%s: %d %s", e.request, e.Status, e.Message) }

// HasStatus tells whether an error is a refusal with one of some statuses.
func HasStatus(err error, statuses ...int) bool {
	refusal, ok := errors.AsType[*StatusError](err)
	return ok && slices.Contains(statuses, refusal.Status)
}

// Request is one ARI operation. Body and Result, if set, are sent and read as JSON.
type Request struct {
	Method, Path string
	Query        url.Values
	Body, Result any
}

// Path joins escaped segments.
func Path[S ~string](resource string, id S, operation ...string) string {
	return "/" + strings.Join(append([]string{resource, url.PathEscape(string(id))}, operation...), "/")
}

// Query pairs up names and values.
func Query(pairs ...string) url.Values {
	values := url.Values{}
	for pair := range slices.Chunk(pairs, 2) {
		values.Set(pair[0], pair[1])
	}
	return values
}

// Post sends a POST without a body.
func (c *Client) Post(ctx context.Context, path string, query url.Values) error {
	return c.Do(ctx, Request{Method: http.MethodPost, Path: path, Query: query})
}

// Delete sends a DELETE.
func (c *Client) Delete(ctx context.Context, path string, query url.Values) error {
	return c.Do(ctx, Request{Method: http.MethodDelete, Path: path, Query: query})
}

// Get reads a resource.
func Get[T any](ctx context.Context, c *Client, path string, query url.Values) (result T, err error) {
	err = c.Do(ctx, Request{Method: http.MethodGet, Path: path, Query: query, Result: &result})
	return result, err
}

// Do sends a request. Only a GET is ever sent twice, if its connection closes before any reply.
func (c *Client) Do(ctx context.Context, r Request) error {
	ctx, cancel := context.WithTimeout(ctx, Timeout)
	defer cancel()
	req, err := c.build(ctx, r)
	if err != nil {
		return err
	}
	// Errors leave the query out: it may hold a withheld number.
	switch status, body, err := c.exchange(req); {
	case err != nil:
		return fmt.Errorf("%s %s: %w", r.Method, r.Path, err)
	case status >= http.StatusMultipleChoices:
		return &StatusError{r.Method + " " + r.Path, status, strings.Join(strings.Fields(string(body)), " ")}
	case r.Result != nil:
		return json.Unmarshal(body, r.Result)
	default:
		return nil
	}
}

// exchange uses no http.Client, which would follow redirects and put the query in its errors.
func (c *Client) exchange(req *http.Request) (status int, body []byte, err error) {
	response, err := c.transport.RoundTrip(req)
	if err != nil {
		return 0, nil, err
	}
	defer response.Body.Close()
	body, err = io.ReadAll(io.LimitReader(response.Body, maxResponse))
	return response.StatusCode, body, err
}

func (c *Client) build(ctx context.Context, r Request) (*http.Request, error) {
	var body io.Reader
	if r.Body != nil {
		encoded, err := json.Marshal(r.Body)
		if err != nil {
			return nil, err
		}
		body = bytes.NewReader(encoded)
	}
	req, err := http.NewRequestWithContext(ctx, r.Method, c.base+r.Path, body)
	if err != nil {
		return nil, err
	}
	req.URL.RawQuery = r.Query.Encode()
	req.SetBasicAuth(c.user, c.password)
	if body != nil {
		req.Header.Set("Content-Type", "application/json")
	}
	return req, nil
}
