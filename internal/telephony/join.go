package telephony

import (
	"errors"
	"slices"

	"telefonista/internal/speech/notice"
)

// Why two parties may not be joined.
var (
	ErrKeptApart   = errors.New("closed user groups keep the parties apart")
	ErrBothOutside = errors.New("joining two outside parties is not granted")
)

// MayJoin checks a transfer or a conference by which a subscriber puts a party
// in touch with others.
func MayJoin(dir Directory, by *Subscriber, basic Basic, party Party, others ...Party) error {
	groups, err := groupsOf(dir, party, basic)
	if err != nil {
		return err
	}
	for _, other := range others {
		otherGroups, err := groupsOf(dir, other, basic)
		switch {
		case err != nil:
			return err
		case keptApart(groups, otherGroups):
			return ErrKeptApart
		case party.Outside && other.Outside && !by.JoinsOutside:
			return ErrBothOutside
		}
	}
	return nil
}

func groupsOf(dir Directory, party Party, basic Basic) (ClosedGroups, error) {
	if !party.Subscriber {
		return ClosedGroups{}, nil
	}
	s, err := dir.Subscriber(party.Number)
	return groupsFor(s, basic), err
}

// keptApart is true if neither could call the other, by any group.
func keptApart(a, b ClosedGroups) bool { return !a.mayCall(b) && !b.mayCall(a) }

func (g ClosedGroups) mayCall(callee ClosedGroups) bool {
	admitted := func(choice *GroupChoice) bool {
		call, refusal := g.start(choice)
		if refusal == nil {
			_, refusal = callee.admit(call)
		}
		return refusal == nil
	}
	return admitted(nil) || slices.ContainsFunc(g.Memberships, func(m Membership) bool { return admitted(g.choiceOf(m.Group)) })
}

// Transfer routes the leg by which a subscriber sends a party elsewhere. It
// takes the subscriber's outgoing checks, and shows the party as its caller.
func (s *Site) Transfer(dir Directory, by *Subscriber, party Party, request Request) Verdict {
	r := s.router(dir, Attempt{Caller: party, Basic: request.Basic, Target: request.Target, TransferredBy: new(s.Party(by))})
	target := s.Plan.Read(request.Target)
	if target.Emergency() {
		return r.emergency(target)
	}
	if !by.Has(Transfer, request.Basic) {
		r.note(RuleNotGranted, by.Number, string(Transfer))
		return r.refuse(CauseFacilityRejected, notice.Rejected)
	}
	return r.outgoing(by, target, request)
}

// keepsTransferredApart checks a transferred caller against whomever the call
// reaches, as the call's own group is still that of the transferor.
func (r *router) keepsTransferredApart(callee *Subscriber) bool {
	if r.Attempt.TransferredBy == nil {
		return false
	}
	groups, err := groupsOf(r.dir, r.Attempt.Caller, r.Attempt.Basic)
	return err != nil || keptApart(groups, groupsFor(callee, r.Attempt.Basic))
}

// joinsOutsiders tells whether a leg to the outside would complete a transfer
// between two outside parties, which its transferor has no right to.
func (r *router) joinsOutsiders() bool {
	by := r.Attempt.TransferredBy
	if by == nil || !r.Attempt.Caller.Outside {
		return false
	}
	if s, _ := r.dir.Subscriber(by.Number); s != nil && s.JoinsOutside { // without the profile there is no right
		return false
	}
	r.note(RuleNotGranted, by.Number, "of joining outside parties")
	return true
}
