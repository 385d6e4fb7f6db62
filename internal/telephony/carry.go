package telephony

import (
	"fmt"
	"slices"

	"telefonista/internal/telephony/numbering"
)

// Carrying says which calls the server carries, and which it leaves to the PBX.
type Carrying string

// The choices.
const (
	CarryAlways     Carrying = "always"
	CarryWhenNeeded Carrying = "when_needed"
)

func (c Carrying) check() error {
	if c != CarryAlways && c != CarryWhenNeeded {
		return fmt.Errorf("carry: %q is not %s or %s", c, CarryWhenNeeded, CarryAlways)
	}
	return nil
}

// CarryReason is why the server must carry a call itself. It is empty for a
// call that can go back to the PBX's own dialplan.
type CarryReason string

// The reasons, as explain words them.
const (
	carriesAll        CarryReason = "the site has carry: always"
	carryColumn       CarryReason = "a subscriber in it has carry set"
	carriesRecall     CarryReason = "it is a recall"
	carriesOtherSite  CarryReason = "it goes to another site"
	carriesWaiting    CarryReason = "it waits"
	carriesForwarding CarryReason = "the callee forwards on busy or no reply"
	carriesPhones     CarryReason = "the PBX may not know the callee's phones as one"
	carriesWithheld   CarryReason = "a subscriber withholds their number from another"
	carriesConcealed  CarryReason = "the caller must not learn of the diversion"
	carriesOnBehalf   CarryReason = "it leaves the site on a subscriber's behalf"
)

// LeavesCalls tells whether the PBX keeps the calls that need no service.
func (s *Site) LeavesCalls() bool { return s.Carry == CarryWhenNeeded }

// carryAny is what makes the server carry a call wherever it goes.
func (r *router) carryAny() CarryReason {
	switch a := r.Attempt; {
	case !r.LeavesCalls():
		return carriesAll
	case a.Carried:
		return carryColumn
	case a.Completion.Recalled || a.Completion.Summons:
		return carriesRecall
	case a.TellCaller() == TellNothing:
		return carriesConcealed
	default:
		return ""
	}
}

// carryOutward is for a call that the PBX's dialplan is to dial. One that a
// subscriber sent outside must meet the site's rules as theirs, not its caller's.
func (r *router) carryOutward() CarryReason {
	if reason := r.carryAny(); reason != "" || !r.Outside || r.Attempt.Payer() == nil {
		return reason
	}
	return carriesOnBehalf
}

// carryTo is for a call that is to ring a subscriber.
func (r *router) carryTo(callee *Subscriber) CarryReason {
	switch reason := r.carryAny(); {
	case reason != "":
		return reason
	case callee.Carry == Yes:
		return carryColumn
	case r.forwards(callee, WhenBusy) || r.forwards(callee, WhenNoReply):
		return carriesForwarding
	case callee.Carry != No && r.hasOwnPhones(callee):
		return carriesPhones
	case r.Attempt.Caller.Subscriber && r.Attempt.Caller.Withheld:
		return carriesWithheld // a PBX tells the number to phones that it trusts
	default:
		return ""
	}
}

// hasOwnPhones tells whether only we know what rings for a number: several
// phones, or one that is another number's too.
func (r *router) hasOwnPhones(callee *Subscriber) bool {
	if len(callee.Phones) != 1 {
		return true
	}
	phone := string(callee.Phones[0])
	if Number(phone) == callee.Number {
		return false
	}
	if _, isNumber := numbering.Clean(phone); !isNumber || len(callee.MSN) > 0 {
		return len(callee.MSN) > 0
	}
	owner, err := r.dir.Subscriber(Number(phone))
	return err != nil || owner != nil && slices.Contains(owner.Phones, callee.Phones[0])
}

// Payer is the subscriber who last sent the call on, or nil if its caller dialled it.
func (a Attempt) Payer() *Party {
	for _, d := range slices.Backward(a.Diversions) {
		if d.By.Subscriber {
			return &d.By
		}
	}
	return a.TransferredBy
}

// Restricted tells whether a subscriber's outgoing checks can refuse a call.
func (s *Subscriber) Restricted() bool {
	return len(s.activePrograms(Outgoing))+len(s.Groups.Memberships) > 0
}
