package telephony

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony/numbering"
)

// maxAbbreviation is the highest short number. Zero is reserved for searches.
const maxAbbreviation = 99

func (r *router) expand(caller *Subscriber, short int) bool {
	number, listed := caller.Abbreviations[short]
	if !listed || !caller.Has(Abbreviated, r.Attempt.Basic) {
		r.note(RuleNotGranted, caller.Number, string(Abbreviated))
		return false
	}
	r.note(RuleAbbreviated, caller.Number, number)
	r.record(AbbreviatedCall, caller, Abbreviated, strconv.Itoa(short)+" to "+number)
	r.Attempt.Target = number
	return true
}

// Abbreviation pairs a short number with a full one.
type Abbreviation struct {
	Short  int
	Number string
}

func (Abbreviation) service() Service { return Abbreviated }

func (a Abbreviation) valid() bool {
	_, isNumber := numbering.Clean(a.Number)
	return isNumber && a.Short >= 0 && a.Short <= maxAbbreviation
}

// shortsFor lists the short numbers that stand for a number, in any spelling.
func (ch *change) shortsFor(number string) []int {
	plan := ch.site.Plan
	return slices.DeleteFunc(slices.Sorted(maps.Keys(ch.Abbreviations)), func(short int) bool {
		return plan.Canonical(ch.Abbreviations[short]) != plan.Canonical(number)
	})
}

// StoreAbbreviation adds an entry to the list, or replaces one.
type StoreAbbreviation struct{ Abbreviation }

func (c StoreAbbreviation) apply(ch *change) Reply {
	c.Number = cleaned(c.Number)
	if !c.valid() || c.Short == 0 {
		return refused(notice.ListNotUpdated)
	}
	if _, replaces := ch.Abbreviations[c.Short]; !replaces && len(ch.Abbreviations) >= ch.site.Limits.Abbreviations {
		return refused(notice.ListFull)
	}
	put(&ch.Abbreviations, c.Short, c.Number)
	return ch.done(notice.ListUpdated, strconv.Itoa(c.Short)+" is "+c.Number, AllBasics)
}

// DeleteAbbreviation removes an entry, if its number is left out or matches.
type DeleteAbbreviation struct{ Abbreviation }

func (c DeleteAbbreviation) apply(ch *change) Reply {
	if len(ch.Abbreviations) == 0 {
		return refused(notice.ListEmpty)
	}
	if !slices.Contains(ch.shortsFor(cmp.Or(c.Number, ch.Abbreviations[c.Short])), c.Short) {
		return refused(notice.ListNotUpdated)
	}
	delete(ch.Abbreviations, c.Short)
	return ch.done(notice.ListUpdated, strconv.Itoa(c.Short)+" deleted", AllBasics)
}

// AskAbbreviation checks a pair, or with Short zero looks for the number.
type AskAbbreviation struct{ Abbreviation }

func (c AskAbbreviation) apply(ch *change) Reply {
	shorts := ch.shortsFor(c.Number)
	_, shortListed := ch.Abbreviations[c.Short]
	switch {
	case !c.valid():
		return refused(notice.SearchNotDone)
	case len(shorts) == 0 && !shortListed:
		return answered(notice.NumberNotListed)
	case c.Short == 0:
		return answered(notice.NumberListed(shorts[0]))
	case slices.Contains(shorts, c.Short):
		return answered(notice.PairListed)
	default:
		return answered(notice.SearchNotDone)
	}
}
