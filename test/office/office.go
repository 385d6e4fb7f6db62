// Package office is the language of the scenarios. Each test opens an office of
// its own, with a real PBX, Redis and server, and works its phones:
//
//	o := office.Open(t)
//	o.Phone("202").Dial("*21*203#").Shows("FACILIDADE ACEITE").Ends()
//	call := o.Phone("201").Dial("202")
//	o.Phone("203").Rings().Showing("CHAMADA JÁ REENCAMINHADA").Answer()
//	call.Hears("203")
//
// An expectation waits until it is met, and otherwise ends the test with the
// SIP trace and the logs. So all methods belong on the test's own goroutine.
// Offices share nothing, and tests that open one may run in parallel.
package office

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"telefonista/internal/lab"
	"telefonista/internal/settings/config"
)

// PBX returns the switch that the scenarios run on: that of SCENARIO_PBX, or Asterisk.
func PBX() config.PBX { return cmp.Or(config.PBX(os.Getenv("SCENARIO_PBX")), config.Asterisk) }

// Option changes the office that Open sets up.
type Option func(*plan)

type plan struct {
	lab      lab.Options
	csv      string
	evidence bool
	patience time.Duration
}

// Subscribers replaces the sample office (201 to 206) with an inline CSV, which may be indented.
func Subscribers(csv string) Option {
	return func(p *plan) {
		for line := range strings.Lines(strings.TrimSpace(csv)) {
			p.csv += strings.TrimSpace(line) + "\n"
		}
	}
}

// Settings merges YAML into the server's configuration. Leading tabs are ignored,
// so nest with spaces or braces. Of several, the later prevails.
func Settings(yaml string) Option {
	return func(p *plan) {
		var text strings.Builder
		for line := range strings.Lines(yaml) {
			text.WriteString(strings.TrimLeft(line, "\t"))
		}
		p.lab.Settings = append(p.lab.Settings, text.String())
	}
}

// Extensions adds phones that the PBX knows but that are not subscribers.
func Extensions(numbers ...string) Option {
	return func(p *plan) { p.lab.Extensions = append(p.lab.Extensions, numbers...) }
}

// Dialplan adds lines to the PBX's own dialplan.
func Dialplan(lines ...string) Option {
	return func(p *plan) { p.lab.Dialplan = append(p.lab.Dialplan, lines...) }
}

// PBXFile replaces a file of Asterisk's configuration, or adds one.
func PBXFile(name, text string) Option {
	return func(p *plan) {
		if p.lab.Files == nil {
			p.lab.Files = map[string]string{}
		}
		p.lab.Files[name] = text
	}
}

// Endpoint adds lines to an account's endpoint in pjsip.conf, such as "direct_media = yes".
func Endpoint(account string, lines ...string) Option {
	return func(p *plan) { p.lab.Endpoints[account] = append(p.lab.Endpoints[account], lines...) }
}

// Global sets a global variable of Asterisk's dialplan, such as RING_SECONDS.
func Global(name, value string) Option { return func(p *plan) { p.lab.Globals[name] = value } }

// Recording has Asterisk record the calls of these numbers, in place of 201's.
func Recording(numbers ...string) Option { return func(p *plan) { p.lab.Recorded = numbers } }

// WithoutTelefonista opens the same site with nothing of Telefonista installed in Asterisk.
func WithoutTelefonista() Option { return func(p *plan) { p.lab.Installation = lab.NotInstalled } }

// WithOwnGroups leaves Asterisk's ring group and queue calling their members' phones directly.
func WithOwnGroups() Option { return func(p *plan) { p.lab.Installation = lab.GroupsUnchanged } }

// AsFreePBX installs the printouts for FreePBX, whose dialplan [PBXFile] must supply.
func AsFreePBX() Option { return func(p *plan) { p.lab.FreePBX = true } }

// ByAGI attaches the server by FastAGI.
func ByAGI() Option { return func(p *plan) { p.lab.AGI = true } }

// WithBinary runs another build of the server than the checkout's.
func WithBinary(path string) Option { return func(p *plan) { p.lab.Binary = path } }

// WithConsole makes an administrator's token and account.
func WithConsole() Option { return func(p *plan) { p.lab.Console = true } }

// Beside shares another office's Redis, and lets their trunks call each other.
func Beside(other *Office) Option { return func(p *plan) { p.lab.Beside = other.lab } }

// WithoutServer opens the office with the server stopped.
func WithoutServer() Option { return func(p *plan) { p.lab.NoServer = true } }

// Patience lets actions and a call's expectations take longer, in a test that fills the machine.
func Patience(d time.Duration) Option { return func(p *plan) { p.patience = d } }

