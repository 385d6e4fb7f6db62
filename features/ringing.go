package features

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

var (
	ruleRing = rule("ring", Text{"Toca", "Rings"},
		Text{"Os telefones de {who} tocam.", "The phones of {who} ring."})
	ruleUnreachable = rule(telephony.CallUnreachable, Text{"Se inacessível", "When unreachable"},
		Text{"Nenhum telefone de {who} está acessível.", "No phone of {who} can be reached."})
	ruleBusy = rule(telephony.CallBusy, Text{"Se ocupado", "When busy"},
		Text{"{who} está ocupado.", "{who} is busy."})
	ruleNoReply = rule("no-reply", Text{"Se não atender", "On no reply"},
		Text{"{who} não atende.", "{who} does not answer."})
	ruleDeclined = rule(telephony.CallDeclined, Text{"Rejeitada", "Declined"},
		Text{"{who} rejeita a chamada.", "{who} declines the call."})
	ruleOtherSite = rule("other-site", Text{"Outra central", "Another site"},
		Text{"Os telefones de {who} estão noutra central.", "The phones of {who} are at another site."})
)

// Proceed routes a call on after the callee's phones did not take it.
func (s *services) Proceed(dir telephony.Directory, attempt telephony.Attempt, callee *telephony.Subscriber, outcome telephony.Outcome) telephony.Verdict {
	r := s.router(dir, attempt)
	r.Callee = callee
	switch outcome {
	case telephony.FoundBusy:
		return *r.busy(callee)
	case telephony.FoundUnreachable:
		return *r.unreachable(callee)
	case telephony.Declined:
		r.note(ruleDeclined, callee.Number, "")
		return *r.lastResort(callee, s.site.Voicemail.Busy, telephony.CauseRejected, notice.Notice{})
	case telephony.NotForwarded:
		r.note(ruleNoReply, callee.Number, "")
		return *r.lastResort(callee, s.site.Voicemail.NoReply, telephony.CauseNoAnswer, notice.Notice{})
	default:
		return *r.noReply(callee)
	}
}

// presence is the callee's, as this call is to find it.
func (r *router) presence(callee *telephony.Subscriber) telephony.Presence {
	switch {
	case r.keptForRecall(callee):
		return telephony.Busy
	case r.Carry == "" && !r.forwards(callee, telephony.WhenUnreachable):
		return r.dir.Engagement(callee) // the PBX has its own ways with a phone that is away
	}
	presence := r.dir.Presence(callee)
	if r.Attempt.Completion.Recalled && presence != telephony.Free {
		return telephony.Busy
	}
	return presence
}

func (r *router) ring(callee *telephony.Subscriber, engaged bool) *telephony.Verdict {
	r.alsoRing(callee)
	r.note(ruleRing, callee.Number, "")
	r.mayComplete(callee, engaged, true)
	if r.Action = telephony.Ring; r.Carry != "" {
		r.NoReply = r.noReplyTime(callee)
	}
	return &r.Verdict
}

func (r *router) unreachable(callee *telephony.Subscriber) *telephony.Verdict {
	r.note(ruleUnreachable, callee.Number, "")
	if to, forwards := r.forwarding(callee, telephony.WhenUnreachable); forwards {
		return r.divert(callee, telephony.WhenUnreachable, to)
	}
	return r.lastResort(callee, r.Voicemail.NoReply, telephony.CauseAbsent, notice.Unreachable)
}

func (r *router) busy(callee *telephony.Subscriber) *telephony.Verdict {
	r.note(ruleBusy, callee.Number, "")
	var offer notice.Notice
	if r.mayComplete(callee, true, false) && r.Attempt.Completion.OnBusy {
		offer = busyWithCompletion(r.Codes.Format(mmi.Code{Function: mmi.CompleteOnBusy}))
	}
	if r.Attempt.Completion.Recalled {
		return r.refuse(telephony.CauseBusy, notice.Busy)
	}
	if to, forwards := r.forwarding(callee, telephony.WhenBusy); forwards {
		return r.divert(callee, telephony.WhenBusy, to)
	}
	return r.lastResort(callee, r.Voicemail.Busy, telephony.CauseBusy, offer)
}

func (r *router) noReply(callee *telephony.Subscriber) *telephony.Verdict {
	r.note(ruleNoReply, callee.Number, "")
	if to, forwards := r.forwarding(callee, telephony.WhenNoReply); forwards {
		return r.divert(callee, telephony.WhenNoReply, to)
	}
	return r.lastResort(callee, r.Voicemail.NoReply, telephony.CauseNoAnswer, notice.Notice{})
}

// cross ends the checks where they need the callee's phones.
func (r *router) cross(callee *telephony.Subscriber) *telephony.Verdict {
	r.note(ruleOtherSite, callee.Number, callee.Site)
	r.mayComplete(callee, false, false)
	r.Action, r.Carry = telephony.Cross, carriesOtherSite
	return &r.Verdict
}
