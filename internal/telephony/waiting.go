package telephony

import (
	"cmp"

	"telefonista/internal/speech/notice"
)

// TakesWaitingCalls tells whether a second call may wait (keypad standard, 6).
func (s *Subscriber) TakesWaitingCalls(basic Basic) bool {
	return s.CallWaiting && basic != Fax && s.Has(CW, basic)
}

// leavesSecondCall tells whether nobody has said what becomes of a call to this
// busy subscriber, so that the PBX and the phone decide.
func (r *router) leavesSecondCall(callee *Subscriber) bool {
	return r.LeavesCalls() && !callee.CallWaiting && !callee.WaitingOff &&
		!r.forwards(callee, WhenBusy) && !r.Attempt.Completion.Recalled && !r.keptForRecall(callee)
}

// talking lets a call wait if it can. A ring group's goes to the other members.
func (r *router) talking(callee *Subscriber) Verdict {
	if r.Attempt.ViaGroup || !callee.TakesWaitingCalls(r.Attempt.Basic) {
		return r.busy(callee)
	}
	r.note(RuleWaiting, callee.Number, "")
	r.mayComplete(callee, true, true)
	r.Action, r.Waits, r.NoReply = Ring, true, r.noReplyTime(callee)
	r.Carry = cmp.Or(r.Carry, carriesWaiting)
	return r.Verdict
}

// SetWaiting activates or deactivates call waiting.
type SetWaiting struct{ Active bool }

func (SetWaiting) service() Service { return CW }

func (c SetWaiting) apply(ch *change) Reply {
	if c.Active && ch.FaxLine {
		return refused(notice.NotActive) // the tone would spoil a page
	}
	ch.CallWaiting, ch.WaitingOff = c.Active, !c.Active
	return ch.switched(c.Active, AllBasics)
}

// AskWaiting interrogates call waiting.
type AskWaiting struct{}

func (AskWaiting) service() Service { return CW }

func (AskWaiting) apply(ch *change) Reply {
	if ch.CallWaiting {
		return answered(notice.Active)
	}
	return answered(notice.NotActive)
}
