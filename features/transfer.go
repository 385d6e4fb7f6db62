package features

import (
	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// transfer is explicit call transfer. The switchboard moves the parties; here
// is who may be put in touch with whom, by a conference too.
var transfer = Service{
	Name: string(telephony.Transfer), Title: Text{"Transferir", "Transfer"}, section: inCallSection,
	Codes: []Code{{Digits: "13", Activate: takes()}},
}

// Transfer routes the leg by which a subscriber sends a party elsewhere. It
// takes the subscriber's outgoing checks, and shows the party as its caller.
func (s *services) Transfer(dir telephony.Directory, by *telephony.Subscriber, party telephony.Party, request telephony.Request) telephony.Verdict {
	r := s.router(dir, telephony.Attempt{Caller: party, Basic: request.Basic, Target: request.Target, TransferredBy: new(s.site.Party(by))})
	target := s.site.Plan.Read(request.Target)
	if target.Emergency() {
		return *r.emergency(target)
	}
	if !by.Has(telephony.Transfer, request.Basic) {
		r.note(ruleNotGranted, by.Number, string(telephony.Transfer))
		return *r.refuse(telephony.CauseFacilityRejected, notice.Rejected)
	}
	return *r.outgoing(by, target, request)
}

// MayJoin checks a transfer or a conference by which a subscriber puts a party
// in touch with others.
func (*services) MayJoin(dir telephony.Directory, by *telephony.Subscriber, basic telephony.Basic, party telephony.Party, others ...telephony.Party) error {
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
			return telephony.ErrKeptApart
		case party.Outside && other.Outside && !by.JoinsOutside:
			return telephony.ErrBothOutside
		}
	}
	return nil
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
	r.noteText(ruleNotGranted, by.Number, Text{"de juntar partes externas", "of joining outside parties"})
	return true
}
