package switchboard

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// referred is a phone's blind transfer. A trunk may not make one.
func (tf *transferrer) referred(l *leg, target string) {
	tf.reconciler.destroyRoom(tf.state.roomOf(l))
	p, hasActive := tf.state.foreground(l)
	result := notice.NotTransferred
	if hasActive && p.far() != nil && !p.call.multiparty() && !p.Party.Outside {
		result = tf.blindTransfer(l, p, target)
	}
	if result != notice.Transferred && hasActive {
		p.expectHangUp()
	}
	tf.notifier.notify(l, result)
}

// blindTransfer sends the far end of a call to a number, if it can be rung there.
func (tf *transferrer) blindTransfer(l *leg, p callEnd, target string) notice.Notice {
	in, err := tf.site.Codes.Parse(target)
	if err != nil || !in.IsPlain() {
		return notice.Rejected
	}
	request, _ := tf.site.Request(in) // only codes can be malformed
	request.Basic = p.call.Basic
	party, dir := p.far(), tf.directory(p.far().Leg)
	var v telephony.Verdict
	if l.Owner == "" {
		v = tf.site.Arrive(dir, telephony.Attempt{Caller: party.Party, Basic: request.Basic, Target: request.Target})
	} else if by := tf.subscriber(l.Owner); by != nil {
		v = tf.site.Transfer(dir, by, party.Party, request)
	}
	if !v.Connects() {
		tf.router.report(v)
		return notice.NotTransferred
	}
	p.call.Ends, p.call.ReturnTo = []*end{party}, l.Owner
	tf.notifier.notifyEnd(party, notice.Transferred)
	tf.router.carryOut(p.call, v, dir)
	return notice.Transferred
}
