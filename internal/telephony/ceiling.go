package telephony

import (
	"fmt"
	"slices"
	"time"
)

// Ceilings bound what one subscriber's diversions and transfers can cost. Zero
// means the site's.
type Ceilings struct {
	Diverted int `json:"diverted,omitempty"`
	Costly   int `json:"costly,omitempty"`
	// TrunkToTrunk is in minutes.
	TrunkToTrunk int `json:"trunk_to_trunk,omitempty"`
}

// maxCeiling keeps a ceiling in minutes within what a PBX's timers can count.
const maxCeiling = 10_000

func checkCeiling(ceiling int) error {
	if ceiling < 0 || ceiling > maxCeiling {
		return fmt.Errorf("%d is not 0 to %d", ceiling, maxCeiling)
	}
	return nil
}

// Charge is a diverted outside call, which counts against its payer while it lasts.
type Charge struct {
	Payer  Number `json:"payer"`
	Costly bool   `json:"costly,omitempty"`
}

// Load counts a subscriber's charges. Diverted includes Costly.
type Load struct{ Diverted, Costly int }

// With returns the load with one more charge.
func (l Load) With(charge Charge) Load {
	if l.Diverted++; charge.Costly {
		l.Costly++
	}
	return l
}

// Toll is what a verdict's new leg counts against. Whoever carries the verdict
// out must count it, or else ask for AtCeiling.
type Toll struct {
	Charge
	// Subscriber is the payer.
	Subscriber *Subscriber
	Ceiling    Load
}

// Admits tells whether the leg may be made beside the payer's other calls.
func (t *Toll) Admits(others Load) bool {
	return others.Diverted < t.Ceiling.Diverted && (!t.Costly || others.Costly < t.Ceiling.Costly)
}

// TrunkToTrunk is how long two outside parties may talk once a subscriber, who
// may be unknown, has joined them.
func (s *Site) TrunkToTrunk(by *Subscriber) time.Duration {
	if by == nil || by.Ceilings.TrunkToTrunk == 0 {
		return s.Timers.TrunkToTrunk
	}
	return time.Duration(by.Ceilings.TrunkToTrunk) * time.Minute
}

// AllOutside tells whether a call has nobody of the site in it. A call to an
// emergency service never counts as such, as nothing may cut it.
func (s *Site) AllOutside(parties ...Party) bool {
	return !slices.ContainsFunc(parties, func(p Party) bool { return !p.Outside || s.Plan.Read(string(p.Number)).Emergency() })
}
