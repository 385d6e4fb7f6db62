package features

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"telefonista/internal/telephony"
)

// withdrawService leaves a subscriber every other service.
func (w *world) withdrawService(from Number, withdrawn telephony.Service) {
	grants := telephony.Grants{}
	for _, service := range w.ServiceNames() {
		if service != withdrawn {
			grants[service] = []telephony.Basic{telephony.AllBasics}
		}
	}
	w.subscribers[from].Grants = grants
}

// screen has 202 forward the callers of a list to 203.
func (w *world) screen(callers ...string) {
	w.t.Helper()
	if !w.order("202", telephony.SetScreening{Number: 1, List: telephony.ScreeningList{Callers: callers, To: "203"}}).Accepted || !w.order("202", telephony.StartSelective{When: telephony.Always, List: 1}).Accepted {
		w.t.Fatal("the list is refused")
	}
}

func (w *world) withheldCall(from, to string) telephony.Verdict {
	w.t.Helper()
	v, err := w.Router.(*services).answer(w, telephony.Question{From: from, To: to, Withheld: true})
	if err != nil {
		w.t.Fatal(err)
	}
	return v
}

func TestWithdrawnServiceStopsWorking(t *testing.T) {
	const rejected = "the call is refused with cause 29 and FACILIDADE REJEITADA"
	call := func(from, to string) func(*world) telephony.Verdict {
		return func(w *world) telephony.Verdict { return w.call(from, to) }
	}
	for _, test := range []struct {
		service       telephony.Service
		set           telephony.Command
		call          func(*world) telephony.Verdict
		with, without string
	}{
		{telephony.Abbreviated, telephony.StoreAbbreviation{Short: 7, Number: "203"}, call("202", "*19*7#"), "203 rings", rejected},
		{telephony.CFU, telephony.StartForwarding{When: telephony.Always, To: "203"}, call("201", "202"), "203 rings", "202 rings"},
		{telephony.CLIR, nil, call("202", "#31#203"), "203 rings", rejected},
		{telephony.ICB, telephony.StartBarring{Direction: telephony.Incoming, PIN: "1234", Program: 1}, call("201", "202"), "refused", "202 rings"},
		{telephony.ACR, telephony.Switch{Service: telephony.ACR, Active: true}, func(w *world) telephony.Verdict { return w.withheldCall(mobile, "202") }, "refused", "202 rings"},
		{telephony.CD, nil, func(w *world) telephony.Verdict {
			return w.Deflect(w, w.call("201", "202").Attempt, w.subscribers["202"], "203")
		}, "203 rings", "refused"},
		{telephony.Transfer, nil, func(w *world) telephony.Verdict {
			return w.Transfer(w, w.subscribers["202"], w.Party(w.subscribers["201"]), telephony.Request{Target: "203", Basic: telephony.Voice})
		}, "203 rings", rejected},
	} {
		w := newWorld(t)
		if test.set != nil {
			w.order("202", test.set)
		}
		for _, want := range []string{test.with, test.without} {
			if v := test.call(w); !strings.Contains(v.Result(), want) {
				t.Errorf("%s: %s, want %s", test.service, v.Result(), want)
			}
			w.withdrawService("202", test.service)
		}
	}
}

func TestSelectiveForwardingNeedsItsGrantItsSwitchAndAShownNumber(t *testing.T) {
	w := newWorld(t)
	w.screen("91*", "*")
	w.expect(w.call(mobile, "202"), "203 rings")
	w.expect(w.withheldCall(mobile, "202"), "202 rings")
	w.order("202", telephony.StopSelective{When: telephony.Always})
	w.expect(w.call(mobile, "202"), "202 rings")
	w.screen("91*")
	w.withdrawService("202", telephony.SCF)
	w.expect(w.call(mobile, "202"), "202 rings")
}

func TestNoKindOfForwardingIsSetToABarredNumber(t *testing.T) {
	list := telephony.SetScreening{Number: 1, List: telephony.ScreeningList{Callers: []string{"201"}, To: foreign}}
	for _, command := range []telephony.Command{list, telephony.StartSelective{When: telephony.Always, List: 1}, telephony.ScheduleForwarding{Schedule: "sat", To: foreign}} {
		w := newWorld(t)
		w.order("202", list)
		free := w.order("202", command).Accepted
		w.subscribers["202"].Fixed.Outgoing.Voice = []int{2}
		if barred := w.order("202", command).Accepted; !free || barred {
			t.Errorf("%T: accepted when free %t, and when barred %t", command, free, barred)
		}
	}
}

func TestBlockListIsBoundedAndTakesNoEmergencyNumber(t *testing.T) {
	w := newWorld(t, func(c *telephony.Config) { c.Limits.Blocked = 2 })
	for i, want := range []bool{false, true, true, false} {
		number := []Number{"112", "201", "203", "204"}[i]
		if got := w.order("202", telephony.Block{Caller: telephony.Party{Number: number}}).Accepted; got != want {
			t.Errorf("blocking %s: %t", number, got)
		}
	}
}

