package telephony

import (
	"cmp"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony/mmi"
	"telefonista/internal/telephony/numbering"
)

// Directory is what routing may ask about the world.
type Directory interface {
	// Subscriber returns nil if the number is not a subscriber's.
	Subscriber(Number) (*Subscriber, error)
	Presence(*Subscriber) Presence
	// Engagement is Presence that takes every phone to be reachable, and costs less.
	Engagement(*Subscriber) Presence
	Now() time.Time
}

// Presence is how a subscriber's phones stand.
type Presence uint8

// The presences.
const (
	Free Presence = iota
	Unreachable
	// Talking is busy with one call, beside which another could wait.
	Talking
	Busy
)

// Request is a call as a subscriber dialled it.
type Request struct {
	// Target is a number, unless Abbreviated is set.
	Target      string
	Abbreviated int
	Basic       Basic
	// Private is a phone's own request for privacy, and Withhold the keypad's,
	// which needs the grant.
	Private, Withhold bool
	OverrideDND       bool
	// PastUserBarring must be set only after a PassBarring command succeeded.
	PastUserBarring bool
	Group           *GroupChoice
	// AtDialTone marks a second call, keyed on a line that has one.
	AtDialTone bool
}

// Place routes a call that a subscriber makes.
func (s *Site) Place(dir Directory, caller *Subscriber, request Request) Verdict {
	r := s.router(dir, Attempt{Caller: s.Party(caller), Basic: cmp.Or(request.Basic, Voice), Target: request.Target})
	if caller.FaxLine {
		r.Attempt.Basic = Fax
	}
	r.Attempt.Caller.Withheld = request.Private || request.Withhold
	r.Attempt.Override = caller.overrideFor(r.Attempt.Basic, request.OverrideDND)
	r.Attempt.Carried = caller.Carry == Yes
	if !s.Unattended {
		r.Attempt.Completion = CompletionRights{OnBusy: caller.Has(CCBS, r.Attempt.Basic), OnNoReply: caller.Has(CCNR, r.Attempt.Basic)}
	}
	if request.Abbreviated != 0 && !r.expand(caller, request.Abbreviated) {
		return r.refuse(CauseFacilityRejected, notice.Rejected)
	}
	target := s.Plan.Read(r.Attempt.Target)
	if request.Withhold && !target.Emergency() && !caller.Has(CLIR, r.Attempt.Basic) {
		r.note(RuleNotGranted, caller.Number, string(CLIR))
		return r.refuse(CauseFacilityRejected, notice.Rejected)
	}
	return r.outgoing(caller, target, request)
}

// Arrive routes a call that has passed its caller's checks, or has no
// subscriber behind it.
func (s *Site) Arrive(dir Directory, attempt Attempt) Verdict {
	r := s.router(dir, attempt)
	target := s.Plan.Read(attempt.Target)
	callee, err := r.lookUp(target)
	if err != nil {
		return r.unavailable(target, err)
	}
	if callee != nil && attempt.Completion.Summons {
		return r.summon(callee)
	}
	return r.incoming(callee, target)
}

// Outcome is how ringing a subscriber ended.
type Outcome uint8

// The outcomes.
const (
	FoundBusy Outcome = iota
	FoundUnreachable
	// Unanswered: the no-reply time has passed, or the phones gave up.
	Unanswered
	Declined
)

// Proceed routes a call on after the callee's phones did not take it.
func (s *Site) Proceed(dir Directory, attempt Attempt, callee *Subscriber, outcome Outcome) Verdict {
	r := s.router(dir, attempt)
	r.Callee = callee
	switch outcome {
	case FoundBusy:
		return r.busy(callee)
	case FoundUnreachable:
		return r.unreachable(callee)
	case Declined:
		r.note(RuleDeclined, callee.Number, "")
		return r.lastResort(callee, s.Voicemail.Busy, CauseRejected, notice.Notice{})
	default:
		return r.noReply(callee)
	}
}

// router builds one verdict.
type router struct {
	*Site
	dir Directory
	// diverter is the subscriber who last diverted the call in this verdict.
	diverter *Subscriber
	Verdict
}

func (s *Site) router(dir Directory, attempt Attempt) *router {
	return &router{Site: s, dir: dir, Verdict: Verdict{Attempt: attempt}}
}

// outgoing is the order of checks on every leg made by or for a subscriber.
func (r *router) outgoing(by *Subscriber, target numbering.Reading, request Request) Verdict {
	if target.Emergency() {
		return r.emergency(target)
	}
	callee, err := r.lookUp(target)
	if err != nil {
		return r.unavailable(target, err)
	}
	if callee == nil && r.barsOutgoing(by, target, request.PastUserBarring) {
		return r.refuse(CauseRejected, notice.BarredOutgoing)
	}
	if refusal := r.leaveGroup(by, request.Group, callee); refusal != nil {
		return r.refuseForGroup(by.Number, refusal)
	}
	return r.incoming(callee, target)
}

