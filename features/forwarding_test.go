package features

import (
	"errors"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"telefonista/internal/telephony"
)

func TestForwardingCodes(t *testing.T) {
	w := newWorld(t)
	w.subscribers["202"].Fixed.Outgoing = telephony.Same([]int{2})
	w.dialogue("202",
		"*21#", "FACILIDADE REJEITADA",
		"*21*202#", "FACILIDADE REJEITADA",
		"*21*112#", "FACILIDADE REJEITADA",
		"*21*"+foreign+"#", "FACILIDADE REJEITADA",
		"*21*#", "ENTRADA INCORRETA",
		"*21*203*7#", "ENTRADA INCORRETA",
		"*61*203*4#", "ENTRADA INCORRETA",
		"*21*203**201#", "FACILIDADE REJEITADA",
		"*#21#", "R. INATIVO",
		"*21*203#", "FACILIDADE ACEITE",
		"*#21#", "R. ATIVO *203*",
		"#21#", "FACILIDADE DESATIVADA",
		"*#21#", "R. INATIVO",
		"*21#", "FACILIDADE ACEITE",
		"*21*204*3#", "FACILIDADE ACEITE",
		"*#21*3#", "R. ATIVO *204*",
		"#21*3#", "FACILIDADE DESATIVADA",
		"*#21#", "R. ATIVO *203*",
		"*80*1#", "FACILIDADE REJEITADA",
	)
	if got := len(w.records); got != 5 {
		t.Errorf("%d records for 5 changes", got)
	}
}

func TestChangeIsRefusedWithoutTheStore(t *testing.T) {
	w := newWorld(t)
	w.fault = errors.New("down")
	w.dialogue("202", "*26#", "FACILIDADE REJEITADA")
}

func TestNoReplyTime(t *testing.T) {
	w := newWorld(t)
	for _, test := range []struct {
		code string
		want time.Duration
	}{{"#61#", 0}, {"*61*203#", 25 * time.Second}, {"*61*203*7#", 7 * time.Second}} {
		w.set("202", test.code)
		if got := w.call("201", "202").NoReply; got != test.want {
			t.Errorf("after %s: %v, want %v", test.code, got, test.want)
		}
	}
}

func TestSelectiveForwardingComesFirst(t *testing.T) {
	w := newWorld(t)
	w.subscribers["202"].Screening = map[int]telephony.ScreeningList{
		1: {Callers: []string{"201", "91*"}, To: "204"},
		2: {Callers: []string{"201"}, Except: true, To: "205"},
	}
	w.set("202", "*21*203#", "*80*1#")
	w.expect(w.call("201", "202"), "204 rings")
	w.expect(w.call("+351"+mobile, "202"), "204 rings")
	w.expect(w.call("206", "202"), "203 rings")
	w.expect(w.call("201", "#31#202"), "203 rings")
	w.set("202", "*80*2#")
	w.expect(w.call("201", "202"), "203 rings")
	w.expect(w.call("206", "202"), "205 rings")
}

func TestDiversionsThatTheCallArrivedWithCount(t *testing.T) {
	w := newWorld(t)
	w.set("202", "*21*203#")
	for count, want := range map[int]string{4: "203 rings", 5: refusedAsLoop} {
		w.expect(w.Arrive(w, w.OutsideAttempt(telephony.Party{}, "", "202", telephony.Voice, []telephony.Diversion{{Count: count}})), want)
	}
}

func TestVoicemailIsTheLastResort(t *testing.T) {
	w := newWorld(t, func(c *telephony.Config) {
		c.Voicemail = telephony.Voicemail{Busy: "vmb{number}", NoReply: "vmu{number}", Number: "299"}
	})
	if v := w.after(w.call("201", "202"), telephony.FoundBusy); v.Action != telephony.TakeMessage || v.Attempt.Target != "vmb202" {
		t.Errorf("busy: %s at %s", v.Result(), v.Attempt.Target)
	}
	w.set("202", "*67*203#")
	w.expect(w.after(w.call("201", "202"), telephony.FoundBusy), "203 rings")
	w.set("202", "*21*299#")
	w.expect(w.call("201", "202"), "the voicemail of 202 answers")
}

func TestOutsideWorldNeverSeesAnExtension(t *testing.T) {
	for _, test := range []struct {
		present      telephony.Presentation
		public, from string
		want         []Number // the caller, then the diverting party
	}{
		{telephony.PresentCaller, "210000000", "931111111", []Number{"931111111", "210000202"}},
		{telephony.PresentCaller, "210000000", "201", []Number{"210000000", "210000202"}},
		{telephony.PresentCaller, "", "201", []Number{"", "210000202"}},
		{telephony.PresentSubscriber, "", "931111111", []Number{"210000202", "210000202"}},
	} {
		w := newWorld(t, func(c *telephony.Config) { c.Forwarding.Present, c.PublicNumber = test.present, test.public })
		w.subscribers["202"].PublicNumber = "210000202"
		w.set("202", "*21*"+mobile+"#")
		caller, diversions := w.Presented(new(w.call(test.from, "202")))
		if diff := cmp.Diff(test.want, []Number{caller.Number, diversions[0].By.Number}); diff != "" {
			t.Errorf("%+v:\n%s", test, diff)
		}
	}
}

func TestCallerLearnsTheLeastThatAnyoneAllows(t *testing.T) {
	for tells, want := range map[[2]telephony.TellCaller]telephony.TellCaller{
		{telephony.TellWithNumber, telephony.TellWithNumber}: telephony.TellWithNumber, {telephony.TellWithNumber, telephony.TellDiverted}: telephony.TellDiverted,
		{telephony.TellDiverted, telephony.TellWithNumber}: telephony.TellDiverted, {telephony.TellNothing, telephony.TellDiverted}: telephony.TellNothing,
		{telephony.TellDiverted, telephony.TellNothing}: telephony.TellNothing, {"", telephony.TellWithNumber}: telephony.TellWithNumber,
	} {
		if got := (telephony.Attempt{Diversions: []telephony.Diversion{{TellCaller: tells[0]}, {TellCaller: tells[1]}}}).TellCaller(); got != want {
			t.Errorf("%v: %q, want %q", tells, got, want)
		}
	}
}

func TestTheTargetsOwnCallIsNotForwardedBack(t *testing.T) {
	w := newWorld(t)
	w.set("202", "*21*203#")
	w.expect(w.call("201", "202"), "203 rings")
	w.expect(w.call("203", "202"), "202 rings")
	w.expect(w.Transfer(w, w.subscribers["203"], w.Party(w.subscribers["201"]), telephony.Request{Target: "202", Basic: telephony.Voice}), "202 rings")
	w.set("203", "*21*204#")
	w.expect(w.call("204", "202"), "203 rings")

	w.set("205", "*61*+351"+mobile+"#")
	w.expect(w.after(w.call("961111111", "205"), telephony.Unanswered), "the PBX dials +351"+mobile)
	w.expect(w.after(w.call(mobile, "205"), telephony.Unanswered), "the call is refused with cause 19")
	w.expect(w.after(w.withheldCall(mobile, "205"), telephony.Unanswered), "the PBX dials +351"+mobile)
}
