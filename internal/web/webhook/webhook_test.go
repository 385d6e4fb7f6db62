package webhook_test

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"telefonista/internal/lab"
	"telefonista/internal/settings"
	"telefonista/internal/telephony"
	"telefonista/internal/web/webhook"
	"telefonista/redisstate"
)

func TestRecordsComeSignedInOrderAndAgainAfterAFailure(t *testing.T) {
	l, err := lab.StartRedis(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer l.Close()
	config := settings.DefaultRedis()
	config.Address = l.RedisAddress().String()
	store := redisstate.New(config.ForBulk())
	defer store.Close()

	type post struct {
		http.Header
		body string
	}
	posts := make(chan post, 8)
	var count atomic.Int32
	receiver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		if posts <- (post{r.Header, string(body)}); count.Add(1) == 1 {
			w.WriteHeader(http.StatusBadGateway)
		}
	}))
	defer receiver.Close()
	_, hook, err := webhook.Add(t.Context(), store, receiver.URL)
	if err == nil {
		err = store.Append(t.Context(), []telephony.Record{{Detail: "first"}, {Detail: "second"}})
	}
	if err != nil {
		t.Fatal(err)
	}

	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	var servers sync.WaitGroup
	defer servers.Wait()
	defer stop()
	for range 2 {
		servers.Go(func() { webhook.Run(ctx, store, slog.New(slog.DiscardHandler)) })
	}
	for _, want := range []string{"first", "first", "second"} {
		select {
		case got := <-posts:
			mac := hmac.New(sha256.New, hook.Key)
			fmt.Fprintf(mac, "%s.%s.%s", got.Get("Webhook-Id"), got.Get("Webhook-Timestamp"), got.body)
			if !strings.Contains(got.body, want) || got.Get("Webhook-Signature") != "v1,"+base64.StdEncoding.EncodeToString(mac.Sum(nil)) {
				t.Errorf("want %s with its signature, got %v", want, got)
			}
		case <-ctx.Done():
			t.Fatalf("%s never came", want)
		}
	}
}
