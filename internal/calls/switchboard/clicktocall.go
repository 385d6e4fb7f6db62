package switchboard

import (
	"slices"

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

// dialFor takes the subscriber's checks as they are at the answer. A colleague who
// picks the call up must not get a call with those rights, and at that cost.
func (tc *timedCaller) dialFor(s *timedCall, answered *leg) {
	switch caller := tc.subscriber(s.Subscriber); {
	case caller == nil:
		tc.notifier.disconnect(answered, telephony.CauseTemporaryFailure, notice.Unavailable)
	case !slices.Contains(caller.Phones, answered.Phone):
		tc.notifier.disconnect(answered, telephony.CauseFacilityRejected, notice.Rejected)
	default:
		line := telephony.Request{Basic: telephony.Voice, AtDialTone: true}
		tc.router.act(answered, tc.decider().dialled(tc.ctx, caller, mmi.Input{Rest: string(s.Dials)}, nil, line))
	}
}
