package office

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"telefonista/internal/lab"
	"telefonista/internal/lab/softphone"
)

// Client is a softphone that people use, worked through its console.
type Client struct {
	office  *Office
	name    string
	program Program
	dir     string
	console io.Writer
	// read is how much of its output has been accounted for.
	read int
}

// The files in a client's directory.
const (
	outputFile = "output.log"
	voiceFile  = "voice.wav"
	heardFiles = "*dec.wav"
)

// ReplacedBy unregisters the phone, and runs a program on its account and with its voice.
func (p *Phone) ReplacedBy(program Program) *Client {
	o := p.office
	o.t.Helper()
	p.Unregister()
	c := &Client{office: o, name: program.Binary + " as " + p.name, program: program, dir: filepath.Join(o.lab.Dir(), program.Binary+"-"+p.name)}
	setup := program.setup(o.lab, p.account, c.dir)
	setup.files[voiceFile] = string(lab.WAV(p.pitch.Samples(2 * time.Minute)))
	for name, text := range setup.files {
		c.must(os.MkdirAll(filepath.Dir(filepath.Join(c.dir, name)), 0o700))
		c.must(os.WriteFile(filepath.Join(c.dir, name), []byte(text), 0o600))
	}
	c.start(setup.args)
	for _, command := range setup.commands {
		c.enter(command)
	}
	o.Await(c.name+" has registered", func() bool {
		c.enter(program.status)
		time.Sleep(quietSpell / 2)
		return strings.Contains(c.output(), program.registered)
	})
	return c
}

func (c *Client) start(args []string) {
	t := c.office.t
	t.Helper()
	output, err := os.Create(filepath.Join(c.dir, outputFile))
	c.must(err)
	defer output.Close()
	cmd := exec.Command(c.program.Binary, args...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = c.dir, []string{"HOME=" + c.dir, "LC_ALL=C.UTF-8"}, output, output
	c.console, err = cmd.StdinPipe()
	c.must(err)
	c.must(cmd.Start())
	t.Cleanup(func() {
		// The office is to find no call left, so the program hangs up as it quits.
		_, _ = fmt.Fprintln(c.console, c.program.quit)
		defer time.AfterFunc(patience, func() { _ = cmd.Process.Kill() }).Stop()
		if err := cmd.Wait(); t.Failed() {
			t.Logf("%s ended with %v, and printed:\n%s", c.name, err, c.output())
		}
	})
}

func (c *Client) must(err error) {
	c.office.t.Helper()
	if err != nil {
		c.office.t.Fatalf("%s: %v", c.name, err)
	}
}

func (c *Client) enter(command string) *Client {
	c.office.t.Helper()
	_, err := fmt.Fprintln(c.console, command)
	c.must(err)
	return c
}

func (c *Client) output() string {
	text, _ := os.ReadFile(filepath.Join(c.dir, outputFile))
	return string(text)
}

// Dial starts a call.
func (c *Client) Dial(number string) *Client {
	c.office.t.Helper()
	return c.enter(c.program.dial + number)
}

// Answer picks up.
func (c *Client) Answer() *Client {
	c.office.t.Helper()
	return c.enter(c.program.answer)
}

// Hangup ends the call.
func (c *Client) Hangup() *Client {
	c.office.t.Helper()
	return c.enter(c.program.hangup)
}

// Key presses keys in a call.
func (c *Client) Key(keys string) *Client {
	c.office.t.Helper()
	return c.enter(c.program.keys + keys)
}

// Shows expects a text on the console, later than the one last expected.
func (c *Client) Shows(text string) *Client {
	c.office.t.Helper()
	c.office.Await(fmt.Sprintf("%s shows %q", c.name, text), func() bool {
		before, _, found := strings.Cut(c.output()[c.read:], text)
		if found {
			c.read += len(before) + len(text)
		}
		return found
	})
	return c
}

// HasShown expects that a text has appeared so many times.
func (c *Client) HasShown(text string, times int) *Client {
	c.office.t.Helper()
	if got := strings.Count(c.output(), text); got != times {
		c.office.t.Fatalf("%s should have shown %q %d times, but has %d times", c.name, text, times, got)
	}
	return c
}

// Ends expects that the other side ends a call.
func (c *Client) Ends() *Client {
	c.office.t.Helper()
	return c.Shows(c.program.ended)
}

// Says expects each announcement, whole, in the audio that the program has last written.
func (c *Client) Says(announcements ...[]int16) *Client {
	c.office.t.Helper()
	for i, clip := range announcements {
		c.office.Await(fmt.Sprintf("%s plays announcement %d of %d", c.name, i+1, len(announcements)), func() bool {
			return softphone.RecordingOf(c.heard()).HasPlayedOut(clip)
		})
	}
	return c
}

// Hears expects the voices of all these phones, in the last second of that audio.
func (c *Client) Hears(phones ...string) *Client {
	c.office.t.Helper()
	const second = 2 * 8000 // bytes
	pitches := c.office.pitches(phones)
	c.office.Await(fmt.Sprintf("%s hears %q", c.name, phones), func() bool {
		heard := c.heard()
		latest := softphone.RecordingOf(heard[max(0, len(heard)-second):])
		return !slices.ContainsFunc(pitches, func(p softphone.Pitch) bool { return !latest.Has(p) })
	})
	return c
}

// heard returns the samples of the latest file. The files' names sort by time.
func (c *Client) heard() []byte {
	files, _ := filepath.Glob(filepath.Join(c.dir, heardFiles)) // The pattern is sound.
	if files == nil {
		return nil
	}
	samples, _ := readWAV(slices.Max(files))
	return samples
}
