package scenarios

import (
	"flag"
	"slices"
	"strings"
	"sync"
	"testing"

	"telefonista/internal/office"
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
			calls := callsOnEverySite
			if site.freePBX {
				calls = slices.Concat(calls, callsOnFreePBX)
			}
			var installation []office.Option
			if *control {
				installation = append(installation, office.WithoutTelefonista())
			}
			without, with := site.open(t, office.WithoutTelefonista()), site.open(t, installation...)
			for _, call := range calls {
				t.Run(call.name, func(t *testing.T) {
					for part, lines := range compare(t, call.make, without, with, mostRounds) {
						t.Errorf("%s: - without Telefonista, + with it\n%s", part, lines)
					}
				})
			}
		})
	}
}

func TestTheComparisonCanFail(t *testing.T) {
	onlyOnAsterisk(t)
	t.Parallel()
	site := handWrittenSite()
	without, carried := site.open(t, office.WithoutTelefonista()), site.open(t, office.Settings("carry: always"))
	// The site's own Dial() of 209 neither records nor sets a ring tone, and its routines for carried calls do.
	differences := compare(t, func(o siteOffice) { release(o.talk("201", "209", "209")) }, without, carried, 3)
	for _, part := range []string{"SIP at 209", "call records", "recordings"} {
		if differences[part] == "" {
			t.Errorf("carrying every call should change the %s, but changed only %q", part, differences)
		}
	}
}

// compare makes a call at two offices at once, and returns the parts of the
// evidence that differ. Asterisk's own threads race, so that it may repeat a
// display update or close a record a moment sooner. The call is therefore made
// again until each part has come out at one office as it once did at the other.
func compare(t *testing.T, call func(siteOffice), without, with siteOffice, rounds int) map[string]string {
	t.Helper()
	var before, after []map[string]string
	for round := 1; ; round++ {
		var sides sync.WaitGroup
		for name, side := range map[string]struct {
			siteOffice
			outcomes *[]map[string]string
		}{"without": {without, &before}, "with": {with, &after}} {
			sides.Go(func() {
				side.Step(t, name, func(t *testing.T) {
					call(side.siteOffice)
					evidence := side.Evidence()
					*side.outcomes = append(*side.outcomes, evidence.Parts())
					t.Log("\n" + evidence.String())
				})
			})
		}
		sides.Wait()
		if len(before) < round || len(after) < round {
			return nil // A step has failed, and says why.
		}
		if differences := unmatched(before, after); len(differences) == 0 || round == rounds {
			return differences
		}
	}
}

// unmatched shows each part in which no outcome of one side is like any of the other.
func unmatched(before, after []map[string]string) map[string]string {
	differences := map[string]string{}
	for _, outcome := range slices.Concat(before, after) {
		for part := range outcome {
			if !slices.ContainsFunc(before, func(b map[string]string) bool {
				return slices.ContainsFunc(after, func(a map[string]string) bool { return a[part] == b[part] })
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
