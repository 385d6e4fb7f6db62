package features

import (
	"fmt"
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// closedUserGroups is CUG.
var closedUserGroups = Service{
	Name: string(telephony.CUG), Title: Text{"Grupo fechado", "Closed user group"},
	Codes:  []Code{{Digits: "01", Activate: &Procedure{rare: 2}, prefix: true, offCard: true, dial: chooseGroup}},
	Checks: []Check{{At: atCallersGroup, apply: (*router).checkCallersGroup}, {At: atCalleesGroup, apply: (*router).checkCalleesGroup}},
}

// chooseGroup reads ii, 0, or ii*0.
func chooseGroup(f *fields, request *telephony.Request) {
	var choice telephony.GroupChoice
	field := f.next()
	if len(field) == 2 {
		choice.Index = new(f.integer(field))
	}
	if field == "" || choice.Index != nil {
		field = f.next()
	}
	choice.OutgoingAccess = field == "0"
	f.expect((field == "" || field == "0") && f.next() == "")
	request.Group = &choice
}

var (
	ruleGroupCall = rule("cug-call", Text{"Grupo fechado", "Closed user group"},
		Text{"A chamada chega a {who} dentro do grupo fechado {what}.", "The call reaches {who} inside the closed user group {what}."})
	ruleGroupRefusal = rule("cug-refusal", Text{"Grupo fechado", "Closed user group"},
		Text{"Os grupos fechados param a chamada em {who}: {what}.", "Closed user groups stop the call at {who}: {what}."})
)

// Why a closed user group refuses a call.
var (
	callerNotInGroup = notice.NotEstablished.Saying(notice.Record("cug-caller-not-member",
		"O assinante chamador não é membro do CUG", "the caller is not a member of the closed user group"))
	noSuchGroup = notice.NotEstablished.Saying(notice.Record("cug-unknown",
		"Grupo fechado de utilizadores inexistente", "there is no such closed user group"))
	calleeNotInGroup = notice.NotEstablished.Saying(notice.Record("cug-callee-not-member",
		"O assinante chamado não é membro do CUG", "the called party is not a member of the closed user group"))
	calleeInGroup = notice.NotEstablished.Saying(notice.Record("cug-callee-member",
		"Assinante chamado pertence a CUG", "the called party belongs to a closed user group"))
)

var sayGroupCall = notice.Record("cug-call", "chamada do grupo", "call within group")

// groupCall labels a call within a group on the called phone, as *01*ii#. The
// code is the service's digits, and the index is the called subscriber's own.
func groupCall(code string, index int) notice.Notice {
	return notice.Notice{}.With(fmt.Sprintf("*%s*%02d#", code, index)).Say(sayGroupCall).Say(notice.Count(index)...)
}

type groupRefusal struct {
	cause  telephony.Cause
	notice notice.Notice
	reason Text
}

var (
	callerNotMember = &groupRefusal{telephony.CauseNotInGroup, callerNotInGroup, Text{"quem liga não pertence a nenhum grupo", "the caller belongs to no group"}}
	unknownIndex    = &groupRefusal{telephony.CauseFacilityRejected, noSuchGroup, Text{"quem liga não tem esse grupo", "the caller has no such group"}}
	noGroupChosen   = &groupRefusal{telephony.CauseFacilityRejected, notice.NotEstablished, Text{
		"não foi escolhido um grupo, e não há acesso de saída", "no group was chosen, and there is no outgoing access"}}
	barredWithin    = &groupRefusal{telephony.CauseFacilityRejected, notice.NotEstablished, Text{"a chamada está barrada dentro do grupo", "the call is barred within the group"}}
	calleeNotMember = &groupRefusal{telephony.CauseNotInGroup, calleeNotInGroup, Text{"o chamado não pertence ao grupo", "the called party is not in the group"}}
	calleeIsMember  = &groupRefusal{telephony.CauseFacilityRejected, calleeInGroup, Text{
		"um membro sem acesso de entrada não recebe chamadas comuns", "a member without incoming access takes no ordinary call"}}
)

func (r *router) checkCallersGroup(h hop) *telephony.Verdict {
	if refusal := r.leaveGroup(h.by, h.request.Group, h.callee); refusal != nil {
		return r.refuseForGroup(h.by.Number, refusal)
	}
	return nil
}

func (r *router) checkCalleesGroup(h hop) *telephony.Verdict {
	m, refusal := admitToGroup(groupsFor(h.callee, r.Attempt.Basic), r.Attempt.Closed)
	if m != nil {
		r.note(ruleGroupCall, h.callee.Number, string(m.Group))
		r.Group = &m.Index
	}
	if refusal == nil && r.keepsTransferredApart(h.callee) {
		refusal = calleeNotMember
	}
	if refusal != nil {
		return r.refuseForGroup(h.target.Number, refusal)
	}
	return nil
}

// groupsFor returns no groups for an outside party, or where the service does
// not cover the basic service.
func groupsFor(s *telephony.Subscriber, basic telephony.Basic) telephony.ClosedGroups {
	if s == nil || !s.Has(telephony.CUG, basic) {
		return telephony.ClosedGroups{}
	}
	return s.Groups
}

// choiceOf keeps a diverted call in the group that it came by, where it can.
func choiceOf(g telephony.ClosedGroups, name telephony.GroupName) *telephony.GroupChoice {
	if m := g.ByName(name); m != nil {
		return &telephony.GroupChoice{Index: &m.Index, OutgoingAccess: true}
	}
	return nil
}

// startInGroup is the caller's half of the check.
func startInGroup(g telephony.ClosedGroups, choice *telephony.GroupChoice) (telephony.ClosedCall, *groupRefusal) {
	if len(g.Memberships) == 0 {
		if choice != nil {
			return telephony.ClosedCall{}, callerNotMember
		}
		return telephony.ClosedCall{}, nil
	}
	index, access := g.Preferential, g.OutgoingAccess
	if choice != nil && choice.Index != nil {
		index = choice.Index
	}
	if index == nil {
		if !access {
			return telephony.ClosedCall{}, noGroupChosen
		}
		return telephony.ClosedCall{}, nil
	}
	m := g.ByIndex(*index)
	if m == nil {
		return telephony.ClosedCall{}, unknownIndex
	}
	access = access && (choice == nil || choice.OutgoingAccess)
	return telephony.ClosedCall{Group: m.Group, Confined: !access, Barred: m.Barred == telephony.Outgoing}, nil
}

// admitToGroup is the callee's half. It returns the callee's membership for a call
// within a group, and neither result for an ordinary call.
func admitToGroup(g telephony.ClosedGroups, call telephony.ClosedCall) (*telephony.Membership, *groupRefusal) {
	m := g.ByName(call.Group)
	barred := call.Barred || m != nil && m.Barred == telephony.Incoming
	switch {
	case m != nil && !barred:
		return m, nil
	case !call.Confined && (g.IncomingAccess || len(g.Memberships) == 0):
		return nil, nil
	case barred:
		return nil, barredWithin
	case call.Group != "":
		return nil, calleeNotMember
	default:
		return nil, calleeIsMember
	}
}

// leaveGroup starts the caller's check. A diverting subscriber must be able to
// call the target too, while the call itself stays bound by its caller's group.
func (r *router) leaveGroup(by *telephony.Subscriber, choice *telephony.GroupChoice, callee *telephony.Subscriber) *groupRefusal {
	groups := groupsFor(by, r.Attempt.Basic)
	if len(r.Attempt.Diversions) == 0 {
		var refusal *groupRefusal
		r.Attempt.Closed, refusal = startInGroup(groups, choice)
		return refusal
	}
	if len(groups.Memberships) == 0 {
		choice = nil
	}
	call, refusal := startInGroup(groups, choice)
	if refusal == nil {
		_, refusal = admitToGroup(groupsFor(callee, r.Attempt.Basic), call)
	}
	return refusal
}

func (r *router) refuseForGroup(at Number, refusal *groupRefusal) *telephony.Verdict {
	r.noteText(ruleGroupRefusal, at, refusal.reason)
	return r.refuse(refusal.cause, refusal.notice)
}

// keepsTransferredApart checks a transferred caller against whomever the call
// reaches, as the call's own group is still that of the transferor.
func (r *router) keepsTransferredApart(callee *telephony.Subscriber) bool {
	if r.Attempt.TransferredBy == nil {
		return false
	}
	groups, err := groupsOf(r.dir, r.Attempt.Caller, r.Attempt.Basic)
	return err != nil || keptApart(groups, groupsFor(callee, r.Attempt.Basic))
}

func groupsOf(dir telephony.Directory, party telephony.Party, basic telephony.Basic) (telephony.ClosedGroups, error) {
	if !party.Subscriber {
		return telephony.ClosedGroups{}, nil
	}
	s, err := dir.Subscriber(party.Number)
	return groupsFor(s, basic), err
}

// keptApart is true if neither could call the other, by any group.
func keptApart(a, b telephony.ClosedGroups) bool { return !mayCall(a, b) && !mayCall(b, a) }

func mayCall(g telephony.ClosedGroups, callee telephony.ClosedGroups) bool {
	admitted := func(choice *telephony.GroupChoice) bool {
		call, refusal := startInGroup(g, choice)
		if refusal == nil {
			_, refusal = admitToGroup(callee, call)
		}
		return refusal == nil
	}
	return admitted(nil) || slices.ContainsFunc(g.Memberships, func(m telephony.Membership) bool { return admitted(choiceOf(g, m.Group)) })
}
