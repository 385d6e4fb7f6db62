package features

import (
	"errors"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
)

// TestMain seeds the property tests; -rapid.seed tries other cases.
func TestMain(m *testing.M) {
	_, _ = flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "2000")
	os.Exit(m.Run())
}

// barredBy lists, without the code under test, the programs that bar each outside number.
var barredBy = map[string][]int{
	foreign: {1, 2}, "+442079460000": {1, 2}, "0" + foreign: {1, 2},
	premium: {1, 3}, "+351" + premium: {1, 3},
	mobile: {1, 4}, "00351" + mobile: {1, 4}, "211234567": {1},
}

func targets() *rapid.Generator[string] {
	return rapid.OneOf(
		rapid.Map(rapid.SampledFrom(numbers), func(n Number) string { return string(n) }),
		rapid.Map(rapid.SampledFrom(numbers[:3]), func(n Number) string { return string(n) }),
		rapid.SampledFrom([]string{foreign, "+442079460000", "0" + foreign, premium, "+351" + premium, mobile, "00351" + mobile, "211234567"}),
	)
}

// shuffle gives every subscriber random services, even ones that the keypad would refuse.
func (w *world) shuffle(t *rapid.T) {
	w.reset()
	rarely := func(label string) bool { return rapid.IntRange(0, 3).Draw(t, label) == 3 }
	programs := rapid.SliceOfN(rapid.IntRange(1, 4), 0, 1)
	for _, number := range numbers {
		s := w.subscribers[number]
		for _, when := range []telephony.Condition{telephony.Always, telephony.WhenBusy, telephony.WhenNoReply, telephony.WhenUnreachable} {
			put(&s.Forwarding, when, telephony.Same(telephony.Forward{To: targets().Draw(t, "to"), Active: rapid.Bool().Draw(t, "active")}))
		}
		s.Fixed.Outgoing, s.Barring.Outgoing = telephony.Same(programs.Draw(t, "fixed")), telephony.Same(programs.Draw(t, "own"))
		s.DoNotDisturb, s.RejectAnonymous = telephony.Same(telephony.DNDState{Active: rarely("dnd")}), rarely("acr")
		if rarely("member") {
			group := rapid.SampledFrom([]telephony.GroupName{"sales", "board"}).Draw(t, "group")
			s.Groups = telephony.ClosedGroups{Memberships: []telephony.Membership{{Index: 1, Group: group}}, Preferential: new(1), OutgoingAccess: rapid.Bool().Draw(t, "oa"), IncomingAccess: rapid.Bool().Draw(t, "ia")}
		}
		w.presence[number] = rapid.SampledFrom([]telephony.Presence{telephony.Free, telephony.Free, telephony.Busy, telephony.Unreachable}).Draw(t, "presence")
	}
}

// follow yields each verdict of a call whose phones never answer.
func (w *world) follow(t *rapid.T, from Number, visit func(telephony.Verdict)) {
	w.followFrom(t, w.Place(w, w.subscribers[from], telephony.Request{Target: targets().Draw(t, "dialled")}), visit)
}

func (w *world) followFrom(t *rapid.T, v telephony.Verdict, visit func(telephony.Verdict)) {
	for visit(v); v.Action == telephony.Ring; visit(v) {
		if rapid.Bool().Draw(t, "deflects") {
			v = w.Deflect(w, v.Attempt, v.Callee, targets().Draw(t, "deflected to"))
		} else {
			v = w.Proceed(w, v.Attempt, v.Callee, rapid.SampledFrom([]telephony.Outcome{telephony.FoundBusy, telephony.FoundUnreachable, telephony.Unanswered}).Draw(t, "outcome"))
		}
	}
}

// responsible is who a verdict's leg is made for.
func (w *world) responsible(v telephony.Verdict) *telephony.Subscriber {
	if n := len(v.Attempt.Diversions); n > 0 {
		return w.subscribers[v.Attempt.Diversions[n-1].By.Number]
	}
	return w.subscribers[v.Attempt.Caller.Number]
}

func TestNoChainJoinsWhomGroupsKeepApart(t *testing.T) {
	mayCall := func(a, b telephony.ClosedGroups) bool {
		together := a.Memberships != nil && b.Memberships != nil && a.Memberships[0].Group == b.Memberships[0].Group
		return together || (a.Memberships == nil || a.OutgoingAccess) && (b.Memberships == nil || b.IncomingAccess)
	}
	w := newWorld(t)
	rapid.Check(t, func(t *rapid.T) {
		w.shuffle(t)
		w.follow(t, "201", func(v telephony.Verdict) {
			callee := groupsFor(v.Callee, telephony.Voice)
			if v.Connects() && (!mayCall(w.subscribers["201"].Groups, callee) || !mayCall(w.responsible(v).Groups, callee)) {
				t.Fatalf("%s: %v", v.Result(), v.Trace)
			}
		})
	})
}

