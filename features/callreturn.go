package features

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// callReturn calls the last caller whose call rang, answered or not.
var callReturn = Service{
	Name: string(telephony.CallReturn), Title: Text{"Devolver a última chamada", "Return the last call"}, section: remindersSection,
	Codes: []Code{{
		Digits: "69", later: true,
		Activate: &Procedure{}, dial: func(_ *fields, request *telephony.Request) { request.Return = true },
		Interrogate: gives(keyed{telephony.CallReturn, askLastCall}),
	}},
}

var (
	ruleReturned = rule("call-return", Text{"Devolver a última chamada", "Call return"},
		Text{"A última chamada para {who} veio de {what}.", "The last call to {who} came from {what}."})
	ruleNoLastCall = rule("no-last-call", Text{"Sem chamada para devolver", "No call to return"},
		Text{"{who} não tem uma última chamada de um número visível.", "{who} has no last call from a number that is shown."})
)

var (
	lastCall = notice.Plain("last-call", "ÚLTIMA CHAMADA", "LAST CALL")
	atTime   = notice.Show(" ÀS", " AT").Say(notice.Record("at", "às", "at"))
)

// returnable is a subscriber's last call, if it came from a number that may be shown and called.
func returnable(site *telephony.Site, dir telephony.Directory, of Number) *telephony.PastCall {
	last, _ := dir.LastCall(of) // without the store there is none
	if last == nil || last.Attempt.Caller.Shown() == "" || site.Plan.Read(string(last.Attempt.Caller.Number)).Emergency() {
		return nil
	}
	return last
}

// returnCall makes the last caller the target, which then takes the subscriber's checks.
func (r *router) returnCall(caller *telephony.Subscriber) (found bool) {
	if !caller.Has(telephony.CallReturn, r.Attempt.Basic) {
		r.note(ruleNotGranted, caller.Number, string(telephony.CallReturn))
		return false
	}
	last := returnable(r.Site, r.dir, caller.Number)
	if last == nil {
		r.note(ruleNoLastCall, caller.Number, "")
		return false
	}
	r.Attempt.Target = r.ToDial(last.Attempt.Caller.Number)
	r.note(ruleReturned, caller.Number, string(last.Attempt.Caller.Number))
	r.record(telephony.ReturnedCall, caller, telephony.CallReturn, "to "+r.Attempt.Target)
	return true
}

func askLastCall(ch *change) telephony.Reply {
	last := returnable(ch.site, ch.dir, ch.Number)
	if last == nil {
		return rejected(telephony.ReasonNotListed)
	}
	hour, minute, _ := last.Began.In(ch.site.Zone(ch.Subscriber)).Clock()
	return answered(lastCall.From(string(last.Attempt.Caller.Number)).Then(atTime).WithTime(hour, minute))
}
