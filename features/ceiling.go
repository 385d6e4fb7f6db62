package features

import (
	"cmp"
	"maps"
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

var ruleCeiling = rule("ceiling", Text{"Chamadas a mais", "Too many calls"},
	Text{"{who} tem demasiadas chamadas reencaminhadas para enviar outra para {what}.", "{who} has too many diverted calls to send another to {what}."})

// costlyClasses include what cannot be read, as it may hide any of the others.
var costlyClasses = numbering.ClassesOf(numbering.International, numbering.Premium, numbering.Audiotext, numbering.Unknown)

func (r *router) toll(payer *telephony.Subscriber, target numbering.Reading) *telephony.Toll {
	return &telephony.Toll{
		Charge:     telephony.Charge{Payer: payer.Number, Costly: target.Classes.Intersects(costlyClasses)},
		Subscriber: payer,
		Ceiling:    telephony.Load{Diverted: cmp.Or(payer.Ceilings.Diverted, r.Limits.DivertedCalls), Costly: cmp.Or(payer.Ceilings.Costly, r.Limits.CostlyCalls)},
	}
}

// AtCeiling replaces a verdict whose toll was not admitted: its payer is busy.
func (s *services) AtCeiling(v telephony.Verdict) telephony.Verdict {
	attempt, payer := v.Attempt, v.Toll.Subscriber
	attempt.Diversions, attempt.Target = attempt.Diversions[:len(attempt.Diversions)-1], string(payer.Number)
	r := s.router(nil, attempt)
	r.Callee = payer
	r.Untaken = slices.DeleteFunc(slices.Clone(v.Untaken), func(e telephony.HistoryEntry) bool { return e.Subscriber == payer.Number })
	r.note(ruleCeiling, payer.Number, v.Attempt.Target)
	r.record(telephony.CeilingReached, payer, "", "too many diverted calls at once, the last to "+v.Attempt.Target)
	return *r.lastResort(payer, s.site.Voicemail.Busy, telephony.CauseBusy, notice.Notice{})
}

// costlyTargets lists the costly numbers to which a subscriber's calls are forwarded.
func (ch *change) costlyTargets() []string {
	targets := []string{ch.Schedules.ForwardTo}
	for forwards := range maps.Values(ch.Forwarding) {
		for basic := range telephony.AllBasics.Each() {
			if forward := forwards.At(basic); forward.Active {
				targets = append(targets, forward.To)
			}
		}
	}
	for selection := range maps.Values(ch.Selective) {
		if selection.Active {
			targets = append(targets, ch.Screening[selection.List].To)
		}
	}
	if ch.Also.Active {
		targets = append(targets, ch.Also.To)
	}
	slices.Sort(targets)
	return slices.DeleteFunc(slices.Compact(targets), func(to string) bool { return to == "" || !ch.site.Plan.Read(to).Classes.Intersects(costlyClasses) })
}

// recordCostlyTargets leaves a record of each costly target that a change has added.
func (ch *change) recordCostlyTargets(before []string) {
	for _, to := range ch.costlyTargets() {
		if !slices.Contains(before, to) {
			ch.record("to " + to)
			ch.records[len(ch.records)-1].Kind = telephony.CostlyForwarding
		}
	}
}
