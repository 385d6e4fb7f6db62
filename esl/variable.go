package esl

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"

	"telefonista/internal/calls/switchboard"
)

// plainValue is what can stand in a list of assignments.
var plainValue = regexp.MustCompile(`^[^;'\\$]*$`)

// set takes name=value, or name= to unset, and notes what the site had. A
// caller's text must have been escaped.
func (f *pbx) set(ctx context.Context, id switchboard.LegID, assignments ...string) error {
	f.noteChanges(id, assignments)
	return f.assign(ctx, id, assignments)
}

// setOnly is set, and gives the site its values back for all else that we have changed.
func (f *pbx) setOnly(ctx context.Context, id switchboard.LegID, assignments ...string) error {
	return f.assign(ctx, id, f.withRestored(id, assignments))
}

func (f *pbx) withRestored(id switchboard.LegID, assignments []string) (restored []string) {
	f.noteChanges(id, assignments)
	_ = f.with(id, func(c *channel) {
		for _, name := range slices.Sorted(maps.Keys(c.changed)) {
			if !slices.ContainsFunc(assignments, func(assignment string) bool { return strings.HasPrefix(assignment, name+"=") }) {
				restored = append(restored, name+"="+c.changed[name])
				delete(c.changed, name)
			}
		}
	})
	return append(restored, assignments...)
}

// exportList is never restored, as the site adds to it too. A name in it that has no value does nothing.
const exportList = "export_vars"

func (f *pbx) noteChanges(id switchboard.LegID, assignments []string) {
	_ = f.with(id, func(c *channel) {
		for _, assignment := range assignments {
			if name, _, _ := strings.Cut(assignment, "="); name != exportList {
				c.changed[name] = c.siteValue(name)
			}
		}
	})
}

// siteValue is what a variable would be without us.
func (c *channel) siteValue(name string) string {
	if value, changed := c.changed[name]; changed {
		return value
	}
	value := c.latest.Variable(name)
	if strings.HasPrefix(name, "telefonista_") || name == "force_transfer_context" && strings.HasPrefix(value, "telefonista-") {
		return "" // an earlier server has set it
	}
	return value
}

// assign takes one command, and one more for each value that needs it.
func (f *pbx) assign(ctx context.Context, id switchboard.LegID, assignments []string) error {
	var plain []string
	for _, assignment := range assignments {
		if name, value, _ := strings.Cut(assignment, "="); plainValue.MatchString(value) {
			plain = append(plain, assignment)
		} else if err := f.on(ctx, id, "uuid_setvar", name, value); err != nil {
			return err
		}
	}
	if plain == nil {
		return nil
	}
	return f.on(ctx, id, "uuid_setvar_multi", strings.Join(plain, ";"))
}
