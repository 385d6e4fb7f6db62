// Package lab runs a whole small office on one machine: a real PBX, a real
// Redis, and the telefonista binary, which it drives as an administrator would.
package lab

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"telefonista/features"
	"telefonista/internal/settings/config"
)

// startTimeout is how long a program may take to become ready.
const startTimeout = time.Minute

var loopback = netip.AddrFrom4([4]byte{127, 0, 0, 1})

// Options describe a lab. Only Binary and Dir are required.
type Options struct {
	// Binary is the path of the telefonista executable.
	Binary string
	// Added are the services that Binary has besides ours.
	Added []features.Service
	// Dir holds all state and logs. Starting again on it keeps everything.
	Dir string
	// PBX is Asterisk unless set.
	PBX config.PBX
	// Subscribers is a CSV file to import. Without one, a new lab gets the sample office.
	Subscribers string
	// SIPAddress is where phones connect: loopback unless set.
	SIPAddress netip.Addr
	// SIPPort is a free port unless set.
	SIPPort uint16
	// AGI attaches to Asterisk by FastAGI.
	AGI bool
	// Console makes an administrator's token and account.
	Console bool
	// NoServer leaves the server stopped, and the PBX on its fallback dialplan.
	NoServer bool
	// Installation is how much of the guide Asterisk's administrator has followed: all of it unless set.
	Installation Installation
	// FreePBX installs the printouts for FreePBX, whose dialplan Files must supply.
	FreePBX bool
	// Settings are YAML documents to merge, in order, into the server's configuration. A null removes a key.
	Settings []string
	// Extensions are accounts of the PBX that are not subscribers.
	Extensions []string
	// Dialplan holds more lines for the PBX's own dialplan, in its own language.
	Dialplan []string
	// Endpoints holds more lines for endpoints in pjsip.conf, by account. They prevail over the lab's.
	Endpoints map[string][]string
	// Globals replace or add to the global variables of Asterisk's dialplan.
	Globals map[string]string
	// Recorded are the numbers whose calls Asterisk records: 201 unless set.
	Recorded []string
	// Files replace or add to the files of Asterisk's configuration, by name.
	Files map[string]string
	// Env holds more variables for the telefonista binary, as NAME=value.
	Env []string
	// Beside is a lab whose Redis and SIP password this one shares.
	Beside *Lab
	// redisConfig holds more lines for redis.conf.
	redisConfig []string
	// Log hears of downloads and restarts.
	Log *slog.Logger
}

// Lab is a running office.
type Lab struct {
	// The three programs, which tests may stop, kill and freeze one by one.
	Server, Redis, PBX *Process

	options   Options
	state     state
	ports     ports
	exchange  exchange
	resources []io.Closer
}

// Start brings a lab up and returns when phones can call. The context bounds
// the start only: the lab runs until Close, or until this process dies.
func Start(ctx context.Context, options Options) (*Lab, error) {
	dir, err := filepath.Abs(options.Dir)
	if err != nil {
		return nil, err
	}
	options.Dir = dir
	options.SIPAddress = cmp.Or(options.SIPAddress, loopback)
	options.Log = cmp.Or(options.Log, slog.New(slog.DiscardHandler))

	l := &Lab{options: options}
	if l.exchange = (asterisk{l}); options.PBX == config.FreeSWITCH {
		if options.AGI {
			return nil, errors.New("FastAGI is Asterisk's alone")
		} else if _, err := FindFreeSWITCH(); err != nil {
			return nil, err
		}
		l.exchange = freeswitch{l}
	}
	for _, step := range []func(context.Context) error{l.claim, l.startRedis, l.provision, l.admit, l.startPBX, l.startServer} {
		if err := step(ctx); err != nil {
			return nil, errors.Join(err, l.Close())
		}
	}
	return l, nil
}

// claim takes the directory and the ports, and writes the server's configuration.
func (l *Lab) claim(context.Context) error {
	if err := os.MkdirAll(l.options.Dir, 0o700); err != nil {
		return err
	}
	lock, err := tryLock(l.path("lock"))
	if errors.Is(err, errLocked) {
		return fmt.Errorf("another lab is running in %s", l.options.Dir)
	} else if err != nil {
		return err
	}
	l.resources = append(l.resources, lock)

	if l.ports, err = reservePorts(l.options); err != nil {
		return err
	}
	l.resources = append(l.resources, l.ports.guard)

	if l.state, err = loadState(l.path(stateFile)); err != nil {
		return err
	}
	if other := l.options.Beside; other != nil {
		l.state.SIPPassword = other.state.SIPPassword
		l.options.Settings = append(l.options.Settings, fmt.Sprintf("redis: {address: %q}", other.ports.redis))
	}
	return l.writeConfig()
}

func (l *Lab) startPBX(ctx context.Context) error {
	launch, err := l.exchange.prepare(ctx)
	if err != nil {
		return err
	}
	l.PBX = l.newProcess(launch)
	return l.PBX.Start(ctx)
}

// NewServer returns a server that is not yet running, and is ready when it has logged a text.
func (l *Lab) NewServer(name, ready string) *Process {
	return l.newProcess(launch{
		name: name,
		argv: []string{l.options.Binary, "serve", "--config", l.ConfigFile()},
		// The lab reads the log to learn that the server is ready.
		env:   append(slices.Clip(l.options.Env), "TELEFONISTA_LOG_JSON=no"),
		ready: ready,
	})
}

func (l *Lab) startServer(ctx context.Context) error {
	l.Server = l.NewServer("telefonista", "msg=ready")
	if l.options.NoServer || l.options.Installation == NotInstalled {
		return nil
	}
	return l.Server.Start(ctx)
}

// Close stops everything, and leaves the directory ready for the next start.
func (l *Lab) Close() error {
	for _, p := range []*Process{l.Server, l.PBX, l.Redis} {
		if p != nil {
			p.Stop()
		}
	}
	var err error
	for _, resource := range slices.Backward(l.resources) {
		err = errors.Join(err, resource.Close())
	}
	l.resources = nil
	return err
}

// Run runs a telefonista command with the lab's configuration and returns its
// standard output. If it fails, the error holds its standard error too.
func (l *Lab) Run(ctx context.Context, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, l.options.Binary, slices.Concat(args, []string{"--config", l.ConfigFile()})...)
	cmd.Env = append(os.Environ(), l.options.Env...)
	return output(cmd, "telefonista "+strings.Join(args, " "))
}

func output(cmd *exec.Cmd, label string) (string, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s", label, err, bytes.TrimSpace(stderr.Bytes()))
	}
	return string(stdout), err
}

// Activity asks the PBX what it has in progress.
func (l *Lab) Activity(ctx context.Context) (Activity, error) { return l.exchange.activity(ctx) }

// SIP returns the PBX's address for phones, which use UDP.
func (l *Lab) SIP() netip.AddrPort { return l.ports.sip }

// SIPPassword returns the password of every account.
func (l *Lab) SIPPassword() string { return l.state.SIPPassword }

// ControlAddress returns where the PBX listens for the server.
func (l *Lab) ControlAddress() netip.AddrPort { return l.ports.control }

// RedisAddress returns where Redis listens.
func (l *Lab) RedisAddress() netip.AddrPort { return l.ports.redis }

// ConfigFile returns the path of the server's configuration.
func (l *Lab) ConfigFile() string { return l.path("telefonista.yaml") }

// Dir returns the absolute path of the lab's directory.
func (l *Lab) Dir() string { return l.options.Dir }

func (l *Lab) path(elements ...string) string {
	return filepath.Join(l.options.Dir, filepath.Join(elements...))
}
