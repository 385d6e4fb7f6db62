package features

import (
	"cmp"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

var (
	ruleEmergency = rule("emergency", Text{"Emergência", "Emergency"},
		Text{"{who} é um número de emergência, que passa sempre.", "{who} is an emergency number, which always passes."})
	ruleNotGranted = rule("not-granted", Text{"Serviço não atribuído", "Not granted"},
		Text{"{who} não pode usar o serviço {what} nesta chamada.", "{who} cannot use the service {what} for this call."})
	rulePBX = rule("pbx", Text{"A central marca", "The PBX dials"},
		Text{"{who} não é assinante, por isso a chamada segue o plano de marcação da central.", "{who} is no subscriber, so the PBX's own dialplan takes the call."})
	ruleUnavailable = rule("store-unavailable", Text{"O serviço está indisponível.", "The service is unavailable."},
		Text{"Não é possível ler o perfil de {who}: {what}.", "The profile of {who} cannot be read: {what}."})
)

// rule words a step of routing for explain.
func rule(name telephony.RuleName, title, sentence Text) *telephony.Rule {
	return &telephony.Rule{Name: name, Title: notice.Phrase(title), Sentence: notice.Phrase(sentence)}
}

// router builds one verdict. Its methods that end the routing return that verdict.
type router struct {
	*telephony.Site
	services *services
	dir      telephony.Directory
	// diverter is the subscriber who last diverted the call in this verdict.
	diverter *telephony.Subscriber
	// neverRang is true of a deflection that came before any ringing.
	neverRang bool
	// isSecondLeg is true of the leg to a number that rings too, which rings no third.
	isSecondLeg bool
	telephony.Verdict
}

func (s *services) router(dir telephony.Directory, attempt telephony.Attempt) *router {
	return &router{Site: s.site, services: s, dir: dir, Verdict: telephony.Verdict{Attempt: attempt}}
}

// Place routes a call that a subscriber makes.
func (s *services) Place(dir telephony.Directory, caller *telephony.Subscriber, request telephony.Request) telephony.Verdict {
	r := s.router(dir, telephony.Attempt{Caller: s.site.Party(caller), Basic: cmp.Or(request.Basic, telephony.Voice), Target: request.Target})
	if caller.FaxLine {
		r.Attempt.Basic = telephony.Fax
	}
	r.Attempt.Caller.Withheld = request.Private || request.Withhold
	r.Attempt.Override = overrideFor(caller, r.Attempt.Basic, request.OverrideDND)
	r.Attempt.Carried = caller.Carry == telephony.Yes
	if !s.site.Unattended {
		r.Attempt.Completion = telephony.CompletionRights{OnBusy: caller.Has(telephony.CCBS, r.Attempt.Basic), OnNoReply: caller.Has(telephony.CCNR, r.Attempt.Basic)}
	}
	if request.Abbreviated != 0 && !r.expand(caller, request.Abbreviated) || request.Return && !r.returnCall(caller) {
		return *r.refuse(telephony.CauseFacilityRejected, notice.Rejected)
	}
	r.Dialled = r.Attempt.Target
	target := s.site.Plan.Read(r.Attempt.Target)
	if request.Withhold && !target.Emergency() && !caller.Has(telephony.CLIR, r.Attempt.Basic) {
		r.note(ruleNotGranted, caller.Number, string(telephony.CLIR))
		return *r.refuse(telephony.CauseFacilityRejected, notice.Rejected)
	}
	return *r.outgoing(caller, target, request)
}

// Arrive routes a call that has passed its caller's checks, or has no
// subscriber behind it.
func (s *services) Arrive(dir telephony.Directory, attempt telephony.Attempt) telephony.Verdict {
	r := s.router(dir, attempt)
	target := s.site.Plan.Read(attempt.Target)
	callee, err := r.lookUp(target)
	if err != nil {
		return *r.unavailable(target, err)
	}
	if callee != nil && attempt.Completion.Recall {
		return *r.recall(callee)
	}
	return *r.incoming(hop{target: target, callee: callee})
}

// Emergency returns the verdict for an emergency call, which needs no profile.
func (s *services) Emergency(caller telephony.Party, dialled string) (verdict telephony.Verdict, isEmergency bool) {
	target := s.site.Plan.Read(dialled)
	if !target.Emergency() {
		return telephony.Verdict{}, false
	}
	return *s.router(nil, telephony.Attempt{Caller: caller, Basic: telephony.Voice}).emergency(target), true
}

func (r *router) emergency(target numbering.Reading) *telephony.Verdict {
	r.note(ruleEmergency, target.Number, "")
	r.Attempt.Target = string(target.Number)
	r.Attempt.Caller.Withheld = false // the emergency service must be able to call back
	r.Action, r.Callee, r.Outside, r.Emergency = telephony.Dial, nil, true, true
	r.Carry = r.carryAny()
	return &r.Verdict
}

// toPBX is the one way to a number that is no subscriber's, and so to the
// outside. It goes by who is reached, whatever was dialled.
func (r *router) toPBX(target numbering.Reading) *telephony.Verdict {
	if target.Outside() && r.joinsOutsiders() {
		return r.refuse(telephony.CauseFacilityRejected, notice.NotTransferred)
	}
	r.note(rulePBX, target.Number, "")
	r.Action, r.Outside = telephony.Dial, target.Outside()
	if r.Carry = r.carryOutward(); r.returnsToMailbox() {
		r.NoReply = r.Timers.NoReply
	}
	if r.Outside && r.diverter != nil {
		r.Toll = r.toll(r.diverter, target)
	}
	return &r.Verdict
}

// lookUp returns the subscriber that a target names, if any. A string such as
// 202x is classified like 202 but is the PBX's own.
func (r *router) lookUp(target numbering.Reading) (*telephony.Subscriber, error) {
	if _, isNumber := numbering.Clean(r.Attempt.Target); !isNumber {
		return nil, nil
	}
	return r.dir.Subscriber(target.Number)
}

func (r *router) unavailable(target numbering.Reading, err error) *telephony.Verdict {
	r.note(ruleUnavailable, target.Number, err.Error())
	return r.refuse(telephony.CauseTemporaryFailure, notice.Unavailable)
}

func (r *router) refuse(cause telephony.Cause, why notice.Notice) *telephony.Verdict {
	// That a withheld call was barred would say which list has its number.
	if betrays := why == barredIncoming && r.Attempt.Caller.Hidden(); r.Callee != nil && !betrays && !r.Attempt.DivertedBy(r.Callee.Number) {
		r.passBy(r.Callee)
	}
	r.Action, r.Cause, r.Notice, r.Carry = telephony.Refuse, cause, why, ""
	return &r.Verdict
}

func (r *router) tell(to *telephony.Subscriber, what notice.Notice) {
	r.Tells = append(r.Tells, telephony.Tell{To: to, Notice: what})
}

// note adds a step whose detail needs no translation to the trace.
func (r *router) note(rule *telephony.Rule, who Number, detail string) {
	r.noteText(rule, who, Text{detail, detail})
}

func (r *router) noteText(rule *telephony.Rule, who Number, detail Text) {
	r.Trace = append(r.Trace, telephony.Step{Rule: rule, Who: who, Detail: notice.Phrase(detail)})
}

func (r *router) record(kind telephony.RecordKind, of *telephony.Subscriber, service telephony.Service, detail string) {
	r.Records = append(r.Records, telephony.Record{Kind: kind, Subscriber: of.Number, Door: telephony.ByKeypad, Service: service, Detail: detail})
}

// passBy notes for a subscriber's history that the last rule about them has kept a call from their phones.
func (r *router) passBy(callee *telephony.Subscriber) *telephony.HistoryEntry {
	entry := telephony.CallFrom(r.Attempt.Caller, callee.Number)
	entry.Notify = callee.WantsMissedCalls()
	if n := len(r.Trace); n > 0 && r.Trace[n-1].Who == callee.Number {
		entry.Result = r.Trace[n-1].Rule.Name
	}
	if n := len(r.Untaken); n == 0 || r.Untaken[n-1].Subscriber != callee.Number {
		r.Untaken = append(r.Untaken, entry)
	}
	return &r.Untaken[len(r.Untaken)-1]
}
