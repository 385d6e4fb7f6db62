package telephony

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony/numbering"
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

// costlyClasses include what cannot be read, as it may hide any of the others.
var costlyClasses = numbering.ClassesOf(numbering.International, numbering.Premium, numbering.Audiotext, numbering.Unknown)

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
	payer   *Subscriber
	ceiling Load
}

// Admits tells whether the leg may be made beside the payer's other calls.
func (t *Toll) Admits(others Load) bool {
	return others.Diverted < t.ceiling.Diverted && (!t.Costly || others.Costly < t.ceiling.Costly)
}

func (s *Site) toll(payer *Subscriber, target numbering.Reading) *Toll {
	return &Toll{
		Charge:  Charge{Payer: payer.Number, Costly: target.Classes.Intersects(costlyClasses)},
		payer:   payer,
		ceiling: Load{cmp.Or(payer.Ceilings.Diverted, s.Limits.DivertedCalls), cmp.Or(payer.Ceilings.Costly, s.Limits.CostlyCalls)},
	}
}

// AtCeiling replaces a verdict whose toll was not admitted: its payer is busy.
func (s *Site) AtCeiling(v Verdict) Verdict {
	attempt, payer := v.Attempt, v.Toll.payer
	attempt.Diversions, attempt.Target = attempt.Diversions[:len(attempt.Diversions)-1], string(payer.Number)
	r := s.router(nil, attempt)
	r.Callee = payer
	r.note(RuleCeiling, payer.Number, v.Attempt.Target)
	r.record(CeilingReached, payer, "", "too many diverted calls at once, the last to "+v.Attempt.Target)
	return r.lastResort(payer, s.Voicemail.Busy, CauseBusy, notice.Notice{})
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

// costlyTargets lists the costly numbers to which a subscriber's calls are forwarded.
func (s *Site) costlyTargets(of *Subscriber) []string {
	targets := []string{of.Schedules.ForwardTo}
	for forwards := range maps.Values(of.Forwarding) {
		for basic := range AllBasics.Each() {
			if forward := forwards.At(basic); forward.Active {
				targets = append(targets, forward.To)
			}
		}
	}
	for selection := range maps.Values(of.Selective) {
		if selection.Active {
			targets = append(targets, of.Screening[selection.List].To)
		}
	}
	slices.Sort(targets)
	return slices.DeleteFunc(slices.Compact(targets), func(to string) bool { return to == "" || !s.Plan.Read(to).Classes.Intersects(costlyClasses) })
}

// recordCostlyTargets leaves a record of each costly target that a change has added.
func (ch *change) recordCostlyTargets(before []string) {
	for _, to := range ch.site.costlyTargets(ch.Subscriber) {
		if !slices.Contains(before, to) {
			ch.record("to " + to)
			ch.records[len(ch.records)-1].Kind = CostlyForwarding
		}
	}
}
