package switchboard

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// consultation is a caller's chance to override do not disturb
// (ETS 300 363, 7.2.2.2).
type consultation struct {
	Attempt telephony.Attempt `json:"attempt"`
	Until   time.Time         `json:"until"`
	// If the call ends here, the callee's Phones get Notice and their history gets Untaken.
	Notice  string                   `json:"notice,omitempty"`
	Phones  []telephony.Phone        `json:"phones,omitempty"`
	Untaken []telephony.HistoryEntry `json:"untaken,omitempty"`
}

func (rt *router) consult(c *call, v telephony.Verdict) {
	c.Consultation = &consultation{Attempt: v.Attempt, Until: time.Now().Add(rt.site.Timers.Consultation), Untaken: v.IfRefused.Untaken}
	for _, tell := range v.IfRefused.Tells {
		c.Consultation.Notice, c.Consultation.Phones = tell.Notice.Text(rt.site.Language(tell.To)), tell.To.Phones
	}
	if l := rt.state.leg(c.caller().Leg); l != nil {
		rt.notifier.notify(l, v.Notice)
	}
}

// overrideDND is *27#.
func (rt *router) overrideDND(l *leg, by *telephony.Subscriber) {
	p, hasActive := rt.state.foreground(l)
	if !hasActive || p.call.Consultation == nil {
		rt.notifier.reply(l, notice.Rejected)
		return
	}
	attempt := p.call.Consultation.Attempt
	p.call.Consultation = nil
	l.dropNotice()
	dir := rt.directory(l.ID)
	rt.carryOut(p.call, rt.site.OverrideDND(dir, attempt, by), dir)
}

// expireConsultation is 7.2.3.2: without a request the call is released.
func (cl *clearer) expireConsultation(c *call) {
	if c.Consultation != nil && due(&c.Consultation.Until) {
		cl.fail(c, telephony.CauseBusy, notice.Notice{})
	}
}
