package esl

import (
	"net/url"
	"slices"
	"strings"
	"testing"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/settings"
	"telefonista/internal/telephony"
)

func FuzzEscape(f *testing.F) {
	for _, seed := range []string{"Conceição", "a\n\napi shutdown", "x',origination_uuid='y", "${system(id)}", "a;b=c|d", "}{", `\"`, "%0A", "\xff"} {
		f.Add(seed, seed)
	}
	adapter := New(settings.DefaultFreeSWITCH(), &telephony.Site{}, "/prompts").(*pbx)
	payer := &telephony.Subscriber{}
	payer.Phones = []telephony.Phone{"202"}
	originate := func(name, number string) string {
		caller, shown := telephony.Party{Name: name, Number: telephony.Number(number)}, switchboard.Display{Name: name, Number: telephony.Number(number)}
		forwarded := telephony.Attempt{TransferredBy: &telephony.Party{Number: "202", Subscriber: true}}
		back := switchboard.HandBack{Label: "label", Verdict: &telephony.Verdict{}}
		return strings.Join(slices.Concat(adapter.forCallee(back, name), forCaller(switchboard.Display{Name: "text" + name, Number: shown.Number}), []string{
			adapter.originate(switchboard.Dial{Leg: "tf-1", Caller: caller, Device: &switchboard.Device{Address: "sofia/internal/sip:201@host"}}),
			adapter.originate(switchboard.Dial{Leg: "tf-1", Caller: caller, Attempt: forwarded, Payer: payer}),
			updateScript("tf-1", shown), watchedUpdateScript(newChannel("tf-1"), shown),
		}), " ")
	}
	// What FreeSWITCH takes for syntax.
	skeleton := func(line string) string {
		return strings.Map(func(r rune) rune {
			if strings.ContainsRune("\r\n\x00,;|'\"\\{}[]<>()$&=", r) {
				return r
			}
			return -1
		}, line)
	}
	f.Fuzz(func(t *testing.T, name, number string) {
		if decoded, err := url.PathUnescape(escape(name)); err != nil || decoded != telephony.CleanName(name) {
			t.Errorf("%q arrives as %q, %v", name, decoded, err)
		}
		if line := originate(name, number); skeleton(line) != skeleton(originate("Ana", "201")) {
			t.Errorf("%q and %q change the command: %s", name, number, line)
		}
	})
}
