package features

import (
	"slices"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/mmi"
	"telefonista/internal/telephony/numbering"
)

// blockList comes with the grant of incoming barring.
var blockList = Service{
	Name: string(telephony.ICB), Title: Text{"Bloquear o último chamador", "Block the last caller"}, section: privacySection,
	Codes: []Code{{
		Name: string(mmi.BlockCaller), Digits: "32",
		// Without a number, the switchboard fills in the last caller.
		Activate: &Procedure{rare: 1, read: func(f *fields) telephony.Order {
			return telephony.Order{Command: telephony.Block{Caller: telephony.Party{Number: Number(f.next())}}}
		}},
		Deactivate: &Procedure{Fields: []string{"N"}, Optional: 1, read: func(f *fields) telephony.Order { return telephony.Order{Command: telephony.Unblock{Number: f.next()}} }},
	}},
	Checks:   []Check{{At: atBlockList, apply: (*router).refuseBlocked}},
	commands: []handler{handle(block), handle(unblock), handle(unblockWithheld)},
}

var ruleBlocked = rule("block-list", Text{"Números bloqueados", "Block list"},
	Text{"{who} bloqueou este chamador.", "{who} has blocked this caller."})

var (
	callerBlocked   = notice.Accepted.Saying(notice.Record("caller-blocked", "número bloqueado", "number blocked"))
	callerUnblocked = notice.Deactivated.Saying(notice.Record("caller-unblocked", "número desbloqueado", "number unblocked"))
)

func (r *router) refuseBlocked(h hop) *telephony.Verdict {
	caller, callee := r.Attempt.Caller, h.callee
	if !slices.ContainsFunc(callee.BlockList, func(b telephony.Blocked) bool { return b.Number == caller.Number }) || !callee.Has(telephony.ICB, r.Attempt.Basic) {
		return nil
	}
	r.note(ruleBlocked, callee.Number, "")
	r.record(telephony.BarredCall, callee, telephony.ICB, "from "+string(caller.Shown())+" by the block list")
	return r.refuse(telephony.CauseRejected, barredIncoming)
}

func block(ch *change, c telephony.Block) telephony.Reply {
	digits, isNumber := numbering.Clean(string(c.Caller.Number))
	entry := telephony.Blocked{Number: ch.site.Plan.Canonical(digits), Withheld: c.Caller.Hidden()}
	if slices.Contains(ch.BlockList, entry) {
		return answered(callerBlocked)
	}
	if !isNumber || ch.site.Plan.Read(digits).Emergency() || len(ch.BlockList) >= ch.site.Limits.Blocked {
		return refused(notice.Rejected)
	}
	ch.BlockList = append(ch.BlockList, entry)
	return ch.done(callerBlocked, "blocked "+string(entry.Shown()), telephony.AllBasics)
}

// unblock cannot name a withheld number, or guessing would reveal it.
func unblock(ch *change, c telephony.Unblock) telephony.Reply {
	i := len(ch.BlockList) - 1
	if c.Number != "" {
		i = slices.Index(ch.BlockList, telephony.Blocked{Number: ch.site.Plan.Canonical(c.Number)})
	}
	if i < 0 {
		return refused(notice.Rejected)
	}
	detail := "unblocked " + string(ch.BlockList[i].Shown())
	ch.BlockList = slices.Delete(ch.BlockList, i, i+1)
	return ch.done(callerUnblocked, detail, telephony.AllBasics)
}

func unblockWithheld(ch *change, _ telephony.UnblockWithheld) telephony.Reply {
	ch.BlockList = slices.DeleteFunc(ch.BlockList, func(b telephony.Blocked) bool { return b.Withheld })
	return ch.done(callerUnblocked, "unblocked withheld numbers", telephony.AllBasics)
}
