package features

import (
	"cmp"
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
	"telefonista/internal/telephony/numbering"
)

// deflection is CD. The switchboard reads its code, as it acts on a ringing call.
var deflection = Service{
	Name: string(telephony.CD), Title: Text{"Desviar uma chamada", "Deflection"}, section: forwardingSection,
	Codes: []Code{{Name: string(mmi.Deflect), Digits: "12", Title: Text{"Chamada a tocar", "A call that is ringing"}, Activate: takes("N")}},
}

var (
	ruleDiverted = rule("diversion", Text{"Reencaminhamento", "Forwarding"},
		Text{"{who} reencaminha a chamada {what}.", "{who} diverts the call {what}."})
	ruleLoop = rule("loop", Text{"Ciclo", "Loop"},
		Text{"A chamada já foi reencaminhada por {who}: é um ciclo.", "The call has already been diverted by {who}: a loop."})
	ruleTooManyDiversions = rule("diversion-limit", Text{"Reencaminhamentos a mais", "Too many diversions"},
		Text{"{who} não pode reencaminhar a chamada: já teve todos os reencaminhamentos permitidos.", "{who} cannot divert the call: it has had all its diversions."})
)

// alreadyDiverted is for the subscriber whom a diverted call reaches.
var alreadyDiverted = notice.Plain("already-diverted", "CHAMADA JÁ REENCAMINHADA", "FORWARDED CALL")

// No call hears this, but sites may have recorded it, and a recording without a prompt is an error.
var _ = notice.Record("too-many-diversions", "a chamada foi reencaminhada demasiadas vezes", "the call was forwarded too many times")

var conditionsInPortuguese = map[telephony.Condition]string{
	telephony.Always: "sempre", telephony.WhenBusy: "ocupado", telephony.WhenNoReply: "não atende", telephony.WhenUnreachable: "inacessível", telephony.Deflected: "desvio",
}

// divert sends the call on from a subscriber, whose outgoing checks it takes.
func (r *router) divert(by *telephony.Subscriber, reason telephony.Condition, to string) *telephony.Verdict {
	target := r.Plan.Read(to)
	if r.Attempt.DiversionCount() >= r.Limits.Diversions {
		r.note(ruleTooManyDiversions, by.Number, "")
		return r.refuse(telephony.CauseRoutingError, notice.Notice{})
	}
	r.noteText(ruleDiverted, by.Number, Text{"para " + to + " (" + conditionsInPortuguese[reason] + ")", "to " + to + " (" + string(reason) + ")"})
	if r.Voicemail.Number != "" && Number(r.Voicemail.Number) == target.Number {
		return r.lastResort(by, r.Voicemail.NoReply, telephony.CauseNoAnswer, notice.Notice{})
	}
	r.passBy(by).To = to
	diversion := telephony.Diversion{By: r.Party(by), Reason: reason, TellCaller: cmp.Or(by.Diversion.TellCaller, telephony.TellDiverted)}
	diversion.By.Withheld = by.Diversion.HideNumber
	r.Attempt.Diversions = append(slices.Clip(r.Attempt.Diversions), diversion)
	r.Attempt.Target, r.diverter = to, by
	if diversion.AfterAlerting() && !r.neverRang {
		r.Attempt.Override = telephony.Override{}
	}
	if by.Diversion.Notify {
		r.tell(by, notice.Diverted.From(string(r.Attempt.Caller.Shown())).To(to))
	}
	return r.outgoing(by, target, telephony.Request{Group: choiceOf(by.Groups, r.Attempt.Closed.Group)})
}

func (r *router) loop(at *telephony.Subscriber) *telephony.Verdict {
	r.note(ruleLoop, at.Number, "")
	return r.refuse(telephony.CauseRoutingError, notice.Notice{})
}

// comesFrom tells whether a target has itself made or transferred the call, so
// that a diversion would only send it back. A withheld number is never compared.
func (r *router) comesFrom(to string) bool {
	from := r.Attempt.Caller.Shown()
	if by := r.Attempt.TransferredBy; by != nil {
		from = by.Number
	}
	return from != "" && from == r.Plan.Canonical(to)
}

// followsForwarding is false for a member's share of a ring group's call, unless the site says otherwise.
func (r *router) followsForwarding() bool { return !r.Attempt.ViaGroup || r.Forwarding.GroupCalls }

// Deflect routes a call that the called subscriber sends elsewhere.
func (s *services) Deflect(dir telephony.Directory, attempt telephony.Attempt, by *telephony.Subscriber, to string) telephony.Verdict {
	return *s.router(dir, attempt).deflect(by, to)
}

// Redirect routes a call to which a subscriber's phone has answered 302. That is
// often the phone's own forwarding, so a ring group's call skips the member, and
// before any ringing an override of DND holds (ETS 300 363, 7.2.2.2).
func (s *services) Redirect(dir telephony.Directory, attempt telephony.Attempt, by *telephony.Subscriber, to string, rang bool) telephony.Verdict {
	r := s.router(dir, attempt)
	if r.neverRang = !rang; !r.followsForwarding() {
		r.note(ruleDeclined, by.Number, "")
		return *r.refuse(telephony.CauseBusy, notice.Notice{})
	}
	if v := r.deflect(by, to); !v.Connects() {
		r.tell(by, notice.Rejected) // keypad standard, 3.3.3.3
	}
	if len(r.Untaken) == 0 {
		r.passBy(by)
	}
	return r.Verdict
}

func (r *router) deflect(by *telephony.Subscriber, to string) *telephony.Verdict {
	digits, isNumber := numbering.Clean(to)
	if !by.Has(telephony.CD, r.Attempt.Basic) || !isNumber || r.Plan.Read(digits).Emergency() {
		r.note(ruleNotGranted, by.Number, string(telephony.CD))
		return r.refuse(telephony.CauseRejected, notice.Notice{})
	}
	return r.divert(by, telephony.Deflected, digits)
}
