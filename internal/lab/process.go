package lab

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"time"
)

const (
	// stopGrace is how long a program has between SIGTERM and SIGKILL.
	stopGrace = 10 * time.Second

	firstBackoff = 50 * time.Millisecond
	maxBackoff   = 2 * time.Second
)

// launch says how to run a program.
type launch struct {
	name string
	argv []string
	env  []string
	dir  string
	// ready is in a line that the program prints whenever it has become ready.
	ready string
}

// Process is a supervised program. From Start until Stop or Kill, it is started
// again whenever it dies. It is safe for concurrent use.
type Process struct {
	launch
	logFile string
	log     *slog.Logger

	mu         sync.Mutex
	supervisor *supervisor // nil while stopped
	running    *os.Process
	readies    int
	crashes    int
	changed    chan struct{} // closed and replaced after each change to the above
}

type supervisor struct {
	dismissed chan struct{}
	done      chan struct{}
}

func (l *Lab) newProcess(launch launch) *Process {
	return &Process{launch: launch, logFile: l.path(launch.name + ".log"), log: l.options.Log, changed: make(chan struct{})}
}

// Start runs the program, unless it is running, and waits until it is ready.
func (p *Process) Start(ctx context.Context) error {
	p.mu.Lock()
	if p.supervisor != nil {
		p.mu.Unlock()
		return nil
	}
	s := &supervisor{make(chan struct{}), make(chan struct{})}
	p.supervisor = s
	readies, crashes := p.readies, p.crashes
	p.mu.Unlock()
	go p.supervise(s)

	ready := false
	err := p.await(ctx, func() bool {
		ready = p.readies > readies
		return ready || p.crashes > crashes
	})
	if ready {
		return nil
	}
	p.Kill()
	if err != nil {
		return fmt.Errorf("%s did not become ready: %w\n%s", p.name, err, p.Tail(20))
	}
	return fmt.Errorf("%s ended as it started:\n%s", p.name, p.Tail(20))
}

// Stop ends the program by SIGTERM and waits for it. It stays down until Start.
func (p *Process) Stop() { p.end(syscall.SIGTERM) }

// Kill is Stop by SIGKILL.
func (p *Process) Kill() { p.end(syscall.SIGKILL) }

// Freeze suspends the program: its connections stay open, and silent.
func (p *Process) Freeze() { p.signal(syscall.SIGSTOP) }

// Thaw lets a frozen program go on.
func (p *Process) Thaw() { p.signal(syscall.SIGCONT) }

// PID returns the id of the process, or zero if there is none.
func (p *Process) PID() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.running == nil {
		return 0
	}
	return p.running.Pid
}

// Crashes counts the times that the program has ended unasked.
func (p *Process) Crashes() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.crashes
}

// Readies counts the times that the program has said that it is ready. The
// server says so again after each reconnection.
func (p *Process) Readies() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.readies
}

// AwaitReady waits until Readies exceeds its earlier result.
func (p *Process) AwaitReady(ctx context.Context, earlier int) error {
	return p.await(ctx, func() bool { return p.readies > earlier })
}

// LogFile returns the path of the file that has the output of all its runs.
func (p *Process) LogFile() string { return p.logFile }

// Tail returns the last lines of the log.
func (p *Process) Tail(lines int) string {
	text, err := os.ReadFile(p.logFile)
	if err != nil {
		return err.Error()
	}
	all := strings.Split(strings.TrimSpace(string(text)), "\n")
	return strings.Join(all[max(0, len(all)-lines):], "\n")
}

func (p *Process) end(signal syscall.Signal) {
	var s *supervisor
	p.change(func() { s, p.supervisor = p.supervisor, nil })
	if s == nil {
		return
	}
	close(s.dismissed)
	p.signal(signal)
	p.Thaw()
	select {
	case <-s.done:
	case <-time.After(stopGrace):
		p.signal(syscall.SIGKILL)
		<-s.done
	}
}

func (p *Process) signal(signal syscall.Signal) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.running != nil {
		_ = p.running.Signal(signal) // It fails only if the process has just ended.
	}
}

func (p *Process) supervise(s *supervisor) {
	defer close(s.done)
	// The kernel sends the death signal when the thread that forked ends.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	for backoff := firstBackoff; ; backoff = min(2*backoff, maxBackoff) {
		readies := p.Readies()
		err := p.run(s)
		select {
		case <-s.dismissed:
			return
		default:
		}
		if p.Readies() > readies {
			backoff = firstBackoff
			p.log.Warn("restarting", "program", p.name, "after", err, "log", p.logFile)
		}
		p.change(func() { p.crashes++ })
		select {
		case <-s.dismissed:
			return
		case <-time.After(backoff):
		}
	}
}

// run runs the program once, to its end.
func (p *Process) run(s *supervisor) error {
	logFile, err := os.OpenFile(p.logFile, os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	defer logFile.Close()

	cmd := exec.Command(p.argv[0], p.argv[1:]...)
	cmd.Dir, cmd.Env, cmd.SysProcAttr = p.dir, append(os.Environ(), p.env...), childAttributes()
	var out io.Reader
	p.change(func() {
		// Under the lock, so that end either finds the process or prevents it.
		if p.supervisor != s {
			return
		}
		// A console spins on an input that has ended, so it gets one that stays open.
		if _, err = cmd.StdinPipe(); err == nil {
			out, err = cmd.StdoutPipe()
		}
		if err == nil {
			cmd.Stderr = cmd.Stdout
			err = cmd.Start()
		}
		p.running = cmd.Process
	})
	if cmd.Process != nil {
		p.watch(io.TeeReader(out, logFile))
		_, _ = io.Copy(io.Discard, out) // Should the log's disk be full, the program must not block.
		err = cmd.Wait()
		p.change(func() { p.running = nil })
	}
	if err != nil {
		fmt.Fprintf(logFile, "lab: %s: %v\n", p.name, err)
	}
	return err
}

func (p *Process) watch(output io.Reader) {
	lines := bufio.NewReader(output)
	for {
		line, err := lines.ReadString('\n')
		if strings.Contains(line, p.ready) {
			p.change(func() { p.readies++ })
		}
		if err != nil {
			return
		}
	}
}

func (p *Process) change(f func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	f()
	close(p.changed)
	p.changed = make(chan struct{})
}

// await blocks until done, which runs under the lock, reports true.
func (p *Process) await(ctx context.Context, done func() bool) error {
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	for {
		p.mu.Lock()
		ok, changed := done(), p.changed
		p.mu.Unlock()
		if ok {
			return nil
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
