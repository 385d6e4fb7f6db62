package features

import (
	"slices"
	"strconv"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
	"telefonista/internal/telephony/numbering"
)

// Outgoing and incoming call barring (keypad standard, 11; EN 301 001-1).
var (
	outgoingBarring = Service{
		Name: string(telephony.OCB), Title: Text{"Barramento de saída", "Outgoing barring"}, section: barringSection,
		Codes: []Code{barringCode("34", telephony.Outgoing, Text{"Chamadas de saída", "Outgoing calls"}), {
			Name: string(mmi.OverrideBarring), Digits: "33", Title: Text{"Uma chamada sem barramento", "One call past barring"}, prefix: true, dialOnly: true,
			Activate: &Procedure{Fields: []string{"PIN"}, read: func(f *fields) telephony.Order { return telephony.Order{Command: passBarring(f.pin(f.next()))} }},
		}},
		Checks:   []Check{{At: atOutgoingBarring, apply: (*router).barOutgoing}},
		commands: []handler{handle(startBarring), handle(stopBarring)},
	}
	incomingBarring = Service{
		Name: string(telephony.ICB), Title: Text{"Barramento de entrada", "Incoming barring"}, section: barringSection,
		Codes:  []Code{barringCode("35", telephony.Incoming, Text{"Chamadas de entrada", "Incoming calls"})},
		Checks: []Check{{At: atIncomingBarring, apply: (*router).barIncoming}},
	}
)

// barringCode is *SC*PIN*program*service#, where the program may follow the PIN without a *.
func barringCode(digits string, direction telephony.Direction, title Text) Code {
	return Code{
		Digits: digits, Title: title, dialOnly: true,
		Activate: &Procedure{Fields: []string{"PIN", "P"}, Optional: 1, rare: 1, read: func(f *fields) telephony.Order {
			first := f.next()
			pin, program := first[:min(telephony.PINLength, len(first))], first[min(telephony.PINLength, len(first)):]
			if program == "" {
				program = f.next()
			}
			start := telephony.StartBarring{Direction: direction, PIN: f.pin(pin), Program: f.integer(program), Basic: f.basic()}
			f.expect(f.next() == "")
			return telephony.Order{Command: start}
		}},
		Deactivate: &Procedure{Fields: []string{"PIN"}, rare: 1, read: func(f *fields) telephony.Order {
			return telephony.Order{Command: telephony.StopBarring{Direction: direction, PIN: f.pin(f.next()), Basic: f.basic()}}
		}},
		Interrogate: gives(askBarring(direction)),
	}
}

var (
	ruleFixedBarring = rule("fixed-barring", Text{"Barramento fixo", "Fixed barring"},
		Text{"O administrador barrou este número a {who}: programa {what}.", "The administrator bars {who} from this number: program {what}."})
	ruleUserBarring = rule("user-barring", Text{"Barramento próprio", "Own barring"},
		Text{"{who} barrou este número: programa {what}.", "{who} has barred this number: program {what}."})
	ruleIncomingBarring = rule("incoming-barring", Text{"Barramento de entrada", "Incoming barring"},
		Text{"{who} barra esta chamada de entrada: programa {what}.", "{who} bars this incoming call: program {what}."})
)

var (
	barringActive    = notice.Plain("barring-active", "BARRAMENTO ATIVO", "BARRING ACTIVE")
	barringNotActive = notice.Plain("barring-not-active", "BARRAMENTO NÃO ATIVO", "BARRING NOT ACTIVE")
	barringCancelled = notice.Plain("barring-cancelled", "BARRAMENTO CANCELADO", "BARRING CANCELLED")

	barredOutgoing = notice.NotEstablished.Saying(notice.Record("barred-outgoing",
		"as chamadas para este número estão barradas", "calls to this number are barred"))
	barredIncoming = notice.NotEstablished.Saying(notice.Record("barred-incoming",
		"o número que marcou não aceita esta chamada", "the number you have dialled does not accept this call"))

	sayProgram  = notice.Record("program", "programa", "program")
	sayPrograms = notice.Record("programs", "programas", "programs")
)

// barringPrograms answers an interrogation with the programs that are active.
func barringPrograms(programs []int) notice.Notice {
	switch len(programs) {
	case 0:
		return barringNotActive
	case 1:
		return barringActive.Say(sayProgram).WithList(programs)
	default:
		return barringActive.Say(sayPrograms).WithList(programs)
	}
}

// barOutgoing never bars a call to another subscriber.
func (r *router) barOutgoing(h hop) *telephony.Verdict {
	if h.callee == nil && r.barsOutgoing(h.by, h.target, h.request.PastUserBarring) {
		return r.refuse(telephony.CauseRejected, barredOutgoing)
	}
	return nil
}

func (r *router) barIncoming(h hop) *telephony.Verdict {
	if r.barsIncoming(h.callee) {
		return r.refuse(telephony.CauseRejected, barredIncoming)
	}
	return nil
}

