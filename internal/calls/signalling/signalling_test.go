package signalling

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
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

func portugal(t testing.TB) *numbering.Plan {
	t.Helper()
	plan, err := numbering.NewPlan(telephony.DefaultConfig().Numbering)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestHistoryInfo(t *testing.T) {
	const (
		first = "<sip:+351211111111@x"
		busy  = "<sip:+351211111111@pbx>;reason=user-busy;counter=1"
	)
	plan := portugal(t)
	for headers, want := range map[Headers]string{
		{HistoryInfo: first + ">;index=1,<sip:211111111@y>;index=1.1"}:                           "",
		{HistoryInfo: first + ">;index=1,<tel:00351-211-111-111;cause=302>;index=1.1"}:           "",
		{HistoryInfo: "<sip:800200200@x>;index=1," + first + ";cause=380>;index=1.1"}:            "",
		{HistoryInfo: first + "?Reason=SIP%3Bcause%3D486>;index=1,<sip:2@x>;index=1.1"}:          busy,
		{HistoryInfo: first + "?Reason=SIP;cause=486>;index=1,<sip:2@x>;index=1.1"}:              busy,
		{HistoryInfo: first + "?Privacy=none&Reason=Q.850%3bcause%3d17>,<sip:2@x>"}:              busy,
		{HistoryInfo: first + ">,<sip:2@x?Reason=SIP%3Bcause%3D486%3Btext%3D%22Busy%20Here%22>"}: busy,
		{HistoryInfo: first + ">,<sip:0211111111@y?Reason=SIP%3Bcause%3D486>,<sip:2@x>"}:         busy,
		{HistoryInfo: first + ">,<sip:desk@y?Reason=SIP%3Bcause%3D486>;rc=1,<sip:2@x>;mp=1"}:     busy,
		{HistoryInfo: first + "?Reason=SIP%3Bcause%3D302>,<sip:2@x;cause=486>"}:                  busy,
		{HistoryInfo: first + "?Privacy=history>,<sip:211111111@y>,<sip:2@x;cause=486>"}:         busy + ";privacy=full",
		{HistoryInfo: first + ">,<sip:2@x;cause=486>", Privacy: "history"}:                       busy + ";privacy=full",
	} {
		if got := FormatDiversion(headers.Diversions(plan), "pbx"); got != want {
			t.Errorf("%+v: got %q, want %q", headers, got, want)
		}
	}
}

func TestDiversions(t *testing.T) {
	plan := portugal(t)
	want := []telephony.Diversion{
		{By: telephony.Party{Number: "+351211111111"}, Reason: telephony.WhenBusy},
		{By: telephony.Party{Number: "222", Withheld: true}, Reason: telephony.WhenNoReply},
	}
	for _, headers := range []Headers{
		{Diversion: `"Silva, A" <sip:222@x>;reason="no-answer";privacy=full, <tel:+351211111111>;reason=user-busy`},
		{HistoryInfo: `<sip:%2B351211111111@x>;index=1,<sip:222@x;cause=486?Privacy=history>;index=1.1;mp=1,` +
			`<sip:333@x;cause=408>;index=1.1.1;mp=1.1,<sip:desk@10.0.0.1>;index=1.1.1.1;rc=1.1.1`},
	} {
		if diff := cmp.Diff(want, headers.Diversions(plan)); diff != "" {
			t.Errorf("%+v:\n%s", headers, diff)
		}
	}
}

// FuzzDiversion checks that nothing of a caller's text comes out again as a header.
func FuzzDiversion(f *testing.F) {
	f.Add("<sip:1${SHELL(id)}@x>;reason=a\r\nX: y;counter=99999999999", "<sip:1@x>,<sip:2@x;cause=302>")
	plan := portugal(f)
	f.Fuzz(func(t *testing.T, diversion, history string) {
		read := telephony.Attempt{Diversions: Headers{Diversion: diversion, HistoryInfo: history}.Diversions(plan)}
		header := FormatDiversion(read.Diversions, "pbx")
		again := telephony.Attempt{Diversions: Headers{Diversion: header}.Diversions(plan)}
		if strings.Trim(header, "abcdefghijklmnopqrstuvwxyz0123456789<>:@;=,+-") != "" || again.DiversionCount() != read.DiversionCount() {
			t.Errorf("wrote %q", header)
		}
	})
}
