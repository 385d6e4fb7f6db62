package telephony

import (
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony/numbering"
)

// Blocked is a caller on a subscriber's block list.
type Blocked struct {
	Number Number `json:"number"`
	// Withheld numbers are blocked all the same, and never shown.
	Withheld bool `json:"withheld,omitempty"`
}

// Shown returns the number, or nothing if it must not be shown.
func (b Blocked) Shown() Number { return Party{Number: b.Number, Withheld: b.Withheld}.Shown() }

func (r *router) blocks(callee *Subscriber) bool {
	caller := r.Attempt.Caller
	if !slices.ContainsFunc(callee.BlockList, func(b Blocked) bool { return b.Number == caller.Number }) || !callee.Has(ICB, r.Attempt.Basic) {
		return false
	}
	r.note(RuleBlocked, callee.Number, "")
	r.record(BarredCall, callee, ICB, "from "+string(caller.Shown())+" by the block list")
	return true
}

// Block adds a caller to the block list.
type Block struct{ Caller Party }

func (Block) service() Service { return ICB }

func (c Block) apply(ch *change) Reply {
	digits, isNumber := numbering.Clean(string(c.Caller.Number))
	entry := Blocked{ch.site.Plan.Canonical(digits), c.Caller.Hidden()}
	if slices.Contains(ch.BlockList, entry) {
		return answered(notice.CallerBlocked)
	}
	if !isNumber || ch.site.Plan.Read(digits).Emergency() || len(ch.BlockList) >= ch.site.Limits.Blocked {
		return refused(notice.Rejected)
	}
	ch.BlockList = append(ch.BlockList, entry)
	return ch.done(notice.CallerBlocked, "blocked "+string(entry.Shown()), AllBasics)
}

// Unblock takes a number off the block list, or with none the newest entry. A
// withheld number cannot be named, or guessing would reveal it.
type Unblock struct{ Number string }

func (Unblock) service() Service { return ICB }

func (c Unblock) apply(ch *change) Reply {
	i := len(ch.BlockList) - 1
	if c.Number != "" {
		i = slices.Index(ch.BlockList, Blocked{Number: ch.site.Plan.Canonical(c.Number)})
	}
	if i < 0 {
		return refused(notice.Rejected)
	}
	detail := "unblocked " + string(ch.BlockList[i].Shown())
	ch.BlockList = slices.Delete(ch.BlockList, i, i+1)
	return ch.done(notice.CallerUnblocked, detail, AllBasics)
}

// UnblockWithheld takes all withheld numbers off the block list.
type UnblockWithheld struct{}

func (UnblockWithheld) service() Service { return ICB }

func (UnblockWithheld) apply(ch *change) Reply {
	ch.BlockList = slices.DeleteFunc(ch.BlockList, func(b Blocked) bool { return b.Withheld })
	return ch.done(notice.CallerUnblocked, "unblocked withheld numbers", AllBasics)
}
