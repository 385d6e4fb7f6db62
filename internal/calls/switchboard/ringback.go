package switchboard

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// ringsBack tells whether this party is rung back on hanging up, as the other would be left waiting.
func (p callEnd) ringsBack() bool {
	return p.far() != nil && !p.call.multiparty() && (p.Held || time.Now().Before(p.RingBackUntil))
}

// ringBack offers a party who is left on hold, or whose transfer has failed, to the
// subscriber who left them. None of that subscriber's services diverts or bars the call.
func (rg *ringer) ringBack(c *call, to telephony.Number) {
	c.ReturnTo, c.Offers, c.Missed = "", nil, nil
	callee := rg.subscriber(to)
	if callee == nil {
		rg.clearer.fail(c, telephony.CauseTemporaryFailure, notice.Notice{})
		return
	}
	rg.exec.withPhones(callee.Phones, func(cs *callSet) {
		if !cs.state.has(c) {
			return
		}
		attempt := telephony.Attempt{Caller: c.caller().Party, Basic: c.Basic, Target: string(to)}
		attempt.TransferredBy = new(cs.site.Party(callee)) // so that forwarding it outside needs their right to join outside parties
		o := cs.ringer.offer(c, telephony.Verdict{Attempt: attempt}, cs.site.Party(callee))
		o.Phones, o.Waiting, o.Until = callee.Phones, true, time.Now().Add(cs.site.Timers.RingBack)
		o.Label, o.Greeting = notice.HeldCallRingback.Text(cs.site.Language(callee)), notice.HeldCallRingback.Speech()
		o.Incoming = cs.history.beginIncoming(c, callee, attempt)
		if len(cs.state.endsAt(o.Phones...)) > 0 {
			cs.ringer.ringAfresh(c, o) // on a second line
		}
	})
}

// byeAfterRefer is how soon a phone hangs up by itself after a transfer that it
// believes to have succeeded.
const byeAfterRefer = time.Second

func (p callEnd) expectHangUp() { p.RingBackUntil = time.Now().Add(byeAfterRefer) }
