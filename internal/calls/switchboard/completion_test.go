package switchboard

import (
	"slices"
	"strings"
	"testing"

	"telefonista/internal/telephony"
)

const (
	// 202 talks with 206, and 201 has found it busy.
	foundBusy = "202 calls 206; 201 dials 202; 201 ends;"
	queued    = foundBusy + "201 sets *17#;"
	recalled  = queued + "202 ends; wait 5500ms;"
	noReply   = "201 dials 202; 201 ends; 201 sets *18#; wait 1s;"
)

func TestCallCompletion(t *testing.T) {
	const active, notActive, full, cancelled = "FACILIDADE ATIVA", "FACILIDADE NÃO ATIVA", "LISTA DE ESPERA CHEIA", "RECHAMADA CANCELADA 202"
	for name, test := range map[string]struct{ script, text, hearing, records string }{
		"no failed call":           {"201 sets *17#", notActive, "", ""},
		"too late":                 {foundBusy + "wait 31s; 201 sets *17#", notActive, "202+206", ""},
		"CCNR after busy":          {foundBusy + "201 sets *18#", notActive, "202+206", ""},
		"an outside number":        {"201 dials 912345678; trunk refuses; 201 sets *17#", notActive, "", ""},
		"a later failure hides it": {foundBusy + "203 sets *26#; 201 sets 203; 201 sets *17#", notActive, "202+206", ""},
		"an identical request":     {queued + "201 sets *17#", notActive, "202+206", ""},
		"keyed in the failed call": {"202 calls 206; 201 dials 202; 201 keys *17#; wait 9s", active, "202+206", ""},
		"after forwarding on busy": {"202 sets *67*203#; 202 calls 206; 201 dials 202; 201 ends; 201 sets *17#", active, "202+206", ""},
		"toward DND, 6.3.11.1":     {foundBusy + "202 keys *26#; 201 sets *17#", notActive, "202+206", ""},
		"toward CFU":               {foundBusy + "202 keys *21*203#; 201 sets *17#", notActive, "202+206", ""},
		"listed":                   {queued + "201 sets *#17#", "LISTA DE ESPERA *202*", "202+206", ""},
		"cancelled":                {queued + "201 sets #17#; 202 ends; wait 1m", "ENTRADA APAGADA DA LISTA DE ESPERA", "", ""},
		"nothing to cancel":        {queued + "201 sets #18#", "LISTA DE ESPERA VAZIA", "202+206", ""},
		"expired":                  {queued + "wait 45m1s", "RECHAMADA EXPIRADA 202", "202+206", "201 expired toward 202"},

		"not in the idle guard":     {queued + "202 ends; wait 4900ms", "", "", ""},
		"recalled":                  {recalled, "RECHAMADA 202", "201:ringing", ""},
		"the guard starts again":    {queued + "202 ends; wait 4s; 202 sets *#21#; wait 4s", "", "", ""},
		"completed":                 {recalled + "201 answers; 202 answers", "", "201+202", "201 completed toward 202"},
		"the destination is kept":   {recalled + "203 dials 202; wait 15s", "", "201:ringing", ""},
		"called by hand":            {queued + "202 ends; wait 1s; 201 calls 202; 201 ends; wait 1m", "", "", "201 completed toward 202"},
		"unanswered":                {recalled + "wait 21s", cancelled, "", "201 cancelled toward 202"},
		"not forwarded":             {queued + "201 sets *21*203#; 202 ends; wait 6s", "", "201:ringing", ""},
		"not deflected":             {recalled + "201 redirects 203", cancelled, "", "201 cancelled toward 202"},
		"through own DND, 6.3.11.2": {queued + "201 sets *26#; 202 ends; wait 6s", "", "201:ringing", ""},
		"DND by then, 6.3.11.1":     {queued + "202 keys *26#; 202 ends; wait 6s", cancelled, "", "201 cancelled toward 202"},
		"DND at the answer":         {recalled + "202 sets *26#; 201 answers; wait 9s", "NÃO INCOMODAR", "", "201 cancelled toward 202"},
		"busy again":                {recalled + "202 calls 206; 201 answers; wait 9s; 202 ends; wait 6s", "OCUPADO", "201:ringing", ""},
		"the phone of the requester is busy": {
			recalled + "201 refuses; wait 25s; wait 11s", "", "201:ringing", "",
		},
		"a busy requester is passed over": {
			queued + "203 sets 202; 203 sets *17#; 201 calls 205; 202 ends; wait 6s", "", "201+205 203:ringing", "",
		},
		"and keeps the place": {
			queued + "203 sets 202; 203 sets *17#; 204 sets 202; 204 sets *17#; 201 calls 205; 202 ends; wait 6s;" +
				"203 answers; 202 answers; 201 ends; 202 ends; wait 6s", "", "201:ringing", "203 completed toward 202",
		},
		"free while the server is away": {queued + "stop; 202 ends; wait 1m; start; wait 6s", "", "201:ringing", ""},
		"a restart during the recall":   {recalled + "stop; start; wait 6s; 201 answers; 202 answers; 202 ends; wait 1m", "", "", "201 completed toward 202"},

		"CCNR waits for activity":  {noReply + "203 sets 202; wait 1m", active, "", ""},
		"CCNR after activity":      {noReply + "202 calls 206; wait 9s; 202 ends; wait 6s", "RECHAMADA 202", "201:ringing", ""},
		"CCNR, and then an answer": {"201 dials 202; 201 keys *18#; 202 answers; 202 ends; wait 1m", active, "", "201 completed toward 202"},
		"CCNR toward DND, 6.3.12":  {"201 sets 202; 202 sets *26#; 201 sets *18#", notActive, "", ""},
		"a sixth of the requester": {"201 sets 202; 201 sets *18#; 201 sets 203; 201 sets *18#; 201 sets 204; 201 sets *18#; 201 sets 205; 201 sets *18#;" +
			"201 sets 206; 201 sets *18#; 201 sets 207; 201 sets *18#", full, "", ""},
		"a sixth at the destination": {"203 sets 202; 203 sets *18#; 204 sets 202; 204 sets *18#; 205 sets 202; 205 sets *18#; 206 sets 202; 206 sets *18#;" +
			"207 sets 202; 207 sets *18#; 201 sets 202; 201 sets *18#", full, "", ""},
	} {
		t.Run(name, func(t *testing.T) {
			onRig(t, func(r *rig) {
				r.change("207", func(*telephony.Subscriber) {})
				r.play(test.script)
				if r.expect(test.hearing); test.text != "" {
					r.expectText("201", test.text)
				}
				if got := strings.Join(r.store.details(telephony.CompletedCall), "; "); got != test.records {
					r.t.Errorf("records: %q, want %q", got, test.records)
				}
			})
		})
	}
}

