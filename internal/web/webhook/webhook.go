// Package webhook posts the usage records to other programs, signed as the
// Standard Webhooks specification has it.
package webhook

import (
	"bytes"
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

// Hook is a receiver, and how far it has got.
type Hook struct {
	URL    string         `json:"url"`
	Key    []byte         `json:"key"`
	Cursor storage.Cursor `json:"cursor"`
}

// Secret is the key as receivers' libraries take it.
func (h Hook) Secret() string { return "whsec_" + base64.StdEncoding.EncodeToString(h.Key) }

// Hooks returns a store's receivers, by id.
func Hooks(store *redisstate.Store) storage.Table[Hook] {
	return storage.TableOf[Hook](store, storage.Webhooks)
}

// ErrBadURL is returned by Add.
var ErrBadURL = errors.New("must be an http or https address, without a password")

// Add makes a receiver of the records from now on.
func Add(ctx context.Context, store *redisstate.Store, address string) (id string, hook Hook, err error) {
	if u, err := url.Parse(address); err != nil || u.Host == "" || u.User != nil || u.Scheme != "http" && u.Scheme != "https" {
		return "", hook, ErrBadURL
	}
	id, hook = strings.ToLower(rand.Text()[:12]), Hook{URL: address, Key: []byte(rand.Text())}
	if hook.Cursor, err = store.Newest(ctx); err == nil {
		err = Hooks(store).Put(ctx, id, &hook)
	}
	return id, hook, err
}

const (
	// tries, with the pause doubling from a second, last about an hour.
	tries       = 13
	postTimeout = 10 * time.Second
	round       = 500 * time.Millisecond
	lease       = 10 * round
)

// mayReach refuses link-local addresses, where clouds keep their credentials. It is
// a variable so that a test can have it refuse the test's own listener.
var mayReach = func(address netip.Addr) bool { return !address.Unmap().IsLinkLocalUnicast() }

var client = &http.Client{
	Timeout:       postTimeout,
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	Transport: &http.Transport{DialContext: (&net.Dialer{Control: func(_, address string, _ syscall.RawConn) error {
		if target, err := netip.ParseAddrPort(address); err != nil || !mayReach(target.Addr()) {
			return errors.New("a link-local address is not allowed")
		}
		return nil
	}}).DialContext},
}

// Run delivers until ctx ends. Of the servers that share a store, one does.
func Run(ctx context.Context, store *redisstate.Store, log *slog.Logger) {
	holder, couriers := rand.Text(), map[string]context.CancelFunc{}
	var running sync.WaitGroup
	defer running.Wait()
	for telephony.Wait(ctx, round) {
		hooks, err := Hooks(store).All(ctx)
		held := false
		if err == nil && len(hooks) > 0 {
			held, _ = store.Hold(ctx, "webhooks", holder, lease) // not held, if that fails
		}
		for id, stop := range couriers {
			if !held || hooks[id] == nil {
				stop()
				delete(couriers, id)
			}
		}
		for id, hook := range hooks {
			if held && couriers[id] == nil {
				ctx, stop := context.WithCancel(ctx)
				couriers[id] = stop
				running.Go(func() { courier{store, log.With("webhook", id), id, *hook}.run(ctx) })
			}
		}
	}
}

// courier takes the records to one receiver, in order and at least once.
type courier struct {
	store *redisstate.Store
	log   *slog.Logger
	id    string
	Hook
}

func (c courier) run(ctx context.Context) {
	for ctx.Err() == nil {
		entries, err := c.store.After(ctx, c.Cursor)
		for _, entry := range entries {
			if c.deliver(ctx, entry); ctx.Err() != nil {
				return
			}
			c.Cursor = entry.ID
			err = Hooks(c.store).Change(ctx, c.id, func(hook *Hook) (*Hook, error) {
				if hook != nil {
					hook.Cursor = entry.ID
				}
				return hook, nil
			})
		}
		if err != nil {
			telephony.Wait(ctx, round)
		}
	}
}

func (c courier) deliver(ctx context.Context, entry storage.Entry) {
	for try := 1; ; try++ {
		err := c.post(ctx, entry)
		if err == nil {
			return
		} else if try == tries {
			c.log.Error("giving up on a record", "record", entry.ID, "error", err)
			return
		}
		if !telephony.Wait(ctx, time.Second<<(try-1)) {
			return
		}
	}
}

func (c courier) post(ctx context.Context, entry storage.Entry) error {
	body, err := json.Marshal(entry.Record)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, c.URL, bytes.NewReader(body))
	if err != nil {
		return err
	}
	now, mac := strconv.FormatInt(time.Now().Unix(), 10), hmac.New(sha256.New, c.Key)
	fmt.Fprintf(mac, "%s.%s.%s", entry.ID, now, body)
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("Webhook-Id", string(entry.ID))
	request.Header.Set("Webhook-Timestamp", now)
	request.Header.Set("Webhook-Signature", "v1,"+base64.StdEncoding.EncodeToString(mac.Sum(nil)))
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode >= http.StatusMultipleChoices {
		return errors.New(response.Status)
	}
	return nil
}
