package switchboard

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// transferredByPBX checks a phone's attended transfer, which the PBX has made already. If it
// is refused, the parties are separated, and each rings the transferor back.
func (tf *transferrer) transferredByPBX(one, other *leg) {
	if one == nil || other == nil || one.Owner == "" {
		return
	}
	a, activeA := tf.state.foreground(one)
	b, activeB := tf.state.foreground(other)
	by := tf.subscriber(one.Owner)
	if !activeA || !activeB || by == nil {
		return
	}
	if !a.call.established() {
		a, b = b, a
	}
	switch {
	case a.far() == nil:
	case tf.mayTransfer(by, a, b):
		b.call.JoinedBy = by.Number
		tf.noteTransfer(a, b)
	case b.far() != nil:
		tf.undoTransfer(by, a, b)
	default:
		tf.undoTransfer(by, a)
	}
}

func (tf *transferrer) noteTransfer(a, b callEnd) {
	party := a.far()
	tf.state.Calls = without(tf.state.Calls, a.call)
	if other := b.far(); other != nil {
		b.call.Ends = []*end{party, other}
		tf.tracker.noteConnected(b.call)
		tf.notifier.setConnectedParty(party, other.Party)
		tf.notifier.setConnectedParty(other, party.Party)
		tf.notifier.tellIfWanted(other, notice.Transferred)
		tf.notifier.tellIfWanted(party, notice.Transferred)
		return
	}
	b.call.Ends, b.call.Missed, b.call.Completes = []*end{party}, nil, ""
	for _, o := range b.call.Offers {
		if v := tf.state.incomingCall(o.Incoming); v != nil {
			v.Attempt.Caller = party.Party
		}
	}
}

func (tf *transferrer) undoTransfer(by *telephony.Subscriber, calls ...callEnd) {
	var parties []*end
	for _, p := range calls {
		parties = append(parties, p.far())
	}
	if !tf.handover.takeEnds(parties...) {
		return
	}
	for _, p := range calls {
		p.call.Watched, p.call.Sent, p.call.Ends = false, nil, []*end{p.far()}
		tf.ringer.ringBack(p.call, by.Number)
	}
}
