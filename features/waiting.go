package features

import (
	"cmp"
	"context"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// callWaiting is CW (keypad standard, 6).
var callWaiting = Service{
	Name:    string(telephony.CW),
	Title:   Text{"Chamada em espera", "Call waiting"},
	section: inCallSection,
	Codes: []Code{{
		Digits:      "15",
		Activate:    &Procedure{Run: activateWaiting},
		Deactivate:  &Procedure{Run: deactivateWaiting},
		Interrogate: &Procedure{Run: interrogateWaiting},
	}},
}

var (
	waitingOn  = Setting[bool]{field: func(s *telephony.Subscriber) *bool { return &s.CallWaiting }}
	waitingOff = Setting[bool]{field: func(s *telephony.Subscriber) *bool { return &s.WaitingOff }}
)

var ruleWaiting = rule("call-waiting", Text{"Chamada em espera", "Call waiting"},
	Text{"{who} está em chamada, e tem a chamada em espera ativa.", "{who} is in a call, and has call waiting on."})

// leavesSecondCall tells whether nobody has said what becomes of a call to this
// busy subscriber, so that the PBX and the phone decide.
func (r *router) leavesSecondCall(callee *telephony.Subscriber) bool {
	return r.LeavesCalls() && !callee.CallWaiting && !callee.WaitingOff &&
		!r.forwards(callee, telephony.WhenBusy) && !r.Attempt.Completion.Recalled && !r.keptForRecall(callee)
}

// talking lets a call wait if it can. A ring group's goes to the other members.
func (r *router) talking(callee *telephony.Subscriber) *telephony.Verdict {
	if r.Attempt.ViaGroup || !callee.CallWaiting || r.Attempt.Basic == telephony.Fax || !callee.Has(telephony.CW, r.Attempt.Basic) {
		return r.busy(callee)
	}
	r.note(ruleWaiting, callee.Number, "")
	r.mayComplete(callee, true, true)
	r.Action, r.Waits, r.NoReply = telephony.Ring, true, r.noReplyTime(callee)
	r.Carry = cmp.Or(r.Carry, carriesWaiting)
	return &r.Verdict
}

func activateWaiting(_ context.Context, request *Request) Reply {
	if request.Subscriber.profile.FaxLine {
		return Reply{notice: notice.NotActive, reason: telephony.ReasonFaxLine} // the tone would spoil a page
	}
	waitingOn.Set(request, true)
	waitingOff.Set(request, false)
	return Confirm(Active, "on")
}

func deactivateWaiting(_ context.Context, request *Request) Reply {
	waitingOn.Set(request, false)
	waitingOff.Set(request, true)
	return Confirm(Deactivated, "off")
}

func interrogateWaiting(_ context.Context, request *Request) Reply {
	if waitingOn.Get(request.Subscriber) {
		return Answer(Active)
	}
	return Answer(Notice{notice.NotActive})
}
