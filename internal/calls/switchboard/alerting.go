package switchboard

import (
	"slices"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

func (rg *ringer) progressed(l *leg, stage Stage) {
	c, o := rg.state.offerOf(l)
	if o == nil || l.Stage >= stage {
		return
	}
	l.Stage = stage
	if !o.Alerted {
		rg.alerted(c, o)
	}
	if stage == Up && o.isSecond(l) {
		rg.notifier.ask(l, nil, notice.AcceptCall(string(o.Attempt.Caller.Shown())).Speech()...)
	} else if stage == Up {
		rg.answered(c, o, l)
	}
}

// alerted handles an offer's first ringing: the subscribers who diverted the call stop
// ringing, and the caller is told.
func (rg *ringer) alerted(c *call, o *offer) {
	o.Alerted = true
	superseded := c.Offers[:slices.Index(c.Offers, o)]
	c.Offers = c.Offers[len(superseded):]
	for _, earlier := range superseded {
		rg.notifier.answerDeflector(earlier, notice.Accepted)
	}
	if o.Remote && c.Missed != nil && len(o.Attempt.Diversions) == 0 {
		c.Missed.Rang = true
	}
	if c.Recalled {
		rg.timed.reached(c, o)
	}
	caller := rg.state.leg(c.caller().Leg)
	if caller == nil {
		return
	}
	// Where early media can start only once, it is saved for the text of a forwarding on no reply.
	if c.Missed != nil && o.Attempt.Completion.OnNoReply && !caller.NoAnnouncements && (rg.pbx.RepeatsStages() || o.NoReplyAt.IsZero()) {
		c.InBandAt = time.Now().Add(keypadDelay)
	}
	c.caller().Sees = o.shownToCaller(false)
	if text := DiversionNotice(o.Attempt, o.Callee.Number); !text.IsZero() {
		rg.notifier.tellCaller(c, caller, text)
	}
}

func (rg *ringer) answered(c *call, o *offer, l *leg) {
	for _, id := range o.Legs {
		if id != l.ID {
			rg.state.leg(id).Cause = telephony.CauseAnsweredElse // so that it logs no missed call
		}
	}
	if c.Timed != nil {
		rg.timed.endTimedCall(c, l, 0)
		return
	}
	rg.timed.reached(c, o)
	if c.Missed != nil && (o.Callee.Subscriber || o.Remote) && len(o.Attempt.Diversions) == 0 {
		c.Missed = nil
	}
	c.Offers, c.ReturnTo, c.InBandAt = nil, "", time.Time{}
	c.caller().Sees = o.shownToCaller(true)
	if payer := o.Attempt.Payer(); payer != nil {
		c.JoinedBy = payer.Number
	}
	c.Ends = append(c.Ends, &end{Leg: l.ID, Party: o.Callee, Sees: displayOf(c.caller().Party, l.Language), Incoming: o.Incoming})
	if o.Mailbox == 0 {
		rg.state.answeredOn(c, o.Incoming)
	}
	rg.notifier.speak(l, o.Greeting...)
	if caller := rg.state.leg(c.caller().Leg); caller != nil {
		caller.Accepted, caller.Speech = true, nil
		if caller.Text != "" && caller.TextUntil.IsZero() {
			caller.TextUntil = time.Now().Add(rg.site.Timers.Display)
		}
	}
}
