package switchboard

import (
	"slices"
	"time"

	"telefonista/internal/telephony"
)

// outgoingCall is a call that a subscriber has dialled, until it is over. Their end refers to it.
type outgoingCall struct {
	ID string `json:"id"`
	telephony.HistoryEntry
	AnsweredAt time.Time `json:"answered_at,omitzero"`
}

// beginOutgoing notes a call for its caller's history, which shows what they
// dialled and never where it was forwarded.
func (h *history) beginOutgoing(c *call, dialled telephony.Number, v *telephony.Verdict) {
	made := &outgoingCall{ID: c.ID, HistoryEntry: telephony.HistoryEntry{
		Subscriber: c.caller().Party.Number, Time: time.Now(), Kind: telephony.MadeCall, Number: dialled, Result: telephony.CallUnanswered,
	}}
	if v.Callee != nil && v.Callee.Number == dialled {
		made.Name = v.Callee.Name
	}
	// Only the caller's own rules are named: a callee's block list is no business of theirs.
	if n := len(v.Trace); v.Action == telephony.Refuse && v.Callee == nil && len(v.Attempt.Diversions) == 0 && n > 0 {
		made.Result = v.Trace[n-1].Rule.Name
	}
	c.caller().Outgoing, h.state.OutgoingCalls = made.ID, append(h.state.OutgoingCalls, made)
}

// reviewOutgoing follows the calls that subscribers have made, and stores those that are over.
func (h *history) reviewOutgoing() {
	h.state.OutgoingCalls = slices.DeleteFunc(h.state.OutgoingCalls, func(made *outgoingCall) bool {
		p, goesOn := first(h.state.callEnds(func(e *end) bool { return e.Outgoing == made.ID }))
		if goesOn && p.call.established() && made.AnsweredAt.IsZero() {
			made.Result, made.AnsweredAt = telephony.CallAnswered, time.Now()
		}
		if !goesOn {
			made.Seconds = secondsSince(made.AnsweredAt)
			h.journal.addHistory(made.HistoryEntry)
		}
		return !goesOn
	})
}

// passedBy takes the subscribers whose phones a verdict has kept a call from. One whose
// phones have rung for it gets a single entry, when they stop.
func (h *history) passedBy(c *call, entries []telephony.HistoryEntry) {
	for _, entry := range entries {
		rang := find(h.state.IncomingCalls, func(v *incomingCall) bool { return v.Call == c.ID && v.Callee == entry.Subscriber })
		if entry.Time = time.Now(); rang != nil {
			rang.Untaken = &entry
		} else {
			h.addEntry(c.ID, entry)
		}
	}
}

// noteNeverOffered takes the end of a watched leg. If it called a subscriber whose phones
// are off, the PBX has rung nothing, and there is no incoming call to make the entry.
func (h *history) noteNeverOffered(l *leg) {
	c := find(h.state.Calls, func(c *call) bool { return c.Sent != nil && c.caller().Leg == l.ID && !c.established() })
	if c == nil || c.Sent.Offered || !c.Sent.Callee.Subscriber || c.Sent.Attempt.ViaGroup {
		return
	}
	callee := h.subscriber(c.Sent.Callee.Number)
	if callee == nil {
		return
	}
	// A phone that is there may yet be reported ringing, after its caller's hang-up.
	if found, err := h.pbx.Locate(h.ctx, callee.Phones, ""); !h.check("locate phones", err) || len(found.Devices) > 0 {
		return
	}
	entry := telephony.CallFrom(c.Sent.Attempt.Caller, callee.Number)
	entry.Time, entry.Result, entry.Notify = c.Sent.At, telephony.CallUnreachable, callee.WantsMissedCalls()
	h.addEntry(c.ID, entry)
}

// stoppedRinging takes the cause with which a phone's leg of a watched call has ended.
func (v *incomingCall) stoppedRinging(cause telephony.Cause) {
	untaken := telephony.CallFrom(v.Attempt.Caller, v.Callee)
	switch cause {
	case telephony.CauseAnsweredElse:
		v.TraceUnanswered, v.TakenByOther = false, true
	case telephony.CauseRedirected:
		v.Redirected = true
	case telephony.CauseBusy:
		untaken.Result, v.Untaken = telephony.CallBusy, &untaken
	case telephony.CauseRejected:
		untaken.Result, v.Untaken = telephony.CallDeclined, &untaken
	default:
	}
}

// answeredOn marks the incoming call that a person has answered, and the others of
// the same call as a colleague's. Nobody has then missed it.
func (s *state) answeredOn(c *call, answered incomingID) {
	s.MissedCalls = slices.DeleteFunc(s.MissedCalls, func(m *missedCall) bool { return m.Call == c.ID })
	for _, v := range s.IncomingCalls {
		if v.ID == answered {
			v.Answered, v.AnsweredAt = true, time.Now()
		} else if v.Call == c.ID {
			v.TakenByOther, v.Notify = true, false
		}
	}
}

// entry is an incoming call that is over, as its callee's history has it.
func (v *incomingCall) entry() telephony.HistoryEntry {
	entry := telephony.CallFrom(v.Attempt.Caller, v.Callee)
	switch {
	case v.PickedUp || v.TakenByOther && v.Untaken == nil && !v.Answered:
		entry.Result = telephony.CallTakenByOther
	case v.Answered:
		entry.Kind, entry.Result, entry.Seconds = telephony.ReceivedCall, telephony.CallAnswered, secondsSince(v.AnsweredAt)
	case v.Untaken != nil:
		entry = *v.Untaken
	}
	entry.Time, entry.Notify = v.Began, v.Notify
	return entry
}

func secondsSince(t time.Time) int {
	if t.IsZero() {
		return 0
	}
	return int(time.Since(t).Round(time.Second).Seconds())
}
