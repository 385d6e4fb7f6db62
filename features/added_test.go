package features

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"telefonista/internal/telephony"
)

var words = Text{"{who}", "{who}"}

var counter = NewSetting[int]("test-counter")

// withService returns a world with one added service, whose code is *41#.
func withService(t *testing.T, at Place, decide func(context.Context, Call) Decision, run func(context.Context, *Request) Reply) *world {
	t.Helper()
	service := Service{Name: "test-service", Title: words}
	if decide != nil {
		service.Checks = []Check{{At: at, Explanation: words, Decide: decide}}
	}
	if run != nil {
		service.Codes = []Code{{Digits: "41", Activate: &Procedure{Run: run}}}
	}
	w := newWorld(t)
	var err error
	if w.Site, err = NewSite(w.Config, service); err != nil {
		t.Fatal(err)
	}
	return w
}

func diverting202(to string) func(context.Context, Call) Decision {
	return func(_ context.Context, call Call) Decision {
		if call.Subscriber.Number == "202" {
			return Divert(to)
		}
		return Continue()
	}
}

func TestAddedDiversionIsCheckedLikeAnyOther(t *testing.T) {
	w := withService(t, BeforeForwarding, diverting202(foreign), nil)
	v := w.call("201", "202")
	if w.expect(v, "the PBX dials "+foreign); v.Toll == nil || v.Toll.Payer != "202" || !v.Toll.Costly {
		t.Errorf("the diversion counts against %+v", v.Toll)
	}
	w.set("202", "*34*12342#")
	w.expect(w.call("201", "202"), refusedAsBarred)
	w.withdrawService("202", "test-service")
	w.expect(w.call("201", "202"), "202 rings")

	w = withService(t, BeforeForwarding, diverting202("202"), nil)
	w.expect(w.call("201", "202"), refusedAsLoop)

	w = withService(t, BeforeForwarding, diverting202("203"), nil)
	attempt := telephony.Attempt{Target: "202", Basic: telephony.Voice}
	w.expect(w.Arrive(w, attempt), "203 rings")
	attempt.ViaGroup = true
	w.expect(w.Arrive(w, attempt), "202 rings")
}

func TestAddedChecksKeepTheirPlaces(t *testing.T) {
	for at, want := range map[Place]string{BeforeForwarding: "203 rings", BeforeRinging: "204 rings"} {
		w := withService(t, at, diverting202("203"), nil)
		w.set("202", "*21*204#")
		w.expect(w.call("201", "202"), want)
		w.set("202", "*32*201#")
		w.expect(w.call("201", "202"), refusedAsBarred)
	}
	w := withService(t, OnDialling, func(context.Context, Call) Decision { return Refuse(Rejected) }, nil)
	w.expect(w.call("201", mobile), "the call is refused with cause 21 and FACILIDADE REJEITADA")
	w.expect(w.call("201", "112"), "the PBX dials 112")
	if !w.Restricts(w.subscribers["201"]) || newWorld(t).Restricts(w.subscribers["201"]) {
		t.Error("an added check on dialling must make its subscribers restricted, and only that")
	}
}

func TestAddedCheckNeverSeesAWithheldNumber(t *testing.T) {
	var seen Call
	w := withService(t, BeforeRinging, func(_ context.Context, call Call) Decision { seen = call; return Continue() }, nil)
	if w.call(mobile, "202"); seen.Caller != mobile || seen.Withheld {
		t.Errorf("a plain call is seen as %+v", seen)
	}
	if w.withheldCall(mobile, "202"); seen.Caller != "" || !seen.Withheld {
		t.Errorf("a withheld call is seen as %+v", seen)
	}
}

func TestFaultyCheckLeavesTheCallAlone(t *testing.T) {
	for name, decide := range map[string]func(context.Context, Call) Decision{
		"panic":     func(context.Context, Call) Decision { panic("a fault") },
		"exit":      func(context.Context, Call) Decision { runtime.Goexit(); return Divert("203") },
		"late":      func(context.Context, Call) Decision { time.Sleep(time.Minute); return Divert("203") },
		"no number": diverting202("${SHELL(x)}"),
		"emergency": diverting202("112"),
	} {
		synctest.Test(t, func(t *testing.T) {
			w := withService(t, BeforeRinging, decide, nil)
			began := time.Now()
			v := w.call("201", "202")
			if w.expect(v, "202 rings"); v.Trace[0].Rule != ruleServiceFault || time.Since(began) > w.Timers.AddedService {
				t.Errorf("%s: after %s the trace is %v", name, time.Since(began), v.Trace)
			}
			time.Sleep(time.Minute)
		})
	}
}

