package switchboard

import (
	"time"

	"telefonista/internal/telephony"
)

// history remembers each subscriber's calls: for their call history, and for the codes that act on the last one.
type history struct {
	*env
	state *state
}

// drop removes a call. One that did not get through is stored for call completion.
func (h *history) drop(c *call) {
	h.state.Calls = without(h.state.Calls, c)
	if caller := c.caller().Party; caller.Subscriber && (c.Missed != nil || !c.established()) {
		var missed telephony.PastCall // even if empty, it replaces an earlier failed call
		if c.Missed != nil {
			missed = *c.Missed
		}
		missed.Ended = time.Now()
		h.journal.remember(LastFailed(caller.Number), missed)
	}
}

type incomingID string

// incomingCall is what MCID and call blocking need to know of a call to a subscriber. An
// offer refers to it, and then an end, which keeps it through transfers and conferences.
type incomingCall struct {
	ID     incomingID       `json:"id"`
	Callee telephony.Number `json:"callee"`
	telephony.PastCall
	// TraceUnanswered asks for an MCID record if nobody answers.
	TraceUnanswered bool `json:"watched,omitempty"`

	// The rest is for the call history. Call is the id of the call that was offered.
	Call         string    `json:"call,omitempty"`
	AnsweredAt   time.Time `json:"answered_at,omitzero"`
	TakenByOther bool      `json:"taken_by_other,omitempty"`
	PickedUp     bool      `json:"picked_up,omitempty"`
	Notify       bool      `json:"notify,omitempty"`
	// Redirected is true if the PBX has followed the phone's 302, which comes to us as a call of its own.
	Redirected bool `json:"redirected,omitempty"`
	// Untaken is what a service did with the call after it rang.
	Untaken *telephony.HistoryEntry `json:"untaken,omitempty"`
}

func (h *history) beginIncoming(c *call, callee *telephony.Subscriber, attempt telephony.Attempt) incomingID {
	v := &incomingCall{
		ID: incomingID(newID()), Call: c.ID, Callee: callee.Number, PastCall: telephony.PastCall{Attempt: attempt, Began: time.Now()},
		Notify: callee.WantsMissedCalls(), TraceUnanswered: callee.TraceUnanswered && callee.Has(telephony.MCID, attempt.Basic),
	}
	h.state.IncomingCalls = append(h.state.IncomingCalls, v)
	return v.ID
}

func (s *state) incomingCall(id incomingID) *incomingCall {
	return find(s.IncomingCalls, func(v *incomingCall) bool { return v.ID == id })
}

// reviewIncoming stores each incoming call that has ended as its subscriber's last.
func (h *history) reviewIncoming() {
	var over []*incomingCall
	h.state.IncomingCalls, over = partition(h.state.IncomingCalls, func(v *incomingCall) bool {
		_, o := h.state.findOffer(func(o *offer) bool { return o.Incoming == v.ID })
		return o != nil || len(h.state.callEnds(func(e *end) bool { return e.Incoming == v.ID })) > 0
	})
	for _, v := range over {
		v.Ended = time.Now()
		h.journal.remember(LastIncoming(v.Callee), v.PastCall)
		if v.Answered || !v.Redirected {
			h.addEntry(v.Call, v.entry())
		}
		if v.TraceUnanswered && !v.Answered {
			if callee := h.subscriber(v.Callee); callee != nil {
				h.journal.record(h.site.TraceCall(callee, v.PastCall, true))
			}
		}
	}
}

// relevantCall is the one that a subscriber's code is about: the call in which
// it was keyed, else one that is held or ringing, else the last.
func (h *history) relevantCall(ln line) (*telephony.PastCall, error) {
	if ln.hasActive() {
		if v := h.state.incomingCall(ln.active.Incoming); v != nil {
			return &v.PastCall, nil
		}
		return nil, nil
	}
	if v := find(h.state.IncomingCalls, func(v *incomingCall) bool { return v.Callee == ln.by.Number }); v != nil {
		return &v.PastCall, nil
	}
	return h.journal.last(h.ctx, LastIncoming(ln.by.Number))
}

// incomingFor returns one incoming call for all the phones of a subscriber.
func (h *history) incomingFor(c *call, callee *telephony.Subscriber, attempt telephony.Attempt) incomingID {
	if o := find(c.Offers, func(o *offer) bool { return o.Callee.Subscriber && o.Callee.Number == callee.Number }); o != nil {
		return o.Incoming
	}
	return h.beginIncoming(c, callee, attempt)
}
