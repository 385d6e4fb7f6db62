package features

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// dndOverride is DNDO (ETS 300 363, 7).
var dndOverride = Service{
	Name: string(telephony.DNDO), Title: Text{"Ultrapassar não incomodar", "Override do not disturb"}, section: privacySection,
	Codes: []Code{{
		Digits: "27", Activate: &Procedure{}, prefix: true,
		dial: func(_ *fields, request *telephony.Request) { request.OverrideDND = true },
	}},
}

var (
	ruleOverridden = rule("dndo", Text{"Ultrapassar não incomodar", "Override do not disturb"},
		Text{"O nível de quem liga ultrapassa o não incomodar de {who}.", "The caller's level overrides the do not disturb of {who}."})
	ruleConsultation = rule("dndo-consultation", Text{"Pode ultrapassar", "May override"},
		Text{"Quem liga pode pedir para ultrapassar o não incomodar de {who}.", "The caller may ask to override the do not disturb of {who}."})
)

var sayOverride = notice.Record("dnd-override", "para ligar mesmo assim, marque", "to call anyway, dial")

func overrideOffered(announcement int, keys string) notice.Notice {
	return notToBeDisturbed(announcement).Say(sayOverride).Say(notice.Spell(keys)...)
}

// beats is 6.3.10: capability must exceed protection.
func beats(o telephony.Override, callee *telephony.Subscriber) bool {
	return o.Level > callee.DND.Protection
}

// overrideFor ignores a request from a caller who lacks the method (7.2.3.2).
func overrideFor(s *telephony.Subscriber, basic telephony.Basic, requested bool) telephony.Override {
	if !s.Has(telephony.DNDO, basic) {
		return telephony.Override{}
	}
	return telephony.Override{
		Level:   s.Override.Level,
		Invoked: s.Override.Allows(telephony.ByNetwork) || requested && s.Override.Allows(telephony.Immediately),
		Consult: s.Override.Allows(telephony.OnConsultation),
	}
}

func (r *router) mayConsult(callee *telephony.Subscriber) bool {
	a := r.Attempt
	return a.Override.Consult && beats(a.Override, callee) && a.Basic != telephony.Fax && !a.ViaGroup
}

func (r *router) consult(callee *telephony.Subscriber, announcement int) *telephony.Verdict {
	r.note(ruleConsultation, callee.Number, "")
	keys := r.Codes.Format(mmi.Code{Function: mmi.OverrideDND})
	r.Action, r.Cause, r.Notice = telephony.Consult, telephony.CauseBusy, overrideOffered(announcement, keys)
	return &r.Verdict
}

// OverrideDND routes a call on after its caller, consulted, asked for the override.
// Both levels are read afresh.
func (s *services) OverrideDND(dir telephony.Directory, attempt telephony.Attempt, caller *telephony.Subscriber) telephony.Verdict {
	rights := overrideFor(caller, attempt.Basic, false)
	attempt.Override = telephony.Override{Level: rights.Level, Invoked: rights.Consult}
	return s.Arrive(dir, attempt)
}
