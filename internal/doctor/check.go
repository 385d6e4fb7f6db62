package doctor

import (
	"fmt"
	"strings"
)

// Check is one thing looked at. Each fault and note says how to mend it.
type Check struct {
	Subject string
	// Faults are what is broken, or lets barring be passed.
	Faults []string
	// Notes are what merely differs, or is the site's choice.
	Notes []string
	// Skipped says why it, or a part of it, could not be looked at.
	Skipped string
}

func (c *Check) fault(format string, args ...any) {
	c.Faults = append(c.Faults, fmt.Sprintf(format, args...))
}

func (c *Check) note(format string, args ...any) {
	c.Notes = append(c.Notes, fmt.Sprintf(format, args...))
}

// maxListed is how many things one sentence lists.
const maxListed = 20

func list[S ~string](names []S) string {
	var shown []string
	for _, name := range names[:min(len(names), maxListed)] {
		shown = append(shown, string(name))
	}
	if more := len(names) - len(shown); more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), more)
	}
	return strings.Join(shown, ", ")
}

func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}
