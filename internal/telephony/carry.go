package telephony

import (
	"fmt"
)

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

// CarryReason is why the server must carry a call itself. It is empty for a
// call that can go back to the PBX's own dialplan.
type CarryReason string

// LeavesCalls tells whether the PBX keeps the calls that need no service.
func (s *Site) LeavesCalls() bool { return s.Carry == CarryWhenNeeded }
