package scenarios

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"telefonista/internal/lab"
	"telefonista/test/office"
)

const (
	// pairs is how many subscribers call, each to one other.
	pairs       = 500
	firstNumber = 5_000_000
)

// loaded is an Asterisk lab whose phones are two SIPp processes.
type loaded struct {
	*lab.Lab
	b          *testing.B
	calleePort string
}

func numbersFile(b *testing.B, n int) string {
	b.Helper()
	lines := []string{"number"}
	for i := range n {
		lines = append(lines, strconv.Itoa(firstNumber+i))
	}
	return writeLines(b, filepath.Join(b.TempDir(), "subscribers.csv"), lines)
}

func writeLines(b *testing.B, file string, lines []string) string {
	b.Helper()
	if err := os.WriteFile(file, []byte(strings.Join(lines, "\n")+"\n"), 0o600); err != nil {
		b.Fatal(err)
	}
	return file
}

func freePort(b *testing.B) string {
	b.Helper()
	conn, err := net.ListenPacket("udp", "127.0.0.1:0")
	if err != nil {
		b.Fatal(err)
	}
	defer conn.Close()
	_, port, _ := net.SplitHostPort(conn.LocalAddr().String())
	return port
}

// startLoaded gives the PBX the subscribers who call and are called, and the store all of them.
func startLoaded(b *testing.B, options lab.Options, subscribers int) loaded {
	b.Helper()
	binary, err := office.Binary()
	if err != nil {
		b.Fatal(err)
	}
	options.Binary = cmp.Or(options.Binary, binary)
	options.Dir, options.Subscribers = b.TempDir(), numbersFile(b, 2*pairs)
	l := loaded{b: b, calleePort: freePort(b)}
	if l.Lab, err = lab.Start(b.Context(), options); err != nil {
		b.Fatal(err)
	}
	b.Cleanup(func() { l.Close() })
	if _, err := l.Run(b.Context(), "import", numbersFile(b, subscribers)); err != nil {
		b.Fatal(err)
	}
	lines := []string{"SEQUENTIAL"}
	for callee := firstNumber; callee < firstNumber+pairs; callee++ {
		lines = append(lines, fmt.Sprintf("%[1]d;[authentication username=%[1]d password=%[3]s];%[2]d;[authentication username=%[2]d password=%[3]s]", callee, callee+pairs, l.SIPPassword()))
	}
	writeLines(b, filepath.Join(l.Dir(), "pairs.csv"), lines)
	if out, err := l.sipp(b.Context(), "register", l.calleePort, "-m", strconv.Itoa(pairs), "-r", "250", l.SIP().String()).CombinedOutput(); err != nil {
		b.Fatalf("registering with SIPp: %v\n%s", err, out)
	}
	return l
}

func (l loaded) sipp(ctx context.Context, scenario, port string, args ...string) *exec.Cmd {
	file, _ := filepath.Abs("testdata/" + scenario + ".xml") // else SIPp will say that it is missing
	cmd := exec.CommandContext(ctx, "sipp", append([]string{
		"-sf", file, "-inf", "pairs.csv", "-i", "127.0.0.1", "-ci", "127.0.0.1", "-p", port, "-aa", "-nostdin", "-buff_size", "4000000",
	}, args...)...)
	cmd.Dir, cmd.WaitDelay = l.Dir(), time.Second
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
	return cmd
}

// traffic is what the callers offer.
type traffic struct {
	calls, perSecond int
	hold             time.Duration
	// atOnce, if set, slows the callers to what the machine can carry.
	atOnce int
	traced bool
}

func (t traffic) flags(end string, more ...string) []string {
	flags := []string{"-m", strconv.Itoa(t.calls), "-trace_err", "-error_file", end + ".errors"}
	if t.traced {
		flags = append(flags, "-trace_msg", "-message_file", end+".trace")
	}
	return append(flags, more...)
}

// offer tells whether all the calls succeeded.
func (l loaded) offer(t traffic) bool {
	seconds := t.calls / t.perSecond
	if t.atOnce > 0 {
		seconds *= 4 // calls wait for a free place, so the rate is only a ceiling
	}
	ctx, cancel := context.WithTimeout(l.b.Context(), time.Duration(seconds+10)*time.Second+t.hold)
	defer cancel()
	callee := l.sipp(ctx, "callee", l.calleePort, t.flags("callee")...)
	if err := callee.Start(); err != nil {
		l.b.Fatal(err)
	}
	time.Sleep(200 * time.Millisecond) // SIPp does not say when it listens
	err := l.sipp(ctx, "caller", freePort(l.b), t.flags("caller",
		"-r", strconv.Itoa(t.perSecond), "-l", strconv.Itoa(cmp.Or(t.atOnce, 2000)), "-d", fmt.Sprint(t.hold.Milliseconds()), l.SIP().String())...).Run()
	if err != nil {
		cancel()
	}
	return callee.Wait() == nil && err == nil
}

// carry is offer for calls that must succeed.
func (l loaded) carry(t traffic) {
	if !l.offer(t) {
		caller, _ := os.ReadFile(filepath.Join(l.Dir(), "caller.errors")) // an end that saw no fault writes none
		callee, _ := os.ReadFile(filepath.Join(l.Dir(), "callee.errors"))
		l.b.Fatalf("a call failed in %+v\ncaller: %.2000s\ncallee: %.2000s", t, caller, callee)
	}
}

var tracedInvite = regexp.MustCompile(`(?m)^-+ (\S+ \S+)\n.*\n\nINVITE sip:(\d+)@`)

// delays times the caller's authenticated INVITE to the callee's, by SIPp's own traces.
func (l loaded) delays(n, perSecond int) (delays []time.Duration) {
	l.carry(traffic{calls: n, perSecond: perSecond, hold: briefCall, traced: true})
	lastInvites := func(end string) map[string]time.Time {
		trace, err := os.ReadFile(filepath.Join(l.Dir(), end+".trace"))
		times := map[string]time.Time{}
		for _, match := range tracedInvite.FindAllStringSubmatch(string(trace), -1) {
			times[match[2]], err = time.Parse(time.DateTime, match[1])
		}
		if err != nil || len(times) != n {
			l.b.Fatalf("the %s's trace has %d of %d calls (error %v)", end, len(times), n, err)
		}
		return times
	}
	sent := lastInvites("caller")
	for number, received := range lastInvites("callee") {
		delays = append(delays, received.Sub(sent[number]))
	}
	return delays
}
