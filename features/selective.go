package features

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// selectiveForwarding is SCF: forwarding for the callers that a screening list picks.
var selectiveForwarding = Service{
	Name: string(telephony.SCF), Title: Text{"Reencaminhar por lista", "Selective forwarding"}, section: forwardingSection,
	Codes:    []Code{selectiveCode("scfu", "80", telephony.Always), selectiveCode("scfnr", "81", telephony.WhenNoReply), selectiveCode("scfb", "82", telephony.WhenBusy)},
	commands: []handler{handle(startSelective), handle(stopSelective), handle(setScreening)},
}

func selectiveCode(name, digits string, when telephony.Condition) Code {
	return Code{
		Name: name, Digits: digits, Title: Text{"Por lista", "By a list"}, offCard: when != telephony.Always,
		Activate: &Procedure{Fields: []string{"L"}, Optional: 1, read: func(f *fields) telephony.Order {
			return telephony.Order{Command: telephony.StartSelective{When: when, List: f.optional(1, telephony.MaxScreeningList)}}
		}},
		Deactivate:  gives(telephony.StopSelective{When: when}),
		Interrogate: gives(askSelective(when)),
	}
}

var (
	sayList   = notice.Record("list", "lista", "list")
	sayListOn = notice.Record("list-on", "ativada", "is on")
)

func forwardingByList(list int) notice.Notice {
	return forwardingOn.With(" *" + strconv.Itoa(list) + "*").Say(sayList).Say(notice.Count(list)...).Say(sayListOn)
}

func (r *router) selective(s *telephony.Subscriber, when telephony.Condition) (to string, selected bool) {
	selection := s.Selective[when]
	if !selection.Active || !s.Has(telephony.SCF, r.Attempt.Basic) {
		return "", false
	}
	list, exists := s.Screening[selection.List]
	return list.To, exists && selects(list, r.Attempt.Caller)
}

// selects never matches a withheld number, or the list would betray it.
func selects(l telephony.ScreeningList, caller telephony.Party) bool {
	number := string(caller.Shown())
	listed := number != "" && slices.ContainsFunc(l.Callers, func(entry string) bool {
		prefix, isPrefix := strings.CutSuffix(entry, "*")
		return entry == number || isPrefix && strings.HasPrefix(number, prefix)
	})
	return listed != l.Except
}

func startSelective(ch *change, c telephony.StartSelective) telephony.Reply {
	number := cmp.Or(c.List, ch.Selective[c.When].List)
	list, exists := ch.Screening[number]
	if !exists {
		return rejected(telephony.ReasonUnknownList)
	} else if reason := ch.refusesTarget(list.To, telephony.Voice); reason != "" {
		return rejected(reason)
	}
	put(&ch.Selective, c.When, telephony.Selection{List: number, Active: true})
	detail := string(c.When) + " by list " + strconv.Itoa(number)
	if c.List == 0 {
		return ch.done(forwardingReactivated, detail, telephony.AllBasics)
	}
	return ch.done(forwardingRegistered, detail, telephony.AllBasics)
}

func stopSelective(ch *change, c telephony.StopSelective) telephony.Reply {
	if selection, chosen := ch.Selective[c.When]; chosen {
		ch.Selective[c.When] = telephony.Selection{List: selection.List}
	}
	return ch.done(forwardingDeactivated, string(c.When)+" off", telephony.AllBasics)
}

func setScreening(ch *change, c telephony.SetScreening) telephony.Reply {
	c.List.To = telephony.Cleaned(c.List.To)
	detail := "list " + strconv.Itoa(c.Number)
	if c.List.To == "" {
		delete(ch.Screening, c.Number)
		return ch.done(listUpdated, detail+" deleted", telephony.AllBasics)
	}
	if c.Number < 1 || c.Number > telephony.MaxScreeningList {
		return rejected(telephony.ReasonOutOfRange)
	} else if reason := ch.refusesTarget(c.List.To, telephony.Voice); reason != "" {
		return rejected(reason)
	}
	put(&ch.Screening, c.Number, c.List)
	return ch.done(listUpdated, detail+" to "+c.List.To, telephony.AllBasics)
}

func askSelective(when telephony.Condition) telephony.Command {
	return keyed{telephony.SCF, func(ch *change) telephony.Reply {
		selection := ch.Selective[when]
		if _, exists := ch.Screening[selection.List]; exists && selection.Active {
			return answered(forwardingByList(selection.List))
		}
		return answered(forwardingOff)
	}}
}
