package switchboard

import (
	"cmp"
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// line is a subscriber's calls, seen from the leg on which a code came. It is
// the same whether they share that leg or the phone has a line for each.
type line struct {
	*leg
	by *telephony.Subscriber
	// active is the call in which the code was keyed. It has no end if the
	// code was dialled, as a call or at dial tone.
	active place
	// others are the phone's other calls: those on this leg, then the newest.
	others []place
}

func (g *group) lineOf(l *leg, by *telephony.Subscriber) line {
	ln := line{leg: l, by: by}
	ln.active, _ = g.foreground(l)
	calls := without(g.placesAt(l.Phone), ln.active)
	slices.Reverse(calls)
	ln.others = slices.Concat(partition(calls, func(p place) bool { return p.Leg == l.ID }))
	return ln
}

func (ln line) attending() bool { return ln.active.end != nil }

// calls lists all of them, the active one first.
func (ln line) calls() []place {
	if !ln.attending() {
		return ln.others
	}
	return append([]place{ln.active}, ln.others...)
}

// holding tells whether the leg has a held call already, and so no room for another.
func (ln line) holding() bool { return len(ln.others) > 0 && ln.others[0].Leg == ln.ID }

// take brings an end to the foreground of the leg, which has none.
func (ln line) take(e *end) {
	e.Leg, e.Held, ln.Accepted = ln.ID, false, true
}

// procedure is a code that acts on calls. If its conditions are not met it
// changes nothing. Either way it returns what the subscriber is told.
type procedure struct {
	service telephony.Service
	run     func(*group, line, mmi.Code) notice.Notice
	// moves is how many calls it needs in order to move their parties about,
	// which takes them over from the PBX. It is zero if it leaves them as they are.
	moves int
	// failure, if set, clears a dialled code that fails, without answering it.
	failure telephony.Cause
}

func procedureFor(code mmi.Code) (procedure, bool) {
	type opening struct {
		action   mmi.Action
		function mmi.Function
	}
	const on, off = mmi.Activate, mmi.Deactivate
	p, found := map[opening]procedure{
		{on, mmi.Hold}:               {service: telephony.Hold, run: (*group).hold, moves: 1},
		{off, mmi.Hold}:              {service: telephony.Hold, run: (*group).retrieve, moves: 2},
		{on, mmi.Deflect}:            {service: telephony.CD, run: (*group).deflect},
		{on, mmi.Transfer}:           {service: telephony.Transfer, run: (*group).transfer, moves: 2},
		{on, mmi.ThreeParty}:         {service: telephony.ThreeParty, run: (*group).joinThree, moves: 2},
		{off, mmi.ThreeParty}:        {service: telephony.ThreeParty, run: (*group).talkPrivately},
		{on, mmi.Portability}:        {service: telephony.Portability, run: (*group).park, moves: 1},
		{off, mmi.Portability}:       {service: telephony.Portability, run: (*group).unpark},
		{on, mmi.BlockCaller}:        {service: telephony.ICB, run: (*group).block},
		{on, mmi.TraceMalicious}:     {service: telephony.MCID, run: (*group).trace},
		{on, mmi.CompleteOnBusy}:     {service: telephony.CCBS, run: (*group).requestCompletion},
		{on, mmi.CompleteOnNoReply}:  {service: telephony.CCNR, run: (*group).requestCompletion},
		{on, mmi.Conference}:         {telephony.Conference, (*group).beginConference, 1, telephony.CauseUnspecified},
		{on, mmi.ConferenceSplit}:    {telephony.Conference, (*group).split, 1, telephony.CauseUnspecified},
		{on, mmi.ConferenceParty}:    {service: telephony.Conference, run: (*group).addConferee, moves: 2},
		{off, mmi.ConferenceParty}:   {service: telephony.Conference, run: (*group).dropConferee},
		{off, mmi.ConferenceIsolate}: {service: telephony.Conference, run: (*group).isolate},
		{on, mmi.ConferenceIsolate}:  {service: telephony.Conference, run: (*group).reattach},
	}[opening{code.Action, code.Function}]
	return p, found
}

// invoke runs a procedure with all the subscriber's calls in view.
func (g *group) invoke(l *leg, by *telephony.Subscriber, p procedure, code mmi.Code) {
	g.gather(slices.Concat([]telephony.Phone{l.Phone}, by.Phones, parkingSeats(by)), func(g *group) {
		if g.leg(l.ID) == nil {
			return
		}
		var result notice.Notice
		switch ln := g.lineOf(l, by); {
		case !by.Has(p.service, telephony.AllBasics):
			result = notice.Rejected
		case !g.takeOverLine(ln, p.moves):
			result = notice.NotExecuted
		default:
			result = p.run(g, g.lineOf(l, by), code)
		}
		g.log.Info("code", "from", by.Number, "function", code.Function, "action", code.Action, "result", result)
		if !g.inUse(l) {
			l.Cause = cmp.Or(l.Cause, p.failure)
		}
		g.reply(l, result)
	})
}
