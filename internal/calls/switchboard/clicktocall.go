package switchboard

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// CallFor rings a subscriber's own phones, and on answer dials a number as they would have.
func (b *Board) CallFor(caller *telephony.Subscriber, to telephony.Number) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.newCallSet(CallSetID(newID())).postLocked(func(cs *callSet) {
		cs.withPhones(caller.Phones, func(cs *callSet) {
			cs.timed.startTimedCall(timedCall{Subscriber: caller.Number, Dials: to}, caller, telephony.Party{Number: to}, notice.Recall(string(to)), cs.site.Timers.Recall)
		})
	})
}

// dialFor takes the subscriber's checks as they are at the answer.
func (tc *timedCaller) dialFor(s *timedCall, answered *leg) {
	if caller := tc.subscriber(s.Subscriber); caller == nil {
		tc.notifier.disconnect(answered, telephony.CauseTemporaryFailure, notice.Unavailable)
	} else {
		tc.router.act(answered, tc.decider().dialled(tc.ctx, caller, mmi.Input{Rest: string(s.Dials)}, nil, telephony.Request{Basic: telephony.Voice, AtDialTone: true}))
	}
}