func TestCompletedCallKeepsCLIRAndGroup(t *testing.T) {
	onRig(t, func(r *rig) {
		for index, phone := range []telephony.Phone{"201", "202"} {
			r.change(phone, func(s *telephony.Subscriber) {
				s.Groups = telephony.ClosedGroups{Memberships: []telephony.Membership{{Index: index + 1, Group: "board"}}, OutgoingAccess: true}
			})
		}
		r.play("202 calls 206; 201 sets #31#*01*01#202; 201 sets *17#; 202 ends; wait 6s; 201 answers")
		r.expectText("202", "*01*02# ANÓNIMO")
	})
}

func TestSpecificRecall(t *testing.T) {
	for specific, want := range map[bool]string{false: "201:ringing desk:ringing", true: "201:ringing"} {
		onRig(t, func(r *rig) {
			r.change("201", func(s *telephony.Subscriber) { s.Phones, s.SpecificRecall = []telephony.Phone{"201", "desk"}, specific })
			r.play(recalled)
			r.expect(want)
		})
	}
}

func TestBusyIsThePBXsTruth(t *testing.T) {
	onRig(t, func(r *rig) {
		r.pbx.engage("202", true)
		r.play("201 sets 202; 201 sets *17#; wait 1m")
		r.expect("")
		r.pbx.engage("202", false)
		r.play("wait 5100ms")
		if !slices.Contains(r.pbx.hearing(), "201:ringing") {
			r.t.Error("no recall")
		}
	})
}
