package features

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
)

// at is a directory with another time.
type at struct {
	telephony.Directory
	time time.Time
}

func (a at) Now() time.Time { return a.time }

var outcomeWords = []Text{
	telephony.FoundBusy:        {"estiver ocupado", "is busy"},
	telephony.FoundUnreachable: {"estiver inacessível", "cannot be reached"},
	telephony.Unanswered:       {"não atender", "does not answer"},
}

// Explain routes a call without making it.
func (s *services) Explain(dir telephony.Directory, q telephony.Question) (telephony.Explanation, error) {
	if !q.At.IsZero() {
		dir = at{dir, q.At}
	}
	verdict, err := s.answer(dir, q)
	s.explainAlso(dir, &verdict)
	e := telephony.Explanation{Verdict: verdict}
	if s.site.LeavesCalls() && verdict.GoesBack() {
		e.Carrier = notice.Phrasef("A chamada segue o plano de marcação da central.", "The PBX's own dialplan carries the call.")
	} else if s.site.LeavesCalls() && verdict.Connects() {
		e.Carrier = notice.Phrasef("A chamada fica com a Telefonista, porque %s.", "Telefonista carries the call, because %s.",
			notice.Phrase{Portuguese: carryInPortuguese[verdict.Carry], English: string(verdict.Carry)})
	}
	if err != nil || verdict.Action != telephony.Ring || verdict.GoesBack() {
		return e, err
	}
	for outcome, words := range outcomeWords {
		next := s.Proceed(dir, verdict.Attempt, verdict.Callee, telephony.Outcome(outcome))
		e.Otherwise = append(e.Otherwise, telephony.Alternative{If: notice.Phrasef("o %s %s", "%s %s", verdict.Callee.Number, notice.Phrase(words)), Verdict: next})
	}
	return e, nil
}

func (s *services) answer(dir telephony.Directory, q telephony.Question) (telephony.Verdict, error) {
	in, err := s.site.Codes.Parse(q.To)
	if err != nil {
		return telephony.Verdict{}, err
	}
	if in.Code != nil && !in.Code.Dials() {
		return telephony.Verdict{}, fmt.Errorf("that is no call, but a code for %s", in.Code.Function)
	}
	caller, err := dir.Subscriber(s.site.Plan.Canonical(q.From))
	switch {
	case err != nil:
		return telephony.Verdict{}, err
	case caller == nil && !in.IsPlain():
		return telephony.Verdict{}, errors.New(q.From + " is no subscriber, and can use no code")
	case caller == nil:
		party := s.site.OutsideParty(telephony.CallerID{Number: q.From, Withheld: q.Withheld}, "")
		return s.Arrive(dir, s.site.OutsideAttempt(party, "", telephony.Cleaned(in.Rest), q.Basic, nil)), nil
	case in.IsForeign():
		return telephony.Verdict{Action: telephony.Dial, Attempt: telephony.Attempt{Target: in.Rest}, Trace: []telephony.Step{{Rule: rulePBX, Who: Number(in.Rest)}}}, nil
	}
	request, err := s.Request(in)
	request.Basic, request.Private = q.Basic, q.Withheld
	// The PIN is taken to be right: checking it here would let anyone guess it.
	_, request.PastUserBarring = in.Prefix(mmi.OverrideBarring)
	return s.Place(dir, caller, request), err
}

// Label is what the called phone must show besides the caller's name.
func (s *services) Label(v *telephony.Verdict) string {
	var texts []string
	if v.Group != nil {
		texts = append(texts, groupCall(s.site.Codes.Digits(mmi.Function(telephony.CUG)), *v.Group).Text(s.site.Language(v.Callee)))
	}
	if len(v.Attempt.Diversions) > 0 {
		texts = append(texts, alreadyDiverted.Text(s.site.Language(v.Callee)))
	}
	return strings.Join(texts, " ")
}
