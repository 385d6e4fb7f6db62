package switchboard

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

type visitID string

// visit is a subscriber's incoming call. It goes from an offer to an end, and
// with that through transfers and conferences.
type visit struct {
	ID     visitID          `json:"id"`
	Callee telephony.Number `json:"callee"`
	telephony.PastCall
	// Watched visits are traced if nobody answers them.
	Watched bool `json:"watched,omitempty"`
}

func (g *group) beginVisit(callee *telephony.Subscriber, attempt telephony.Attempt) visitID {
	v := &visit{
		ID: visitID(newID()), Callee: callee.Number, PastCall: telephony.PastCall{Attempt: attempt, Began: time.Now()},
		Watched: callee.TraceUnanswered && callee.Has(telephony.MCID, attempt.Basic),
	}
	g.Visits = append(g.Visits, v)
	return v.ID
}

func (s *state) visit(id visitID) *visit {
	return find(s.Visits, func(v *visit) bool { return v.ID == id })
}

// reviewVisits remembers those that have ended.
func (g *group) reviewVisits() {
	var over []*visit
	g.Visits, over = partition(g.Visits, func(v *visit) bool {
		_, o := g.findOffer(func(o *offer) bool { return o.Visit == v.ID })
		return o != nil || len(g.places(func(e *end) bool { return e.Visit == v.ID })) > 0
	})
	for _, v := range over {
		v.Ended = time.Now()
		g.journal.remember(LastIncoming(v.Callee), v.PastCall)
		if v.Watched && !v.Answered {
			if callee := g.subscriber(v.Callee); callee != nil {
				g.journal.record(g.site.TraceCall(callee, v.PastCall, true))
			}
		}
	}
}

// incomingCall is the one that a subscriber's code is about: the call in which
// it was keyed, else one that is held or ringing, else the last.
func (g *group) incomingCall(ln line) (*telephony.PastCall, error) {
	if ln.attending() {
		if v := g.visit(ln.active.Visit); v != nil {
			return &v.PastCall, nil
		}
		return nil, nil
	}
	if v := find(g.Visits, func(v *visit) bool { return v.Callee == ln.by.Number }); v != nil {
		return &v.PastCall, nil
	}
	return g.journal.last(g.ctx, LastIncoming(ln.by.Number))
}

// trace is *39#. The record is stored before it is confirmed.
func (g *group) trace(ln line, _ mmi.Code) notice.Notice {
	call, err := g.incomingCall(ln)
	switch {
	case !g.check("read the last call", err):
		return notice.MCIDFailed
	case call == nil && !ln.attending():
		return notice.Rejected
	case call == nil || !call.Ended.IsZero() && time.Since(call.Ended) > g.site.Timers.MCID:
		return notice.MCIDFailed
	}
	record := g.site.TraceCall(ln.by, *call, false)
	if !g.check("store a malicious call", g.store.Write(g.ctx, Batch{Records: []telephony.Record{record}})) {
		return notice.MCIDFailed
	}
	return notice.MCIDRecorded
}
