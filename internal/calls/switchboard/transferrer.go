package switchboard

import (
	"errors"
	"slices"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// transferrer checks and makes transfers, asked for by a code or by a phone's own keys.
type transferrer struct {
	*env
	state      *state
	exec       executor
	notifier   *notifier
	reconciler *reconciler
	handover   *handover
	ringer     *ringer
	router     *router
	tracker    *tracker
}

var errNotJoinable = errors.New("the calls are not two answered two-party calls")

// mayJoin checks a subscriber's wish to put the far ends of two calls in touch.
func (tf *transferrer) mayJoin(by *telephony.Subscriber, service telephony.Service, a, b callEnd) error {
	if !a.plain(by, service) || !b.plain(by, service) || a.far().Leg == b.far().Leg {
		return errNotJoinable
	}
	return tf.site.MayJoin(tf.directory(""), by, a.call.Basic, a.far().Party, b.far().Party)
}

// plain tells whether a call is one that a subscriber's service can join to another.
func (p callEnd) plain(by *telephony.Subscriber, service telephony.Service) bool {
	return p.far() != nil && !p.call.multiparty() && by.Has(service, p.call.Basic)
}

// joinFarEnds makes one call of a subscriber's two, of which one may still ring
// (keypad standard, 4.3.1).
func (tf *transferrer) joinFarEnds(by *telephony.Subscriber, a, b callEnd) (done bool) {
	if !a.call.established() {
		a, b = b, a
	}
	if !b.call.established() {
		return tf.joinToRinging(by, a, b)
	}
	if tf.mayJoin(by, telephony.Transfer, a, b) != nil {
		return false
	}
	ends := []*end{a.far(), b.far()}
	tf.state.Calls, a.call.Ends, a.call.JoinedBy = without(tf.state.Calls, b.call), ends, by.Number
	for i, e := range ends {
		tf.notifier.setConnectedParty(e, ends[1-i].Party)
		tf.notifier.notifyEnd(e, notice.Transferred)
	}
	return true
}

func (tf *transferrer) joinToRinging(by *telephony.Subscriber, answered, ringing callEnd) (done bool) {
	if !answered.plain(by, telephony.Transfer) || len(ringing.call.Offers) == 0 || !tf.mayMeetCallees(by, answered, ringing.call) {
		return false
	}
	party := answered.far()
	for _, o := range ringing.call.Offers {
		o.Attempt.Caller, o.Attempt.TransferredBy, o.Attempt.Override = party.Party, new(tf.site.Party(by)), telephony.Override{}
		o.Until = time.Now().Add(tf.site.Timers.RingBack)
		if v := tf.state.incomingCall(o.Incoming); v != nil {
			v.Attempt.Caller = party.Party
		}
	}
	tf.state.Calls = without(tf.state.Calls, answered.call)
	party.Sees = ringing.Sees
	ringing.call.Ends, ringing.call.ReturnTo = []*end{party}, by.Number
	ringing.call.Missed, ringing.call.Completes, ringing.call.Recalled = nil, "", false
	tf.notifier.notifyEnd(party, notice.Transferred)
	return true
}

// mayMeetCallees checks the far end of one call against all who ring for another.
func (tf *transferrer) mayMeetCallees(by *telephony.Subscriber, answered callEnd, ringing *call) bool {
	party := answered.far().Party
	return !slices.ContainsFunc(ringing.Offers, func(o *offer) bool {
		isSame := o.Callee.Subscriber && party.Subscriber && o.Callee.Number == party.Number
		return isSame || tf.site.MayJoin(tf.directory(""), by, answered.call.Basic, party, o.Callee) != nil
	})
}

func (tf *transferrer) mayLink(by *telephony.Subscriber, a, b callEnd) bool {
	if a.far() == nil {
		a, b = b, a
	}
	return a.far() == nil || tf.mayTransfer(by, a, b)
}

// mayTransfer checks two calls of which the second may be unanswered, or in the PBX's own application.
func (tf *transferrer) mayTransfer(by *telephony.Subscriber, a, b callEnd) bool {
	if b.far() != nil {
		return tf.mayJoin(by, telephony.Transfer, a, b) == nil
	}
	return a.plain(by, telephony.Transfer) && tf.mayMeetCallees(by, a, b.call)
}