func (r *router) barsOutgoing(by *telephony.Subscriber, target numbering.Reading, pastUserBarring bool) bool {
	bars := func(p program) bool { return p.barsTarget(target) }
	if r.barredFixed(by, ruleFixedBarring, telephony.Outgoing, bars) {
		return true
	}
	return !pastUserBarring && by.Has(telephony.OCB, r.Attempt.Basic) && r.barredBy(by, ruleUserBarring, telephony.Outgoing, &by.Barring, bars)
}

func (r *router) barsIncoming(callee *telephony.Subscriber) bool {
	bars := func(p program) bool { return p.barsCaller(r.Attempt, r.Plan.Read(string(r.Attempt.Caller.Number))) }
	if r.barredFixed(callee, ruleIncomingBarring, telephony.Incoming, bars) {
		return true
	}
	return callee.Has(telephony.ICB, r.Attempt.Basic) && r.barredBy(callee, ruleIncomingBarring, telephony.Incoming, &callee.Barring, bars)
}

func (r *router) barredFixed(of *telephony.Subscriber, rule *telephony.Rule, direction telephony.Direction, bars func(program) bool) bool {
	return slices.ContainsFunc(of.FixedBy(), func(s *telephony.Subscriber) bool { return r.barredBy(s, rule, direction, &s.Fixed, bars) })
}

// barredBy notes and records the first active program that bars the call.
func (r *router) barredBy(s *telephony.Subscriber, rule *telephony.Rule, direction telephony.Direction, active *telephony.Barring, bars func(program) bool) bool {
	for _, number := range active.Toward(direction).At(r.Attempt.Basic) {
		p, defined := r.services.programs[direction][number]
		if !defined && direction == telephony.Outgoing {
			// Deleting a program from the configuration must not open the trunk.
			p = program{calls: telephony.OutsideCalls}
		}
		if !bars(p) {
			continue
		}
		other := "to " + r.Attempt.Target
		if direction == telephony.Incoming {
			other = "from " + string(r.Attempt.Caller.Shown())
		}
		r.note(rule, s.Number, strconv.Itoa(number))
		r.record(telephony.BarredCall, s, direction.Service(), other+" by program "+strconv.Itoa(number))
		return true
	}
	return false
}

func startBarring(ch *change, c telephony.StartBarring) telephony.Reply {
	basics := ch.Granted(c.Needs(), c.Basic)
	if len(basics) == 0 {
		return rejected(telephony.ReasonNotGranted)
	}
	if why, ok := ch.unlock(c.PIN, barringNotActive); !ok {
		return why
	}
	if _, defined := ch.services.programs[c.Direction][c.Program]; !defined {
		return refused(barringNotActive, telephony.ReasonUnknownProgram)
	}
	for _, s := range ch.barredTogether() {
		for _, basic := range basics {
			programs := s.Barring.Toward(c.Direction).Slot(basic)
			*programs = slices.Compact(slices.Sorted(slices.Values(append(slices.Clip(*programs), c.Program))))
		}
	}
	return ch.doneForAccess(barringActive, "program "+strconv.Itoa(c.Program), c.Basic)
}

func stopBarring(ch *change, c telephony.StopBarring) telephony.Reply {
	if why, ok := ch.unlock(c.PIN, notice.Rejected); !ok {
		return why
	}
	if len(ch.Barring.Programs(c.Direction, c.Basic)) == 0 {
		return refused(barringNotActive, telephony.ReasonNothingActive)
	}
	for _, s := range ch.barredTogether() {
		s.Barring.Toward(c.Direction).Set(c.Basic, nil)
	}
	return ch.doneForAccess(barringCancelled, "off", c.Basic)
}

// barredTogether is the number alone, or all of its access (EN 301 001-1, 5.1).
func (ch *change) barredTogether() []*telephony.Subscriber {
	return append([]*telephony.Subscriber{ch.Subscriber}, ch.others...)
}

// doneForAccess is done with a record for each number, by which other servers learn of the change.
func (ch *change) doneForAccess(confirmation notice.Notice, detail string, basic telephony.Basic) telephony.Reply {
	reply := ch.done(confirmation, detail, basic)
	record := ch.records[len(ch.records)-1]
	for _, msn := range ch.others {
		record.Subscriber = msn.Number
		ch.records = append(ch.records, record)
	}
	return reply
}

// askBarring includes the administrator's programs.
func askBarring(direction telephony.Direction) telephony.Command {
	return keyed{direction.Service(), func(ch *change) telephony.Reply {
		programs := ch.ActivePrograms(direction)
		slices.Sort(programs)
		return answered(barringPrograms(slices.Compact(programs)))
	}}
}

// passBarring checks the PIN for one call past the subscriber's own barring.
func passBarring(pin telephony.Secret) telephony.Command {
	return keyed{telephony.OCB, func(ch *change) telephony.Reply {
		if why, ok := ch.unlock(pin, notice.Rejected); !ok {
			return why
		}
		return ch.done(notice.Accepted, "lifted for one call", telephony.AllBasics)
	}}
}
