package features

import (
	"strings"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

var ruleVoicemail = rule("voicemail", Text{"Correio de voz", "Voicemail"},
	Text{"A chamada vai para o correio de voz de {who}.", "The call goes to the voicemail of {who}."})

// takesMessage is false for a group's call, which a mailbox would take from
// the other members.
func (r *router) takesMessage(mailbox string) bool {
	return mailbox != "" && !r.Attempt.ViaGroup && r.Attempt.Basic != telephony.Fax
}

// firstCalled returns the subscriber who was tried first, and forwarded the call
// only because they could not take it, with their mailbox. A message is for them.
func (r *router) firstCalled() (called *telephony.Subscriber, mailbox string) {
	for _, d := range r.Attempt.Diversions {
		switch mailbox = r.Voicemail.NoReply; d.Reason {
		case telephony.WhenBusy:
			mailbox = r.Voicemail.Busy
		case telephony.WhenNoReply, telephony.WhenUnreachable:
		default:
			continue
		}
		if d.By.Subscriber && r.takesMessage(mailbox) && r.dir != nil {
			if called, _ = r.dir.Subscriber(d.By.Number); called != nil && !r.IsRemote(called) { // else the last callee's will do
				return called, mailbox
			}
		}
	}
	return nil, ""
}

// returnsToMailbox tells whether the call must come back to us if its target does not take it.
func (r *router) returnsToMailbox() bool {
	called, _ := r.firstCalled()
	return called != nil
}

// lastResort ends a call that no service took: in voicemail, or refused.
func (r *router) lastResort(callee *telephony.Subscriber, mailbox string, cause telephony.Cause, why notice.Notice) *telephony.Verdict {
	last := callee
	if called, own := r.firstCalled(); called != nil {
		callee, mailbox = called, own
	}
	if !r.takesMessage(mailbox) {
		return r.refuse(cause, why)
	}
	if last != nil {
		r.passBy(last).Voicemail = last == callee
	}
	r.note(ruleVoicemail, callee.Number, "")
	r.Action, r.Callee, r.Cause, r.Carry = telephony.TakeMessage, callee, cause, r.carryAny()
	r.Attempt.Target = strings.ReplaceAll(mailbox, "{number}", string(callee.Number))
	return &r.Verdict
}

// DialFailed routes a call on after a target that is no subscriber did not take it.
func (s *services) DialFailed(dir telephony.Directory, attempt telephony.Attempt, cause telephony.Cause) telephony.Verdict {
	return *s.router(dir, attempt).lastResort(nil, "", cause, notice.Notice{})
}
