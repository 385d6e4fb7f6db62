package telephony

import (
	"slices"
	"strconv"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony/numbering"
)

// Barring lists the active programs, in order.
type Barring struct {
	Outgoing PerBasic[[]int] `json:"outgoing,omitzero"`
	Incoming PerBasic[[]int] `json:"incoming,omitzero"`
}

func (b *Barring) toward(direction Direction) *PerBasic[[]int] {
	if direction == Incoming {
		return &b.Incoming
	}
	return &b.Outgoing
}

func (d Direction) service() Service {
	if d == Incoming {
		return ICB
	}
	return OCB
}

func (r *router) barsOutgoing(by *Subscriber, target numbering.Reading, pastUserBarring bool) bool {
	bars := func(p program) bool { return p.barsTarget(target) }
	if r.barredFixed(by, RuleFixedBarring, Outgoing, bars) {
		return true
	}
	return !pastUserBarring && by.Has(OCB, r.Attempt.Basic) && r.barredBy(by, RuleUserBarring, Outgoing, &by.Barring, bars)
}

func (r *router) barsIncoming(callee *Subscriber) bool {
	bars := func(p program) bool { return p.barsCaller(r.Attempt, r.Plan.Read(string(r.Attempt.Caller.Number))) }
	if r.barredFixed(callee, RuleIncomingBarring, Incoming, bars) {
		return true
	}
	return callee.Has(ICB, r.Attempt.Basic) && r.barredBy(callee, RuleIncomingBarring, Incoming, &callee.Barring, bars)
}

// fixedBy lists the subscribers whose fixed barring holds for a number: its own,
// and those who bar all of their access (EN 301 001-1, 5.1).
func (s *Subscriber) fixedBy() []*Subscriber {
	sources := []*Subscriber{s}
	for _, holder := range s.Holders {
		if holder.BarsAccess && holder.Owns(s.Number) {
			sources = append(sources, holder)
		}
	}
	return sources
}

func (r *router) barredFixed(of *Subscriber, rule Rule, direction Direction, bars func(program) bool) bool {
	return slices.ContainsFunc(of.fixedBy(), func(s *Subscriber) bool { return r.barredBy(s, rule, direction, &s.Fixed, bars) })
}

// barredBy notes and records the first active program that bars the call.
func (r *router) barredBy(s *Subscriber, rule Rule, direction Direction, active *Barring, bars func(program) bool) bool {
	for _, number := range active.toward(direction).At(r.Attempt.Basic) {
		p, defined := r.programs[direction][number]
		if !defined && direction == Outgoing {
			// Deleting a program from the configuration must not open the trunk.
			p = program{calls: OutsideCalls}
		}
		if !bars(p) {
			continue
		}
		other := "to " + r.Attempt.Target
		if direction == Incoming {
			other = "from " + string(r.Attempt.Caller.Shown())
		}
		r.note(rule, s.Number, strconv.Itoa(number))
		r.record(BarredCall, s, direction.service(), other+" by program "+strconv.Itoa(number))
		return true
	}
	return false
}

// StartBarring adds a program to the active ones.
type StartBarring struct {
	Direction Direction
	PIN       Secret
	Program   int
	Basic     Basic
}

func (c StartBarring) service() Service { return c.Direction.service() }

func (c StartBarring) apply(ch *change) Reply {
	basics := ch.granted(c.service(), c.Basic)
	if len(basics) == 0 {
		return refused(notice.Rejected)
	}
	if why, ok := ch.unlock(c.PIN, notice.BarringNotActive); !ok {
		return refused(why)
	}
	if _, defined := ch.site.programs[c.Direction][c.Program]; !defined {
		return refused(notice.BarringNotActive)
	}
	for _, s := range ch.barredTogether() {
		for _, basic := range basics {
			programs := s.Barring.toward(c.Direction).slot(basic)
			*programs = slices.Compact(slices.Sorted(slices.Values(append(slices.Clip(*programs), c.Program))))
		}
	}
	return ch.doneForAccess(notice.BarringActive, "program "+strconv.Itoa(c.Program), c.Basic)
}

// StopBarring deactivates all of the subscriber's own programs.
type StopBarring struct {
	Direction Direction
	PIN       Secret
	Basic     Basic
}

func (c StopBarring) service() Service { return c.Direction.service() }

func (c StopBarring) apply(ch *change) Reply {
	if why, ok := ch.unlock(c.PIN, notice.Rejected); !ok {
		return refused(why)
	}
	if len(ch.Barring.programs(c.Direction, c.Basic)) == 0 {
		return refused(notice.BarringNotActive)
	}
	for _, s := range ch.barredTogether() {
		s.Barring.toward(c.Direction).Set(c.Basic, nil)
	}
	return ch.doneForAccess(notice.BarringCancelled, "off", c.Basic)
}

// barredTogether is the number alone, or all of its access (EN 301 001-1, 5.1).
func (ch *change) barredTogether() []*Subscriber {
	return append([]*Subscriber{ch.Subscriber}, ch.others...)
}

// doneForAccess is done with a record for each number, by which other servers learn of the change.
func (ch *change) doneForAccess(confirmation notice.Notice, detail string, basic Basic) Reply {
	reply := ch.done(confirmation, detail, basic)
	record := ch.records[len(ch.records)-1]
	for _, msn := range ch.others {
		record.Subscriber = msn.Number
		ch.records = append(ch.records, record)
	}
	return reply
}

// AskBarring interrogates barring, the administrator's programs included.
type AskBarring struct{ Direction Direction }

func (c AskBarring) service() Service { return c.Direction.service() }

func (c AskBarring) apply(ch *change) Reply {
	programs := ch.activePrograms(c.Direction)
	if len(programs) == 0 {
		return answered(notice.BarringNotActive)
	}
	slices.Sort(programs)
	return answered(notice.BarringPrograms(slices.Compact(programs)))
}

func (s *Subscriber) activePrograms(direction Direction) []int {
	programs := s.Barring.programs(direction, AllBasics)
	for _, source := range s.fixedBy() {
		programs = append(programs, source.Fixed.programs(direction, AllBasics)...)
	}
	return programs
}

func (b *Barring) programs(direction Direction, basics Basic) (programs []int) {
	for basic := range basics.Each() {
		programs = append(programs, b.toward(direction).At(basic)...)
	}
	return programs
}

// PassBarring checks the PIN for one call past the subscriber's own barring.
type PassBarring struct{ PIN Secret }

func (PassBarring) service() Service { return OCB }

func (c PassBarring) apply(ch *change) Reply {
	if why, ok := ch.unlock(c.PIN, notice.Rejected); !ok {
		return refused(why)
	}
	return ch.done(notice.Accepted, "lifted for one call", AllBasics)
}
