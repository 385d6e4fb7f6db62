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
}

func (g *group) consult(c *call, v telephony.Verdict) {
	c.Consultation = &consultation{v.Attempt, time.Now().Add(g.site.Timers.Consultation)}
	if l := g.leg(c.caller().Leg); l != nil {
		g.notify(l, v.Notice)
	}
}

// insist is *27#.
func (g *group) insist(l *leg, by *telephony.Subscriber) {
	p, inCall := g.foreground(l)
	if !inCall || p.call.Consultation == nil {
		g.reply(l, notice.Rejected)
		return
	}
	attempt := p.call.Consultation.Attempt
	p.call.Consultation = nil
	l.dropNotice()
	w := g.world(l.ID)
	g.carryOut(p.call, g.site.OverrideDND(w, attempt, by), w)
}

// expireConsultation is 7.2.3.2: without a request the call is released.
func (g *group) expireConsultation(c *call) {
	if c.Consultation != nil && due(&c.Consultation.Until) {
		g.fail(c, telephony.CauseBusy, notice.Notice{})
	}
}
