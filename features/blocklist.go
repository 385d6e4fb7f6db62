package features

import (
	"slices"
	"strings"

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
		Activate: &Procedure{rare: 2, read: func(f *fields) telephony.Order {
			if typed := strings.Join(f.code.Fields, "*"); typed != "" {
				return telephony.Order{Command: telephony.BlockNumber{Number: typed}}
			}
			return telephony.Order{Command: telephony.Block{}} // the last caller; in a call the switchboard fills in the present one
		}},
		Deactivate: &Procedure{Fields: []string{"N"}, Optional: 1, rare: 1, read: func(f *fields) telephony.Order {
			return telephony.Order{Command: telephony.Unblock{Number: strings.Join(f.code.Fields, "*")}}
		}},
	}},
	Checks:   []Check{{At: atBlockList, apply: (*router).refuseBlocked}},
	commands: []handler{handle(block), handle(blockNumber), handle(unblock), handle(unblockWithheld)},
}

var ruleBlocked = rule("block-list", Text{"Números bloqueados", "Block list"},
	Text{"{who} bloqueou este chamador.", "{who} has blocked this caller."})

var (
	callerBlocked   = notice.Accepted.Saying(notice.Record("caller-blocked", "número bloqueado", "number blocked"))
	callerUnblocked = notice.Deactivated.Saying(notice.Record("caller-unblocked", "número desbloqueado", "number unblocked"))
)

// blocks matches a prefix only to a number that is shown, or ever longer
// prefixes would spell a withheld one out.
func (r *router) blocks(entry telephony.Blocked) bool {
	caller := r.Attempt.Caller
	prefix, isPrefix := strings.CutSuffix(string(entry.Number), "*")
	if !isPrefix {
		return entry.Number == caller.Number
	}
	shown := r.Plan.Read(string(caller.Shown()))
	return !caller.Subscriber && shown.Outside() && shown.HasPrefix(prefix)
}

func (r *router) refuseBlocked(h hop) *telephony.Verdict {
	caller, callee := r.Attempt.Caller, h.callee
	if !slices.ContainsFunc(callee.BlockList, r.blocks) || !callee.Has(telephony.ICB, r.Attempt.Basic) {
		return nil
	}
	r.note(ruleBlocked, callee.Number, "")
	r.record(telephony.BarredCall, callee, telephony.ICB, "from "+string(caller.Shown())+" by the block list")
	return r.refuse(telephony.CauseRejected, barredIncoming)
}

// block takes a caller's number as it came, valid or not.
func block(ch *change, c telephony.Block) telephony.Reply {
	if c.Caller == (telephony.Party{}) {
		if last, _ := ch.dir.LastCall(ch.Number); last != nil { // else it is refused
			c.Caller = last.Attempt.Caller
		}
	}
	digits, isNumber := numbering.Clean(string(c.Caller.Number))
	if !isNumber {
		return rejected(telephony.ReasonNotANumber)
	} else if ch.site.Plan.Read(digits).Emergency() {
		return rejected(telephony.ReasonEmergencyNumber)
	}
	return ch.addBlocked(telephony.Blocked{Number: ch.site.Plan.Canonical(digits), Withheld: c.Caller.Hidden()})
}

// blockNumber takes what is no whole number as a prefix. Digits as short as an
// extension are one only before a *, as extension 210 must not block a town.
func blockNumber(ch *change, c telephony.BlockNumber) telephony.Reply {
	typed, isPrefix := strings.CutSuffix(c.Number, "*")
	digits, isNumber := numbering.Clean(typed)
	prefix := ch.site.Plan.CanonicalPrefix(digits)
	switch reading := ch.site.Plan.Read(digits); {
	case !isNumber:
		return rejected(telephony.ReasonNotANumber)
	case reading.Number == ch.Number && !isPrefix:
		return rejected(telephony.ReasonOwnNumber)
	case !isPrefix && !reading.Classes.Has(numbering.Unknown) && (reading.Outside() || prefix == digits):
		return block(ch, telephony.Block{Caller: telephony.Party{Number: Number(digits)}})
	case !ch.site.Plan.Begins(prefix) || prefix == "+":
		return rejected(telephony.ReasonBlocksNothing)
	default:
		return ch.addBlocked(telephony.Blocked{Number: Number(prefix + "*")})
	}
}

func (ch *change) addBlocked(entry telephony.Blocked) telephony.Reply {
	if slices.Contains(ch.BlockList, entry) {
		return answered(callerBlocked)
	} else if len(ch.BlockList) >= ch.site.Limits.Blocked {
		return rejected(telephony.ReasonListFull)
	}
	ch.BlockList = append(ch.BlockList, entry)
	return ch.done(callerBlocked, "blocked "+string(entry.Shown()), telephony.AllBasics)
}

// unblock cannot name a withheld number, or guessing would reveal it.
func unblock(ch *change, c telephony.Unblock) telephony.Reply {
	i := len(ch.BlockList) - 1
	if c.Number != "" {
		typed := strings.TrimSuffix(c.Number, "*")
		whole, prefix := telephony.Blocked{Number: ch.site.Plan.Canonical(typed)}, telephony.Blocked{Number: Number(ch.site.Plan.CanonicalPrefix(typed) + "*")}
		i = slices.IndexFunc(ch.BlockList, func(b telephony.Blocked) bool { return b == prefix || b == whole && typed == c.Number })
	}
	if i < 0 {
		return rejected(telephony.ReasonNotListed)
	}
	detail := "unblocked " + string(ch.BlockList[i].Shown())
	ch.BlockList = slices.Delete(ch.BlockList, i, i+1)
	return ch.done(callerUnblocked, detail, telephony.AllBasics)
}

func unblockWithheld(ch *change, _ telephony.UnblockWithheld) telephony.Reply {
	ch.BlockList = slices.DeleteFunc(ch.BlockList, func(b telephony.Blocked) bool { return b.Withheld })
	return ch.done(callerUnblocked, "unblocked withheld numbers", telephony.AllBasics)
}
