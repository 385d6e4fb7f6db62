package office

import (
	"fmt"
	"slices"
	"strings"

	"telefonista/internal/lab/softphone"
)

// Shows expects a displayed name that contains all the texts at once, later
// than the one that Shows last found.
func (c *Call) Shows(texts ...string) *Call {
	c.office.t.Helper()
	return c.expect(fmt.Sprintf("show %q", texts), func(r softphone.Record) bool {
		i := slices.IndexFunc(r.Displays[c.shown:], func(d softphone.Display) bool { return containsAll(d.Name, texts) })
		c.shown += i + 1
		return i >= 0
	})
}

// Showing is Shows, for after Rings.
func (c *Call) Showing(texts ...string) *Call {
	c.office.t.Helper()
	return c.Shows(texts...)
}

// ShowsNumber expects that exactly this number is displayed at some time.
func (c *Call) ShowsNumber(number string) *Call {
	c.office.t.Helper()
	return c.expect("show the number "+number, func(r softphone.Record) bool {
		return slices.ContainsFunc(r.Displays, func(d softphone.Display) bool { return d.Number == number })
	})
}

// NeverShows expects that no displayed name or number contains text: not so
// far, which it checks at once, nor up to the end of the test.
func (c *Call) NeverShows(text string) *Call {
	t := c.office.t
	t.Helper()
	check := func() {
		t.Helper()
		if !t.Failed() && slices.ContainsFunc(c.Record().Displays, func(d softphone.Display) bool {
			return strings.Contains(d.Name, text) || strings.Contains(d.Number, text)
		}) {
			c.fail(fmt.Sprintf("never show %q", text))
		}
	}
	check()
	t.Cleanup(check)
	return c
}
