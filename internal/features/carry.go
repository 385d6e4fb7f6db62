package features

import "fmt"

// Carrying says which calls the server carries, and which it leaves to the PBX.
type Carrying string

// The choices.
const (
	CarryAlways     Carrying = "always"
	CarryWhenNeeded Carrying = "when_needed"
)

func (c Carrying) check() error {
	if c != CarryAlways && c != CarryWhenNeeded {
		return fmt.Errorf("carry: %q is not %s or %s", c, CarryWhenNeeded, CarryAlways)
	}
	return nil
}