func TestServiceThatHangsIsLeftOutUntilItReturns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		release := make(chan struct{})
		w := withService(t, BeforeRinging, func(ctx context.Context, call Call) Decision {
			<-release
			return diverting202("203")(ctx, call)
		}, nil)
		began := time.Now()
		for range 100 {
			w.expect(w.call("201", "202"), "202 rings")
		}
		if waited := time.Since(began); waited != maxOverdue*w.Timers.AddedService {
			t.Errorf("100 calls waited %s in all", waited)
		}
		close(release)
		synctest.Wait()
		w.expect(w.call("201", "202"), "203 rings")
	})
}

func TestOnlyAConfirmedRequestIsStored(t *testing.T) {
	for name, test := range map[string]struct {
		end    func() Reply
		text   string
		stored int
	}{
		"confirmed": {func() Reply { return Confirm(Active, "on") }, "FACILIDADE ATIVA", 1},
		"answered":  {func() Reply { return Answer(Active) }, "FACILIDADE ATIVA", 0},
		"rejected":  {func() Reply { return Reply{} }, "FACILIDADE REJEITADA", 0},
		"panic":     {func() Reply { panic("a fault") }, "FACILIDADE REJEITADA", 0},
		"late":      {func() Reply { time.Sleep(time.Minute); return Confirm(Active, "on") }, "FACILIDADE REJEITADA", 0},
	} {
		synctest.Test(t, func(t *testing.T) {
			w := withService(t, "", nil, func(_ context.Context, request *Request) Reply {
				counter.Set(request, counter.Get(request.Subscriber)+1)
				return test.end()
			})
			w.dialogue("201", "*41#", test.text)
			time.Sleep(time.Minute)
			if got := counter.Get(subscriberOf(w.subscribers["201"])); got != test.stored || len(w.records) != test.stored {
				t.Errorf("%s: the count is %d, with the records %v", name, got, w.records)
			}
		})
	}
}

func TestStateThatIsNotUnderstoodIsKept(t *testing.T) {
	w := withService(t, "", nil, func(_ context.Context, request *Request) Reply {
		counter.Set(request, counter.Get(request.Subscriber)+1)
		return Confirm(Active, "on")
	})
	state := map[string]json.RawMessage{"test-counter": []byte(`"seven"`), "test-gone": []byte(`{"to":"203"}`)}
	w.subscribers["201"].State = maps.Clone(state)
	w.dialogue("201", "*41#", "FACILIDADE REJEITADA", "*36#", "FACILIDADE ATIVA")
	if got := w.subscribers["201"].State; !reflect.DeepEqual(got, state) {
		t.Errorf("the state is now %s", got)
	}
}

func TestBadServiceIsRefusedAtStart(t *testing.T) {
	run := &Procedure{Run: activateACR}
	named := func(codes []Code, checks ...Check) []Service {
		return []Service{{Name: "test-service", Title: words, Codes: codes, Checks: checks}}
	}
	for want, added := range map[string][]Service{
		"is not a name such as acme-secretary":         {{Name: "secretary", Title: words}},
		"needs a title":                                {{Name: "test-service"}},
		`two services are called "test-service"`:       append(named(nil), named(nil)...),
		`two codes are called "test-service"`:          named([]Code{{Digits: "41", Activate: run}, {Digits: "42", Activate: run}}),
		"test-service: 21 is also the code of cfu":     named([]Code{{Digits: "21", Activate: run}}),
		`test-service: "4" is not 2 to 4 digits`:       named([]Code{{Digits: "4", Activate: run}}),
		"the code 41 has no procedure":                 named([]Code{{Digits: "41"}}),
		"#41# needs Run":                               named([]Code{{Digits: "41", Deactivate: &Procedure{}}}),
		"check 1 needs At, Decide, and an explanation": named(nil, Check{At: atOutgoingBarring, Decide: rejectAnonymous, Explanation: words}),
	} {
		if _, err := NewSite(telephony.DefaultConfig(), added...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want %s", err, want)
		}
	}
}

func TestOurNamesAndCodesLeaveRoomForAddedServices(t *testing.T) {
	for _, service := range standard() {
		for _, code := range service.Codes {
			if strings.Contains(service.Name+code.Name, "-") || len(code.Digits) == 2 && code.Digits[0] == '4' {
				t.Errorf("%s takes %s, %s", service.Name, code.Name, code.Digits)
			}
		}
	}
}

func TestCardFollowsFromTheServices(t *testing.T) {
	var card strings.Builder
	for _, section := range withService(t, "", nil, activateACR).Card {
		for _, row := range section.Rows {
			fmt.Fprintln(&card, section.Title.English+":", row.Title.English, row.Activate, row.Deactivate, row.Interrogate)
		}
	}
	for _, want := range []string{
		"Forwarding: Always *21*N# #21# *#21#", "Privacy: Withhold my number #31#N", "Barring: Outgoing calls *34*PIN*P# #34*PIN# *#34#",
		"Barring: One call past barring *33*PIN#N", "Reminders: Dial a short number *19*1#", "{who}: {who} *41#",
	} {
		if !strings.Contains(card.String(), want) {
			t.Errorf("no %q in:\n%s", want, &card)
		}
	}
}