func TestEveryChainEnds(t *testing.T) {
	w := newWorld(t)
	rapid.Check(t, func(t *rapid.T) {
		w.shuffle(t)
		var rung []Number
		w.follow(t, "201", func(v telephony.Verdict) {
			if v.Attempt.DiversionCount() > w.Limits.Diversions {
				t.Fatalf("%d diversions: %v", v.Attempt.DiversionCount(), v.Trace)
			}
			if v.Action != telephony.Ring {
				return
			}
			if slices.Contains(rung, v.Callee.Number) {
				t.Fatalf("%s rings twice: %v", v.Callee.Number, v.Trace)
			}
			rung = append(rung, v.Callee.Number)
		})
	})
}

func TestEmergencyAlwaysPasses(t *testing.T) {
	w := newWorld(t)
	rapid.Check(t, func(t *rapid.T) {
		w.shuffle(t)
		w.fault = rapid.SampledFrom([]error{nil, errors.New("down")}).Draw(t, "store")
		w.subscribers["201"].Grants = rapid.SampledFrom([]telephony.Grants{nil, {}}).Draw(t, "grants")
		v := w.Place(w, w.subscribers["201"], telephony.Request{
			Target:   rapid.SampledFrom([]string{"112", "0112", "+351112"}).Draw(t, "spelling"),
			Withhold: rapid.Bool().Draw(t, "withhold"),
			Group:    rapid.SampledFrom([]*telephony.GroupChoice{nil, {Index: new(77)}}).Draw(t, "choice"),
		})
		if v.Result() != "the PBX dials 112" || v.Attempt.Caller.Hidden() {
			t.Fatalf("%s: %v", v.Result(), v.Trace)
		}
	})
}

func TestOrderOfIncomingChecks(t *testing.T) {
	w := newWorld(t)
	w.subscribers["202"].Groups = telephony.ClosedGroups{Memberships: []telephony.Membership{{Index: 1, Group: "board"}}, OutgoingAccess: true}
	w.set("202", "*35*12341#", "*36#", "*21*203#", "*26#", "*62*204#", "*67*205#")
	w.presence["202"] = telephony.Unreachable
	for _, step := range []struct {
		want string
		then func()
	}{
		{refusedFacility, func() { w.subscribers["202"].Groups.IncomingAccess = true }},
		{refusedAsBarred, func() { w.set("202", "#35*1234#") }},
		{"the call is refused with cause 24 and CHAMADA NÃO ESTABELECIDA", func() { w.set("202", "#36#") }},
		{"203 rings", func() { w.set("202", "#21#") }},
		{refusedByDND, func() { w.set("202", "#26#") }},
		{"204 rings", func() { w.presence["202"] = telephony.Busy }},
		{"205 rings", func() { w.presence["202"] = telephony.Free }},
		{"202 rings", func() {}},
	} {
		w.expect(w.call("201", "#31#202"), step.want)
		step.then()
	}
}

func TestEveryRuleHasWords(t *testing.T) {
	// The rules are read from the source, as no list of them could be known to be whole.
	var source []byte
	files, _ := filepath.Glob("*.go")
	for _, file := range slices.DeleteFunc(files, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		source = append(source, text...)
	}
	worded := regexp.MustCompile(`= rule\("(.+?)", Text\{"(.+)", "(.+)"\},\s+Text\{"(.+)", "(.+)"\}\)`).FindAllStringSubmatch(string(source), -1)
	if declared := strings.Count(string(source), `= rule("`); declared == 0 || declared != len(worded) {
		t.Errorf("%d rules, and words in both languages for %d", declared, len(worded))
	}
	for _, match := range worded {
		step := telephony.Step{Rule: rule("", Text{}, Text{match[4], match[5]}), Who: "202", Detail: notice.Verbatim("detail")}
		for _, language := range notice.Languages() {
			if text := step.Text(language); !strings.Contains(text, "202") || strings.Contains(text, "{") {
				t.Errorf("%s: %q", match[1], text)
			}
		}
	}
}

func BenchmarkRoute(b *testing.B) {
	w := newWorld(b)
	w.set("202", "*21*"+mobile+"#", "*34*12342#")
	for name, target := range map[string]string{"direct": "203", "forwarded": "202"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				w.Place(w, w.subscribers["201"], telephony.Request{Target: target})
			}
		})
	}
}

func TestDestinationIsNotKeptForEver(t *testing.T) {
	w := newWorld(t)
	w.subscribers["202"].Completion = telephony.Completion{KeptFor: "203", Until: w.now}
	for _, want := range []telephony.Action{telephony.Refuse, telephony.Ring} {
		if v := w.Place(w, w.subscribers["201"], telephony.Request{Target: "202"}); v.Action != want {
			t.Errorf("at %s: %s", w.now, v.Result())
		}
		w.now = w.now.Add(recallMargin)
	}
}
