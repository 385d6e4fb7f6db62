package telephony

import (
	"slices"

	"telefonista/internal/speech/notice"
)

// MaxGroupIndex is the highest index of a closed user group: two digits.
const MaxGroupIndex = 99

// GroupName identifies a closed user group across the site.
type GroupName string

// Membership is a subscriber's place in one closed user group.
type Membership struct {
	// Index is the subscriber's own name for the group.
	Index int       `json:"index"`
	Group GroupName `json:"group"`
	// Barred is the direction of calls barred within the group, if any.
	Barred Direction `json:"barred,omitempty"`
}

// ClosedGroups is a subscriber's closed user groups and access beyond them.
type ClosedGroups struct {
	Memberships    []Membership `json:"memberships,omitempty"`
	Preferential   *int         `json:"preferential,omitempty"`
	OutgoingAccess bool         `json:"outgoing_access,omitempty"`
	IncomingAccess bool         `json:"incoming_access,omitempty"`
}

// groupsFor returns no groups for an outside party, or where the service does
// not cover the basic service.
func groupsFor(s *Subscriber, basic Basic) ClosedGroups {
	if s == nil || !s.Has(CUG, basic) {
		return ClosedGroups{}
	}
	return s.Groups
}

func (g ClosedGroups) find(match func(Membership) bool) *Membership {
	if i := slices.IndexFunc(g.Memberships, match); i >= 0 {
		return &g.Memberships[i]
	}
	return nil
}

func (g ClosedGroups) byIndex(index int) *Membership {
	return g.find(func(m Membership) bool { return m.Index == index })
}

func (g ClosedGroups) byName(name GroupName) *Membership {
	return g.find(func(m Membership) bool { return m.Group == name })
}

// GroupChoice is the prefix *01…#. A plain call has none, and stands for the
// preferential group with whatever outgoing access is subscribed.
type GroupChoice struct {
	// Index is nil for the preferential group.
	Index          *int
	OutgoingAccess bool
}

// choiceOf keeps a diverted call in the group that it came by, where it can.
func (g ClosedGroups) choiceOf(name GroupName) *GroupChoice {
	if m := g.byName(name); m != nil {
		return &GroupChoice{Index: &m.Index, OutgoingAccess: true}
	}
	return nil
}

// ClosedCall is how a call stands toward closed user groups. The zero value
// is an ordinary call.
type ClosedCall struct {
	Group GroupName `json:"group,omitempty"`
	// Confined calls have no outgoing access.
	Confined bool `json:"confined,omitempty"`
	// Barred means that the caller may not call within Group.
	Barred bool `json:"barred,omitempty"`
}

type groupRefusal struct {
	cause  Cause
	notice notice.Notice
	reason string
}

var (
	callerNotMember = &groupRefusal{CauseNotInGroup, notice.CallerNotInGroup, "the caller belongs to no group"}
	noSuchGroup     = &groupRefusal{CauseFacilityRejected, notice.NoSuchGroup, "the caller has no such group"}
	noGroupChosen   = &groupRefusal{CauseFacilityRejected, notice.NotEstablished, "no group was chosen, and there is no outgoing access"}
	barredWithin    = &groupRefusal{CauseFacilityRejected, notice.NotEstablished, "the call is barred within the group"}
	calleeNotMember = &groupRefusal{CauseNotInGroup, notice.CalleeNotInGroup, "the called party is not in the group"}
	calleeIsMember  = &groupRefusal{CauseFacilityRejected, notice.CalleeInGroup, "a member without incoming access takes no ordinary call"}
)

// start is the caller's half of the check.
func (g ClosedGroups) start(choice *GroupChoice) (ClosedCall, *groupRefusal) {
	if len(g.Memberships) == 0 {
		if choice != nil {
			return ClosedCall{}, callerNotMember
		}
		return ClosedCall{}, nil
	}
	index, access := g.Preferential, g.OutgoingAccess
	if choice != nil && choice.Index != nil {
		index = choice.Index
	}
	if index == nil {
		if !access {
			return ClosedCall{}, noGroupChosen
		}
		return ClosedCall{}, nil
	}
	m := g.byIndex(*index)
	if m == nil {
		return ClosedCall{}, noSuchGroup
	}
	access = access && (choice == nil || choice.OutgoingAccess)
	return ClosedCall{Group: m.Group, Confined: !access, Barred: m.Barred == Outgoing}, nil
}

// admit is the callee's half. It returns the callee's membership for a call
// within a group, and neither result for an ordinary call.
func (g ClosedGroups) admit(call ClosedCall) (*Membership, *groupRefusal) {
	m := g.byName(call.Group)
	barred := call.Barred || m != nil && m.Barred == Incoming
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
func (r *router) leaveGroup(by *Subscriber, choice *GroupChoice, callee *Subscriber) *groupRefusal {
	groups := groupsFor(by, r.Attempt.Basic)
	if len(r.Attempt.Diversions) == 0 {
		var refusal *groupRefusal
		r.Attempt.Closed, refusal = groups.start(choice)
		return refusal
	}
	if len(groups.Memberships) == 0 {
		choice = nil
	}
	call, refusal := groups.start(choice)
	if refusal == nil {
		_, refusal = groupsFor(callee, r.Attempt.Basic).admit(call)
	}
	return refusal
}

func (r *router) enterGroup(callee *Subscriber) *groupRefusal {
	m, refusal := groupsFor(callee, r.Attempt.Basic).admit(r.Attempt.Closed)
	if m != nil {
		r.note(RuleGroupCall, callee.Number, string(m.Group))
		r.Group = &m.Index
	}
	return refusal
}

func (r *router) refuseForGroup(at Number, refusal *groupRefusal) Verdict {
	r.note(RuleGroupRefusal, at, refusal.reason)
	return r.refuse(refusal.cause, refusal.notice)
}
