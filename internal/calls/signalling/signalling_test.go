package signalling

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"telefonista/internal/telephony"
)

func TestWithheld(t *testing.T) {
	for headers, want := range map[Headers]bool{
		{Privacy: "id"}:                                     true,
		{Privacy: "critical; User"}:                         true,
		{Privacy: "none"}:                                   false,
		{Privacy: "history"}:                                false,
		{RemotePartyID: `"A" <sip:1@x>;privacy=full`}:       true,
		{RemotePartyID: `";privacy=full" <sip:1@x>`}:        false,
		{RemotePartyID: `<sip:1@x>;screen=yes;privacy=off`}: false,
		{From: `<sip:Anonymous@anonymous.invalid>;tag=1`}:   true,
		{From: `sip:anonymous@x;tag=1`}:                     true,
		{From: `"<sip:1@x>" <sip:anonymous@x>`}:             true,
		{From: `<sip:unavailable@anonymous.invalid>`}:       false,
	} {
		if got := headers.CallerID("", "").Withheld; got != want {
			t.Errorf("%+v: withheld = %t", headers, got)
		}
	}
}

func TestDiversions(t *testing.T) {
	want := []telephony.Diversion{
		{By: telephony.Party{Number: "+351211111111"}, Reason: telephony.WhenBusy},
		{By: telephony.Party{Number: "222", Withheld: true}, Reason: telephony.WhenNoReply},
	}
	for _, headers := range []Headers{
		{Diversion: `"Silva, A" <sip:222@x>;reason="no-answer";privacy=full, <tel:+351211111111>;reason=user-busy`},
		{HistoryInfo: `<sip:%2B351211111111@x>;index=1,<sip:222@x;cause=486?Privacy=history>;index=1.1;mp=1,` +
			`<sip:333@x;cause=408>;index=1.1.1;mp=1.1,<sip:desk@10.0.0.1>;index=1.1.1.1;rc=1.1.1`},
	} {
		if diff := cmp.Diff(want, headers.Diversions()); diff != "" {
			t.Errorf("%+v:\n%s", headers, diff)
		}
	}
}

// FuzzDiversion checks that nothing of a caller's text comes out again as a header.
func FuzzDiversion(f *testing.F) {
	f.Add("<sip:1${SHELL(id)}@x>;reason=a\r\nX: y;counter=99999999999", "<sip:1@x>,<sip:2@x;cause=302>")
	f.Fuzz(func(t *testing.T, diversion, history string) {
		read := telephony.Attempt{Diversions: Headers{Diversion: diversion, HistoryInfo: history}.Diversions()}
		header := FormatDiversion(read.Diversions, "pbx")
		again := telephony.Attempt{Diversions: Headers{Diversion: header}.Diversions()}
		if strings.Trim(header, "abcdefghijklmnopqrstuvwxyz0123456789<>:@;=,+-") != "" || again.DiversionCount() != read.DiversionCount() {
			t.Errorf("wrote %q", header)
		}
	})
}
