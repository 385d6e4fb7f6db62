package telephony

import "telefonista/internal/speech/notice"

// rejectsAsAnonymous lets a number that the network restricted, or that is
// merely unavailable, through (EN 300 356-21, 8).
func (s *Subscriber) rejectsAsAnonymous(a Attempt) bool {
	return s.RejectAnonymous && a.Caller.Withheld && s.Has(ACR, a.Basic)
}

func (r *router) rejectAnonymous(callee *Subscriber) Verdict {
	r.note(RuleAnonymous, callee.Number, "")
	if callee.AnonymousToVoicemail {
		return r.lastResort(callee, r.Voicemail.NoReply, CauseAnonymous, notice.AnonymousRejected)
	}
	return r.refuse(CauseAnonymous, notice.AnonymousRejected)
}

// SetACR activates or deactivates anonymous call rejection.
type SetACR struct{ Active bool }

func (SetACR) service() Service { return ACR }

func (c SetACR) apply(ch *change) Reply {
	ch.RejectAnonymous = c.Active
	return ch.switched(c.Active, AllBasics)
}

// AskACR interrogates anonymous call rejection.
type AskACR struct{}

func (AskACR) service() Service { return ACR }

func (AskACR) apply(ch *change) Reply {
	if ch.RejectAnonymous {
		return answered(notice.Active)
	}
	return answered(notice.Inactive)
}
