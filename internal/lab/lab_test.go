package lab_test

import (
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/redis/go-redis/v9"

	"telefonista/internal/lab"
	"telefonista/test/office"
)

func start(t *testing.T, options lab.Options) *lab.Lab {
	t.Helper()
	var err error
	if options.Binary, err = office.Binary(); err != nil {
		t.Fatal(err)
	}
	options.Env = []string{"GORACE=atexit_sleep_ms=0"}
	l, err := lab.Start(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { l.Close() })
	return l
}

func connect(t *testing.T, l *lab.Lab) *redis.Client {
	t.Helper()
	client := redis.NewClient(&redis.Options{Addr: l.RedisAddress().String()})
	t.Cleanup(func() { client.Close() })
	return client
}

func TestStartingAgainKeepsEverything(t *testing.T) {
	t.Parallel()
	// Longer than a unix socket's path may be, and with Asterisk's comment sign.
	dir := filepath.Join(t.TempDir(), strings.Repeat("long; ", 20)+"name")
	csv := filepath.Join(t.TempDir(), "subscribers.csv")
	if err := os.WriteFile(csv, []byte("number,name,phones\n0201,Ana,desk mobile\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	first := start(t, lab.Options{Dir: dir, Subscribers: csv})
	if err := connect(t, first).Set(t.Context(), "kept", "yes", 0).Err(); err != nil {
		t.Fatal(err)
	}
	if _, err := lab.Start(t.Context(), lab.Options{Dir: dir}); err == nil || !strings.Contains(err.Error(), "another lab") {
		t.Errorf("a second lab in the same directory: %v", err)
	}
	if err := first.Close(); err != nil {
		t.Fatal(err)
	}

	second := start(t, lab.Options{Dir: dir})
	if second.SIPPassword() != first.SIPPassword() {
		t.Error("the password changed")
	}
	want := []lab.Account{{User: "desk", Number: "0201", Name: "Ana"}, {User: "mobile", Number: "0201", Name: "Ana"}}
	if got := second.Accounts(); !slices.Equal(got, want) {
		t.Errorf("Accounts() = %v, want %v", got, want)
	}
	if err := connect(t, second).Get(t.Context(), "kept").Err(); err != nil {
		t.Errorf("reading what the first lab stored: %v", err)
	}
}

func TestServerIsRestartedWhenItDies(t *testing.T) {
	t.Parallel()
	server := start(t, lab.Options{Dir: t.TempDir()}).Server
	pid, readies := server.PID(), server.Readies()
	if pid == 0 {
		t.Fatal("the server is not running")
	}
	if err := syscall.Kill(pid, syscall.SIGKILL); err != nil {
		t.Fatal(err)
	}
	if err := server.AwaitReady(t.Context(), readies); err != nil {
		t.Fatal(err)
	}
	if server.PID() == pid || server.Crashes() != 1 {
		t.Errorf("after one death: process %d (was %d), %d crashes", server.PID(), pid, server.Crashes())
	}

	server.Freeze()
	server.Stop()
	if server.PID() != 0 || server.Crashes() != 1 {
		t.Errorf("after Stop: process %d, %d crashes", server.PID(), server.Crashes())
	}
}

func TestTakenSIPPort(t *testing.T) {
	t.Parallel()
	taken, err := net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	_, err = lab.Start(t.Context(), lab.Options{Dir: t.TempDir(), SIPPort: taken.LocalAddr().(*net.UDPAddr).AddrPort().Port()})
	if err == nil || !strings.Contains(err.Error(), "is taken") {
		t.Errorf("Start() = %v, want it to say that the port is taken", err)
	}
}