// Office is a running lab with a phone registered on every account.
type Office struct {
	t         testing.TB
	lab       *lab.Lab
	phones    []*Phone
	standbys  []*lab.Process
	collected collected
	// stuck spares later steps the wait for calls that will never end.
	stuck    bool
	patience time.Duration
}

// Open starts an office. When the test ends it hangs up every call, and fails
// the test if anything is left in the PBX or in Redis, if a program died, or
// if the server logged a panic or a data race.
func Open(t testing.TB, options ...Option) *Office {
	t.Helper()
	binary, err := Binary()
	if err != nil {
		t.Fatalf("building telefonista: %v", err)
	}
	p := plan{patience: patience, lab: lab.Options{
		Binary:    binary,
		Dir:       labDir(t),
		PBX:       PBX(),
		Endpoints: map[string][]string{},
		Globals:   map[string]string{},
		// The race detector would otherwise sleep for a second after each command.
		Env: []string{"GORACE=atexit_sleep_ms=0"},
	}}
	for _, option := range options {
		option(&p)
	}
	if p.evidence {
		p.addMarker()
	}
	if p.csv != "" {
		p.lab.Subscribers = filepath.Join(p.lab.Dir, "subscribers.csv")
		if err := os.WriteFile(p.lab.Subscribers, []byte(p.csv), 0o600); err != nil {
			t.Fatal(err)
		}
	}

	o := &Office{t: t, patience: p.patience}
	if o.lab, err = lab.Start(t.Context(), p.lab); err != nil {
		t.Fatalf("starting the lab: %v", err)
	}
	t.Cleanup(o.close)
	for _, account := range o.lab.Accounts() {
		o.plugIn(account.User, account.User)
	}
	o.plugIn(lab.Trunk, lab.Trunk)
	return o
}

// labDir returns a directory that outlives a failed test, for its logs.
func labDir(t testing.TB) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "office-")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("the lab's logs and configuration are in %s", dir)
		} else if err := os.RemoveAll(dir); err != nil {
			t.Error(err)
		}
	})
	return dir
}

// Lab gives access to what lies beneath, to stop, kill or freeze its programs.
func (o *Office) Lab() *lab.Lab { return o.lab }

// Phone returns the phone of an account, which is a subscriber's number unless
// the CSV says otherwise.
func (o *Office) Phone(name string) *Phone {
	o.t.Helper()
	for _, p := range o.phones {
		if p.name == name {
			return p
		}
	}
	o.t.Fatalf("the office has no phone %q", name)
	return nil
}

// Trunk returns the outside world. It is heard as "trunk".
func (o *Office) Trunk() *Phone { return o.Phone(lab.Trunk) }

// Run runs a telefonista command that must succeed, and returns its output.
func (o *Office) Run(args ...string) string {
	o.t.Helper()
	var out string
	o.do("running a command", func(ctx context.Context) (err error) {
		out, err = o.lab.Run(ctx, args...)
		return err
	})
	return out
}

// RunFails runs a telefonista command that must fail, and returns its output and its complaint.
func (o *Office) RunFails(args ...string) string {
	o.t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	out, err := o.lab.Run(ctx, args...)
	if err == nil || ctx.Err() != nil {
		o.t.Fatalf("telefonista %s should have refused; it printed:\n%s", strings.Join(args, " "), out)
	}
	_, complaint, _ := strings.Cut(err.Error(), "\n")
	return out + complaint
}

// Start starts one of the lab's programs after it was stopped or killed.
func (o *Office) Start(p *lab.Process) {
	o.t.Helper()
	o.do("starting a program", p.Start)
}

// RestartServer kills the server and waits until a new one is ready.
func (o *Office) RestartServer() {
	o.t.Helper()
	o.lab.Server.Kill()
	o.Start(o.lab.Server)
}

// Standby starts a second server for the same PBX, and waits until it stands by.
func (o *Office) Standby() *lab.Process {
	o.t.Helper()
	standby := o.lab.NewServer("standby", "standing by")
	o.standbys = append(o.standbys, standby)
	o.Start(standby)
	return standby
}

// Await waits for what no phone shows.
func (o *Office) Await(what string, met func() bool) {
	o.t.Helper()
	if !eventually(met) {
		o.t.Fatalf("waited in vain until %s", what)
	}
}

// RestartPBX stops and starts the PBX, and waits until the server is attached
// again. The PBX remembers registrations.
func (o *Office) RestartPBX() {
	o.t.Helper()
	server := o.lab.Server
	o.lab.PBX.Stop()
	readies := server.Readies()
	o.Start(o.lab.PBX)
	if server.PID() != 0 {
		o.do("waiting for the server to reconnect", func(ctx context.Context) error { return server.AwaitReady(ctx, readies) })
	}
}
