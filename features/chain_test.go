package features

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"telefonista/internal/telephony"
)

// shuffleRights adds to shuffle what lets one subscriber act for another.
func (w *world) shuffleRights(t *rapid.T) {
	w.shuffle(t)
	for _, number := range numbers {
		s := w.subscribers[number]
		s.Attendant, s.JoinsOutside = rapid.Bool().Draw(t, "attendant"), rapid.Bool().Draw(t, "joins outside")
		s.Abbreviations = map[int]string{1: targets().Draw(t, "short number")}
		if msn := rapid.SampledFrom(numbers).Draw(t, "msn"); msn != number && rapid.Bool().Draw(t, "has an MSN") {
			s.MSN, s.BarsAccess = []Number{msn}, rapid.Bool().Draw(t, "bars access")
			w.subscribers[msn].Holders = append(w.subscribers[msn].Holders, s)
		}
	}
}

// isBarredFrom says, without the code under test, whether a subscriber may not reach a target.
func (w *world) isBarredFrom(number Number, target string) bool {
	programs := slices.Concat(w.subscribers[number].Fixed.Outgoing.Voice, w.subscribers[number].Barring.Outgoing.Voice)
	for _, s := range w.subscribers {
		if s.BarsAccess && slices.Contains(s.MSN, number) {
			programs = append(programs, s.Fixed.Outgoing.Voice...)
		}
	}
	return slices.ContainsFunc(programs, func(program int) bool { return slices.Contains(barredBy[target], program) })
}

// chain is how a call began.
type chain struct {
	caller telephony.Party
	// asker is the subscriber who dialled or transferred the call, if one did.
	asker       *telephony.Subscriber
	transferred bool
}

// begin starts a call in one of the ways that there are.
func (w *world) begin(t *rapid.T) (chain, telephony.Verdict) {
	by, withheld := w.subscribers[rapid.SampledFrom(numbers).Draw(t, "by")], rapid.Bool().Draw(t, "withheld")
	stranger := telephony.Party{Number: "+351229999999", Outside: true, Withheld: withheld}
	request := telephony.Request{Target: targets().Draw(t, "dialled"), Basic: telephony.Voice, Private: withheld}
	switch way := rapid.SampledFrom([]string{"dialled", "short number", "transfer", "trunk", "group"}).Draw(t, "way"); way {
	case "transfer":
		return chain{stranger, by, true}, w.Transfer(w, by, stranger, request)
	case "trunk", "group":
		return chain{caller: stranger}, w.Arrive(w, telephony.Attempt{Caller: stranger, Basic: telephony.Voice, Target: string(by.Number), ViaGroup: way == "group"})
	case "short number":
		request.Target, request.Abbreviated = "", 1
	}
	caller := w.Party(by)
	caller.Withheld = withheld
	return chain{caller: caller, asker: by}, w.Place(w, by, request)
}

// faultOf returns what is wrong with one verdict of a chain, or nothing.
func (w *world) faultOf(c chain, v telephony.Verdict) string {
	shown, _ := w.Presented(&v)
	names := func(r telephony.Record) bool { return strings.Contains(r.Detail, "from "+string(c.caller.Number)) }
	switch {
	case c.caller.Withheld && v.Connects() && !shown.Hidden():
		return "shows a withheld number"
	case c.caller.Withheld && slices.ContainsFunc(v.Records, names):
		return "records a withheld number"
	case v.Action != telephony.Dial || !v.Outside:
		return ""
	}
	payer, diverted := c.asker, len(v.Attempt.Diversions) > 0
	if diverted {
		payer = w.responsible(v)
	}
	switch {
	case w.isBarredFrom(payer.Number, v.Attempt.Target):
		return "passes the payer's barring"
	case c.transferred && !c.asker.JoinsOutside:
		return "joins two outsiders without the right"
	case diverted != (v.Toll != nil) || diverted && v.Toll.Payer != payer.Number:
		return "counts against the wrong ceiling"
	default:
		return ""
	}
}

func TestNoChainGetsPastTheGate(t *testing.T) {
	w := newWorld(t, func(c *telephony.Config) { c.Forwarding.GroupCalls = true })
	rapid.Check(t, func(t *rapid.T) {
		w.fault = nil
		w.shuffleRights(t)
		c, first := w.begin(t)
		w.followFrom(t, first, func(v telephony.Verdict) {
			if fault := w.faultOf(c, v); fault != "" {
				t.Fatalf("%s, which %s: %v", v.Result(), fault, v.Trace)
			}
			if rapid.IntRange(0, 5).Draw(t, "store fails") == 0 {
				w.fault = errors.New("down")
			}
		})
	})
}

func TestNobodySetsATargetThatTheyMayNotDial(t *testing.T) {
	w := newWorld(t)
	rapid.Check(t, func(t *rapid.T) {
		w.shuffleRights(t)
		actor, subject := rapid.SampledFrom(numbers).Draw(t, "actor"), rapid.SampledFrom(numbers).Draw(t, "subject")
		target := targets().Filter(func(to string) bool { return to[0] != '+' }).Draw(t, "target")
		barred := w.isBarredFrom(actor, target) || w.isBarredFrom(subject, target)
		code := "*" + rapid.SampledFrom([]string{"21", "67", "62"}).Draw(t, "code") + "*" + target + "**" + string(subject) + "#"
		mayControl := w.subscribers[actor].Attendant || w.subscribers[actor].Owns(subject)
		if accepted := w.key(actor, code).Accepted; accepted != (mayControl && !barred && target != string(subject)) {
			t.Fatalf("%s keyed %s, accepted: %v", actor, code, accepted)
		}
	})
}
