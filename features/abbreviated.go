package features

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

// abbreviatedDialling is a subscriber's list of short numbers.
var abbreviatedDialling = Service{
	Name: string(telephony.Abbreviated), Title: Text{"Marcar número abreviado", "Dial a short number"}, section: remindersSection,
	Codes: []Code{{
		Digits: "19", Title: Text{"Guardar número abreviado", "Store a short number"},
		Activate: pairProcedure(1, func(short int, number string) telephony.Command {
			return telephony.StoreAbbreviation{Short: short, Number: number}
		}),
		Deactivate: pairProcedure(0, func(short int, number string) telephony.Command {
			return telephony.DeleteAbbreviation{Short: short, Number: number}
		}),
		Interrogate: pairProcedure(0, askAbbreviation),
		dial: func(f *fields, request *telephony.Request) {
			request.Abbreviated = cmp.Or(f.required(), -1) // zero is reserved, so never listed
		},
	}},
	commands: []handler{handle(storeAbbreviation), handle(deleteAbbreviation)},
}

// pairProcedure reads a short number and a full one. *19*y#, which lacks the second, is a call.
func pairProcedure(optional int, command func(short int, number string) telephony.Command) *Procedure {
	return &Procedure{Fields: []string{"1", "N"}, Optional: optional, read: func(f *fields) telephony.Order {
		short, number := f.required(), f.next()
		f.expect(number != "")
		return telephony.Order{Command: command(short, number)}
	}}
}

// maxAbbreviation is the highest short number. Zero is reserved for searches.
const maxAbbreviation = 99

var ruleAbbreviated = rule("abbreviated", Text{"Número abreviado", "Short number"},
	Text{"{who} tem {what} nesse número abreviado.", "{who} has {what} under that abbreviated number."})

var (
	listUpdated     = notice.Plain("list-updated", "LISTA ATUALIZADA", "LIST UPDATED")
	listNotUpdated  = notice.Plain("list-not-updated", "LISTA NÃO ATUALIZADA", "LIST NOT UPDATED")
	listFull        = notice.Plain("list-full", "LISTA CHEIA", "LIST FULL")
	listEmpty       = notice.Plain("list-empty", "LISTA VAZIA", "LIST EMPTY")
	numberNotListed = notice.Plain("number-not-listed", "NÚMERO NÃO EXISTENTE", "NUMBER NOT LISTED")
	pairListed      = notice.Plain("pair-listed", "RELAÇÃO EXISTENTE", "ENTRY MATCHES")
	searchNotDone   = notice.Plain("search-not-done", "PESQUISA NÃO EFETUADA", "SEARCH FAILED")
)

var numberListed = notice.Plain("number-listed", "NÚMERO EXISTENTE", "NUMBER LISTED")

// listedAs answers a search with the abbreviation that it found.
func listedAs(short int) notice.Notice {
	return numberListed.With(fmt.Sprintf(", %02d", short)).Say(notice.Count(short)...)
}

func (r *router) expand(caller *telephony.Subscriber, short int) bool {
	number, listed := caller.Abbreviations[short]
	if !listed || !caller.Has(telephony.Abbreviated, r.Attempt.Basic) {
		r.note(ruleNotGranted, caller.Number, string(telephony.Abbreviated))
		return false
	}
	r.note(ruleAbbreviated, caller.Number, number)
	r.record(telephony.AbbreviatedCall, caller, telephony.Abbreviated, strconv.Itoa(short)+" to "+number)
	r.Attempt.Target = number
	return true
}

func isPair(short int, number string) bool {
	_, isNumber := numbering.Clean(number)
	return isNumber && short >= 0 && short <= maxAbbreviation
}

// shortsFor lists the short numbers that stand for a number, in any spelling.
func (ch *change) shortsFor(number string) []int {
	plan := ch.site.Plan
	return slices.DeleteFunc(slices.Sorted(maps.Keys(ch.Abbreviations)), func(short int) bool {
		return plan.Canonical(ch.Abbreviations[short]) != plan.Canonical(number)
	})
}

func storeAbbreviation(ch *change, c telephony.StoreAbbreviation) telephony.Reply {
	c.Number = telephony.Cleaned(c.Number)
	if !isPair(0, c.Number) {
		return refused(listNotUpdated, telephony.ReasonNotANumber)
	} else if c.Short < 1 || c.Short > maxAbbreviation {
		return refused(listNotUpdated, telephony.ReasonOutOfRange)
	}
	if _, replaces := ch.Abbreviations[c.Short]; !replaces && len(ch.Abbreviations) >= ch.site.Limits.Abbreviations {
		return refused(listFull, telephony.ReasonListFull)
	}
	put(&ch.Abbreviations, c.Short, c.Number)
	return ch.done(listUpdated, strconv.Itoa(c.Short)+" is "+c.Number, telephony.AllBasics)
}

func deleteAbbreviation(ch *change, c telephony.DeleteAbbreviation) telephony.Reply {
	if len(ch.Abbreviations) == 0 {
		return refused(listEmpty, telephony.ReasonNotListed)
	}
	if !slices.Contains(ch.shortsFor(cmp.Or(c.Number, ch.Abbreviations[c.Short])), c.Short) {
		return refused(listNotUpdated, telephony.ReasonNotListed)
	}
	delete(ch.Abbreviations, c.Short)
	return ch.done(listUpdated, strconv.Itoa(c.Short)+" deleted", telephony.AllBasics)
}

// askAbbreviation checks a pair, or with the short number zero looks for the full one.
func askAbbreviation(short int, number string) telephony.Command {
	return keyed{telephony.Abbreviated, func(ch *change) telephony.Reply {
		shorts := ch.shortsFor(number)
		_, shortListed := ch.Abbreviations[short]
		switch {
		case !isPair(short, number):
			return refused(searchNotDone, telephony.ReasonNotANumber)
		case len(shorts) == 0 && !shortListed:
			return answered(numberNotListed)
		case short == 0:
			return answered(listedAs(shorts[0]))
		case slices.Contains(shorts, short):
			return answered(pairListed)
		default:
			return answered(searchNotDone)
		}
	}}
}