func TestGroupsCallIsNeitherForwardedNorKeptWaiting(t *testing.T) {
	w := newWorld(t)
	w.set("202", "*21*203#")
	w.set("204", "*15#")
	w.presence["204"] = telephony.Talking
	for _, viaGroup := range []bool{false, true} {
		attempt := telephony.Attempt{Caller: telephony.Party{Number: mobile}, Basic: telephony.Voice, Target: "202", ViaGroup: viaGroup}
		forwarded := w.Arrive(w, attempt).Callee.Number == "203"
		attempt.Target = "204"
		if waits := w.Arrive(w, attempt).Waits; forwarded == viaGroup || waits == viaGroup {
			t.Errorf("via a group %t: forwarded %t, waits %t", viaGroup, forwarded, waits)
		}
	}
}

func TestNoCallIsDeflectedToAnEmergencyNumber(t *testing.T) {
	w := newWorld(t)
	for to, want := range map[string]bool{mobile: true, "112": false} {
		if v := w.Deflect(w, w.call("201", "202").Attempt, w.subscribers["202"], to); v.Connects() != want {
			t.Errorf("to %s: %s", to, v.Result())
		}
	}
}

func TestGroupsKeepJoinedPartiesApart(t *testing.T) {
	w := newWorld(t)
	by, party, other := w.subscribers["201"], w.Party(w.subscribers["202"]), w.Party(w.subscribers["203"])
	for _, apart := range []bool{false, true} {
		if apart {
			w.subscribers["202"].Groups.Memberships = []telephony.Membership{{Index: 1, Group: "night"}}
		}
		if err := w.MayJoin(w, by, telephony.Voice, party, other); errors.Is(err, telephony.ErrKeptApart) != apart {
			t.Errorf("apart %t: joining gives %v", apart, err)
		}
		if v := w.Transfer(w, by, party, telephony.Request{Target: "203", Basic: telephony.Voice}); v.Connects() == apart {
			t.Errorf("apart %t: on a transfer %s", apart, v.Result())
		}
	}
}

func TestPINPassesOnlyTheSubscribersOwnBarring(t *testing.T) {
	w := newWorld(t)
	w.set("202", "*34*12342#")
	w.expect(w.call("202", foreign), refusedAsBarred)
	w.expect(w.call("202", "*33*1234#"+foreign), "the PBX dials "+foreign)
	w.subscribers["202"].Fixed.Outgoing.Voice = []int{2}
	w.expect(w.call("202", "*33*1234#"+foreign), refusedAsBarred)
}

func TestOnlyAnAdministratorNeedsNoPIN(t *testing.T) {
	w := newWorld(t)
	for _, administrator := range []bool{false, true} {
		order := telephony.Order{For: "202", Command: telephony.StartBarring{Direction: telephony.Outgoing, Program: 2}}
		if reply, err := (w.Control(memoryStore{w})).Run(t.Context(), telephony.Actor{Account: "api", Administrator: administrator}, order); reply.Accepted != administrator {
			t.Errorf("administrator %t: %s (error %v)", administrator, reply.Notice, err)
		}
	}
}

func TestHiddenNumbersAreNotReleased(t *testing.T) {
	for party, want := range map[telephony.Party]Number{{Number: "202"}: "202", {Number: "202", Withheld: true}: "", {Number: "202", Restricted: true}: ""} {
		if got := telephony.Released([]telephony.Diversion{{By: party}})[0].By.Number; got != want {
			t.Errorf("%+v is released as %q", party, got)
		}
	}
}

func TestCompletedCallIsWithheldAsTheFirstWas(t *testing.T) {
	w := newWorld(t)
	for dialled, want := range map[string]bool{"202": false, "#31#202": true} {
		v := w.Complete(w, w.subscribers["201"], telephony.CompletionRequest{Attempt: w.call("201", dialled).Attempt})
		if v.Action != telephony.Ring || v.Attempt.Caller.Withheld != want {
			t.Errorf("%s: %s, from %+v", dialled, v.Result(), v.Attempt.Caller)
		}
	}
}

func TestRequestersQueueIsBounded(t *testing.T) {
	w := newWorld(t, func(c *telephony.Config) { c.Limits.Completions = 2 })
	for i, want := range []bool{true, true, false} {
		call := &telephony.PastCall{Attempt: w.call("201", fmt.Sprint(202+i)).Attempt, Busy: true}
		if reply := w.order("201", telephony.RequestCompletion{Service: telephony.CCBS, Call: call}); reply.Accepted != want {
			t.Errorf("request %d: %s", i+1, reply.Notice)
		}
	}
}