// incoming is the order of checks at whatever the call reaches.
func (r *router) incoming(callee *Subscriber, target numbering.Reading) Verdict {
	r.Callee, r.Group = callee, nil
	if callee != nil && callee.FaxLine {
		r.Attempt.Basic = Fax
	}
	if refusal := r.enterGroup(callee); refusal != nil {
		return r.refuseForGroup(target.Number, refusal)
	}
	if r.keepsTransferredApart(callee) {
		return r.refuseForGroup(target.Number, calleeNotMember)
	}
	if callee == nil {
		return r.toPBX(target)
	}
	if r.Attempt.divertedBy(callee.Number) {
		r.note(RuleLoop, callee.Number, "")
		return r.refuse(CauseRoutingError, notice.Notice{})
	}
	if r.barsIncoming(callee) || r.blocks(callee) {
		return r.refuse(CauseRejected, notice.BarredIncoming)
	}
	if callee.rejectsAsAnonymous(r.Attempt) {
		return r.rejectAnonymous(callee)
	}
	if to, forwards := r.forwarding(callee, Always); forwards {
		return r.divert(callee, Always, to)
	}
	if r.stoppedByDND(callee) {
		return r.doNotDisturb(callee)
	}
	if r.IsRemote(callee) {
		return r.cross(callee)
	}
	r.Carry = r.carryTo(callee)
	switch presence := r.presence(callee); {
	case presence == Unreachable:
		return r.unreachable(callee)
	case presence == Free || r.leavesSecondCall(callee):
		return r.ring(callee, presence != Free)
	case presence == Talking:
		return r.talking(callee)
	default:
		return r.busy(callee)
	}
}

// toPBX is the one way to a number that is no subscriber's, and so to the
// outside. It goes by who is reached, whatever was dialled.
func (r *router) toPBX(target numbering.Reading) Verdict {
	if target.Outside() && r.joinsOutsiders() {
		return r.refuse(CauseFacilityRejected, notice.NotTransferred)
	}
	r.note(RulePBX, target.Number, "")
	r.Action, r.Outside = Dial, target.Outside()
	r.Carry = r.carryOutward()
	if r.Outside && r.diverter != nil {
		r.Toll = r.toll(r.diverter, target)
	}
	return r.Verdict
}

// presence is the callee's, as this call is to find it.
func (r *router) presence(callee *Subscriber) Presence {
	switch {
	case r.keptForRecall(callee):
		return Busy
	case r.Carry == "" && !r.forwards(callee, WhenUnreachable):
		return r.dir.Engagement(callee) // the PBX has its own ways with a phone that is away
	}
	presence := r.dir.Presence(callee)
	if r.Attempt.Completion.Recalled && presence != Free {
		return Busy
	}
	return presence
}

func (r *router) ring(callee *Subscriber, engaged bool) Verdict {
	r.note(RuleRing, callee.Number, "")
	r.mayComplete(callee, engaged, true)
	if r.Action = Ring; r.Carry != "" {
		r.NoReply = r.noReplyTime(callee)
	}
	return r.Verdict
}

func (r *router) unreachable(callee *Subscriber) Verdict {
	r.note(RuleUnreachable, callee.Number, "")
	if to, forwards := r.forwarding(callee, WhenUnreachable); forwards {
		return r.divert(callee, WhenUnreachable, to)
	}
	return r.lastResort(callee, r.Voicemail.NoReply, CauseAbsent, notice.Unreachable)
}

func (r *router) busy(callee *Subscriber) Verdict {
	r.note(RuleBusy, callee.Number, "")
	var offer notice.Notice
	if r.mayComplete(callee, true, false) && r.Attempt.Completion.OnBusy {
		offer = notice.BusyWithCompletion(r.Codes.Format(mmi.Code{Function: mmi.CompleteOnBusy}))
	}
	if r.Attempt.Completion.Recalled {
		return r.refuse(CauseBusy, notice.Busy)
	}
	if to, forwards := r.forwarding(callee, WhenBusy); forwards {
		return r.divert(callee, WhenBusy, to)
	}
	return r.lastResort(callee, r.Voicemail.Busy, CauseBusy, offer)
}

func (r *router) noReply(callee *Subscriber) Verdict {
	r.note(RuleNoReply, callee.Number, "")
	if to, forwards := r.forwarding(callee, WhenNoReply); forwards {
		return r.divert(callee, WhenNoReply, to)
	}
	return r.lastResort(callee, r.Voicemail.NoReply, CauseNoAnswer, notice.Notice{})
}

// Emergency returns the verdict for an emergency call, which needs no profile.
func (s *Site) Emergency(caller Party, dialled string) (verdict Verdict, isEmergency bool) {
	target := s.Plan.Read(dialled)
	if !target.Emergency() {
		return Verdict{}, false
	}
	return s.router(nil, Attempt{Caller: caller, Basic: Voice}).emergency(target), true
}

func (r *router) emergency(target numbering.Reading) Verdict {
	r.note(RuleEmergency, target.Number, "")
	r.Attempt.Target = string(target.Number)
	r.Attempt.Caller.Withheld = false // the emergency service must be able to call back
	r.Action, r.Callee, r.Outside, r.Verdict.Emergency = Dial, nil, true, true
	r.Carry = r.carryAny()
	return r.Verdict
}

// lookUp returns the subscriber that a target names, if any. A string such as
// 202x is classified like 202 but is the PBX's own.
func (r *router) lookUp(target numbering.Reading) (*Subscriber, error) {
	if _, isNumber := numbering.Clean(r.Attempt.Target); !isNumber {
		return nil, nil
	}
	return r.dir.Subscriber(target.Number)
}

func (r *router) unavailable(target numbering.Reading, err error) Verdict {
	r.note(RuleUnavailable, target.Number, err.Error())
	return r.refuse(CauseTemporaryFailure, notice.Unavailable)
}

func (r *router) refuse(cause Cause, why notice.Notice) Verdict {
	r.Action, r.Cause, r.Notice, r.Carry = Refuse, cause, why, ""
	return r.Verdict
}

func (r *router) note(rule Rule, who Number, detail string) {
	r.Trace = append(r.Trace, Step{rule, who, detail})
}

func (r *router) tell(to *Subscriber, what notice.Notice) {
	r.Tells = append(r.Tells, Tell{to, what})
}
