package scenarios

import (
	"flag"
	"slices"
	"strings"
	"sync"
	"testing"

	"telefonista/test/office"
)

var control = flag.Bool("control", false, "compare each site with itself, to show that its calls leave the same evidence every time")

// mostRounds bounds how often a call is made before a difference counts.
const mostRounds = 12

func TestInstallingChangesNothing(t *testing.T) {
	onlyOnAsterisk(t)
	t.Parallel()
	for _, site := range []testSite{handWrittenSite(), freePBXSite(t)} {
		t.Run(site.name, func(t *testing.T) {
			t.Parallel()
			var installation []office.Option
			if *control {
				installation = append(installation, office.WithoutTelefonista())
			}
			c := comparison{without: site.open(t, office.WithoutTelefonista()), with: site.open(t, installation...), rounds: mostRounds}
			if site.freePBX {
				c.allow = whatFetchingAParkedCallMayChange
			}
			c.requireSame(t, callsOnEverySite)
			if site.freePBX {
				c.requireSame(t, callsOnFreePBX)
			}
			c.allow = whatTransfersMayChange
			c.requireSame(t, transfersOnEverySite)
		})
	}
}

func TestTheComparisonCanFail(t *testing.T) {
	onlyOnAsterisk(t)
	t.Parallel()
	site := handWrittenSite()
	c := comparison{without: site.open(t, office.WithoutTelefonista()), with: site.open(t, office.Settings("carry: always")), rounds: 2}
	// The site's own Dial() of 209 neither records nor sets a ring tone, and its routines for carried calls do.
	differences := c.differences(t, func(o siteOffice) { release(o.talk("201", "209", "209")) })
	for _, part := range []string{"SIP at 209", "call records", "recordings"} {
		if differences[part] == "" {
			t.Errorf("carrying every call should change the %s, but changed only %q", part, differences)
		}
	}
}

// comparison is one site, running twice.
type comparison struct {
	without, with siteOffice
	rounds        int
	// allow, if set, takes known differences out of the evidence.
	allow func(*office.Evidence)
}

// whatTransfersMayChange allows two differences. Asterisk may record the context
// of an endpoint, which the guide has changed. And it may repeat the caller's name
// to the target, unless that update arrives while the server is being asked.
func whatTransfersMayChange(e *office.Evidence) {
	for i, record := range e.Records {
		if record.Context == "telefonista-phones" {
			e.Records[i].Context = "office"
		}
	}
	for i, dialog := range e.Dialogs {
		e.Dialogs[i] = dialog.WithoutRepeatedDisplays()
	}
}

// whatFetchingAParkedCallMayChange allows one difference. On FreePBX a call that we hand
// back takes its first priority in a context of ours, and ParkedCall() is all of that call.
func whatFetchingAParkedCallMayChange(e *office.Evidence) {
	for i, record := range e.Records {
		if record.Context == "telefonista-freepbx-internal" && record.Application == "ParkedCall" {
			e.Records[i].Context = "from-internal"
		}
	}
}

// outcome is the evidence of one call, by its parts.
type outcome map[string]string

func (c comparison) requireSame(t *testing.T, calls []siteCall) {
	t.Helper()
	for _, call := range calls {
		t.Run(call.name, func(t *testing.T) {
			for part, lines := range c.differences(t, call.make) {
				t.Errorf("%s: - without Telefonista, + with it\n%s", part, lines)
			}
		})
	}
}

// differences makes a call at both offices at once, and returns the parts of
// the evidence that differ. Asterisk's own threads race, so that it may repeat a
// display update or close a record a moment sooner. The call is therefore made
// again until each part has come out at one office as it once did at the other.
func (c comparison) differences(t *testing.T, call func(siteOffice)) map[string]string {
	t.Helper()
	var before, after []outcome
	for round := 1; ; round++ {
		var sides sync.WaitGroup
		sides.Go(func() { before = append(before, c.observe(t, "without", c.without, call)) })
		sides.Go(func() { after = append(after, c.observe(t, "with", c.with, call)) })
		sides.Wait()
		if t.Failed() {
			return nil
		}
		if differences := unmatched(before, after); len(differences) == 0 || round == c.rounds {
			return differences
		}
	}
}

func (c comparison) observe(t *testing.T, side string, o siteOffice, call func(siteOffice)) (seen outcome) {
	t.Helper()
	o.Step(t, side, func(t *testing.T) {
		call(o)
		evidence := o.Evidence()
		if testing.Verbose() {
			t.Log("\n" + evidence.String())
		}
		if c.allow != nil {
			c.allow(&evidence)
		}
		seen = evidence.Parts()
	})
	return seen
}

// unmatched shows each part in which no outcome of one side is like any of the other.
func unmatched(before, after []outcome) map[string]string {
	differences := map[string]string{}
	for _, seen := range slices.Concat(before, after) {
		for part := range seen {
			if !slices.ContainsFunc(before, func(b outcome) bool {
				return slices.ContainsFunc(after, func(a outcome) bool { return a[part] == b[part] })
			}) {
				differences[part] = difference(before[0][part], after[0][part])
			}
		}
	}
	return differences
}

// difference shows both texts as one, and marks the lines that only one has.
func difference(before, after string) string {
	a, b := slices.Collect(strings.Lines(before)), slices.Collect(strings.Lines(after))
	var text strings.Builder
	for len(a)+len(b) > 0 {
		switch {
		case len(a) > 0 && len(b) > 0 && a[0] == b[0]:
			text.WriteString("  " + a[0])
			a, b = a[1:], b[1:]
		case len(a) > 0 && (len(b) == 0 || !slices.Contains(b, a[0])):
			text.WriteString("- " + a[0])
			a = a[1:]
		default:
			text.WriteString("+ " + b[0])
			b = b[1:]
		}
	}
	return text.String()
}
