package mailer

import (
	"fmt"
	"log/slog"
	"net"
	"net/textproto"
	"strings"
	"testing"

	"telefonista/internal/lab"
	"telefonista/internal/settings"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
)

// serveWithoutTLS is a mail server that asks for a password in the clear. It yields the commands that it gets.
func serveWithoutTLS(t *testing.T) (address string, commands chan string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	commands = make(chan string, 64)
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			client := textproto.NewConn(conn)
			fmt.Fprint(conn, "220 ready\r\n")
			for line, err := client.ReadLine(); err == nil; line, err = client.ReadLine() {
				commands <- line
				fmt.Fprint(conn, "250-ready\r\n250 AUTH PLAIN LOGIN\r\n")
			}
			conn.Close()
		}
	}()
	return listener.Addr().String(), commands
}

func TestNoPasswordGoesWithoutTLS(t *testing.T) {
	address, commands := serveWithoutTLS(t)
	config := settings.Mail{Server: address, From: "pbx@example.com", Username: "pbx", Password: "secret"}
	if err := send(t.Context(), config, letter{To: "ana@example.com"}); err == nil || isFinal(err) || len(commands) == 0 {
		t.Fatalf("after %d commands the error is %v", len(commands), err)
	}
	for len(commands) > 0 {
		if command := <-commands; strings.HasPrefix(command, "AUTH") || strings.HasPrefix(command, "MAIL") {
			t.Errorf("the server got %q", command)
		}
	}
}

func TestALetterWaitsOnlyWhileItsSubscriberHasTheAddress(t *testing.T) {
	redis, err := lab.StartRedis(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer redis.Close()
	config := settings.DefaultRedis()
	config.Address = redis.RedisAddress().String()
	store := redisstate.New(config.ForBulk())
	defer store.Close()
	err = store.Update(t.Context(), []telephony.Number{"201", "202"}, func(found []*telephony.Subscriber) ([]telephony.Record, error) {
		found[0], found[1] = telephony.NewSubscriber("201"), telephony.NewSubscriber("202")
		found[0].MissedCalls.Email, found[1].MissedCalls.Email = "ana@example.com", "rui@example.com"
		return nil, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	address, _ := serveWithoutTLS(t)
	m := mailer{
		config: settings.Mail{Server: address, From: "pbx@example.com"}, store: store,
		log: slog.New(slog.DiscardHandler), outbox: storage.TableOf[queued](store, storage.Outbox),
	}
	for number, waits := range map[telephony.Number]bool{"201": true, "202": false, "203": false} {
		if err := m.try(t.Context(), "id", &queued{letter: letter{To: "ana@example.com"}, Subscriber: number}); err != nil {
			t.Fatal(err)
		}
		if kept, err := m.outbox.Get(t.Context(), "id"); err != nil || (kept != nil) != waits {
			t.Errorf("for %s the outbox has %+v (error %v)", number, kept, err)
		}
	}
}
