package telephony

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony/numbering"
)

const maxScreeningList = 99

// ScreeningList picks the callers that selective forwarding acts on.
type ScreeningList struct {
	// Callers are canonical numbers, or prefixes that end in *.
	Callers []string `json:"callers"`
	// Except turns "only these" into "all but these".
	Except bool   `json:"except,omitempty"`
	To     string `json:"to"`
}

// selects never matches a withheld number, or the list would betray it.
func (l ScreeningList) selects(caller Party) bool {
	number := string(caller.Shown())
	listed := number != "" && slices.ContainsFunc(l.Callers, func(entry string) bool {
		prefix, isPrefix := strings.CutSuffix(entry, "*")
		return entry == number || isPrefix && strings.HasPrefix(number, prefix)
	})
	return listed != l.Except
}

// Selection is the screening list in use for one condition.
type Selection struct {
	List   int  `json:"list"`
	Active bool `json:"active,omitempty"`
}

func (r *router) selective(s *Subscriber, when Condition) (to string, selected bool) {
	selection := s.Selective[when]
	if !selection.Active || !s.Has(SCF, r.Attempt.Basic) {
		return "", false
	}
	list, exists := s.Screening[selection.List]
	return list.To, exists && list.selects(r.Attempt.Caller)
}

// StartSelective activates selective forwarding by a list, or with no List by
// the one used last.
type StartSelective struct {
	When Condition
	List int
}

func (StartSelective) service() Service { return SCF }

func (c StartSelective) apply(ch *change) Reply {
	number := cmp.Or(c.List, ch.Selective[c.When].List)
	list, exists := ch.Screening[number]
	if !exists || !ch.mayForwardTo(list.To, Voice) {
		return refused(notice.Rejected)
	}
	put(&ch.Selective, c.When, Selection{List: number, Active: true})
	detail := string(c.When) + " by list " + strconv.Itoa(number)
	if c.List == 0 {
		return ch.done(notice.ForwardingReactivated, detail, AllBasics)
	}
	return ch.done(notice.ForwardingRegistered, detail, AllBasics)
}

// StopSelective deactivates selective forwarding.
type StopSelective struct{ When Condition }

func (StopSelective) service() Service { return SCF }

func (c StopSelective) apply(ch *change) Reply {
	if selection, chosen := ch.Selective[c.When]; chosen {
		ch.Selective[c.When] = Selection{List: selection.List}
	}
	return ch.done(notice.ForwardingDeactivated, string(c.When)+" off", AllBasics)
}

// AskSelective interrogates selective forwarding.
type AskSelective struct{ When Condition }

func (AskSelective) service() Service { return SCF }

func (c AskSelective) apply(ch *change) Reply {
	selection := ch.Selective[c.When]
	if _, exists := ch.Screening[selection.List]; exists && selection.Active {
		return answered(notice.SelectiveForwardingOn(selection.List))
	}
	return answered(notice.ForwardingOff)
}

// ScreeningEntry returns a caller, or a prefix that ends in *, in canonical form.
func ScreeningEntry(plan *numbering.Plan, text string) (string, error) {
	prefix, isPrefix := strings.CutSuffix(text, "*")
	digits, ok := numbering.Clean(prefix)
	switch {
	case !ok:
		return "", fmt.Errorf("%q is not a number, or the start of one followed by *", text)
	case isPrefix:
		return plan.CanonicalPrefix(digits) + "*", nil
	default:
		return string(plan.Canonical(digits)), nil
	}
}

// SetScreening replaces a screening list, or with no target deletes it.
type SetScreening struct {
	Number int
	List   ScreeningList
}

func (SetScreening) service() Service { return SCF }

func (c SetScreening) apply(ch *change) Reply {
	c.List.To = cleaned(c.List.To)
	detail := "list " + strconv.Itoa(c.Number)
	if c.List.To == "" {
		delete(ch.Screening, c.Number)
		return ch.done(notice.ListUpdated, detail+" deleted", AllBasics)
	}
	if c.Number < 1 || c.Number > maxScreeningList || !ch.mayForwardTo(c.List.To, Voice) {
		return refused(notice.Rejected)
	}
	put(&ch.Screening, c.Number, c.List)
	return ch.done(notice.ListUpdated, detail+" to "+c.List.To, AllBasics)
}
