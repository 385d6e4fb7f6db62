package esl

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"

	"telefonista/internal/switchboard"
)

// plainValue is what can stand in a list of assignments.
var plainValue = regexp.MustCompile(`^[^;'\\$]*$`)

// set takes name=value, or name= to unset, and notes what the site had. A
// caller's text must have been escaped.
func (f *FreeSWITCH) set(ctx context.Context, id switchboard.LegID, assignments ...string) error {
	for _, assignment := range assignments {
		name, _, _ := strings.Cut(assignment, "=")
		f.willChange(id, name)
	}
	return f.assign(ctx, id, assignments)
}

func (f *FreeSWITCH) willChange(id switchboard.LegID, names ...string) {
	_ = f.with(id, func(c *channel) {
		for _, name := range names {
			c.changed[name] = c.siteValue(name)
		}
	})
}

// siteValue is what a variable would be without us.
func (c *channel) siteValue(name string) string {
	if value, changed := c.changed[name]; changed {
		return value
	}
	value := c.latest.variable(name)
	if strings.HasPrefix(name, "telefonista_") || name == "force_transfer_context" && strings.HasPrefix(value, "telefonista-") {
		return "" // an earlier server has set it
	}
	return value
}

// restoring returns the assignments that give the site its values back, except
// for the variables that others are about to set.
func (c *channel) restoring(others ...string) (assignments []string) {
	for _, name := range slices.Sorted(maps.Keys(c.changed)) {
		if !slices.ContainsFunc(others, func(other string) bool { return strings.HasPrefix(other, name+"=") }) {
			assignments = append(assignments, name+"="+c.changed[name])
		}
	}
	return assignments
}

// assign takes one command, and one more for each value that needs it.
func (f *FreeSWITCH) assign(ctx context.Context, id switchboard.LegID, assignments []string) error {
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
