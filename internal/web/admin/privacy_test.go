package admin_test

import (
	"bufio"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
)

const (
	mobile  = "912345678"
	foreign = "00442079460000"
)

// answers returns all that a token gets from some requests.
func (r rig) answers(token string, lines ...string) (all string) {
	r.Helper()
	for _, line := range lines {
		got := r.send(token, line, "")
		all += http.StatusText(got.status) + got.header.Get("ETag") + got.body + "\n"
	}
	return all
}

func explaining(question string) []string {
	return []string{"GET /api/v1/explain?" + question, "GET /explain?" + question}
}

// Field case 31.
func TestAttendantsAnswersDoNotDependOnWhatIsPrivate(t *testing.T) {
	r := open(t)
	attendant := r.token(access.Attendant, "")
	for name, secret := range map[string]struct {
		question string
		set      func(*telephony.Subscriber)
	}{
		"short number": {"from=201&to=" + url.QueryEscape("*19*7#"), func(s *telephony.Subscriber) { s.Abbreviations = map[int]string{7: mobile} }},
		"block list":   {"from=" + mobile + "&to=201", func(s *telephony.Subscriber) { s.BlockList = []telephony.Blocked{{Number: mobile}} }},
		"withheld":     {"from=" + mobile + "&to=201", func(s *telephony.Subscriber) { s.BlockList = []telephony.Blocked{{Number: mobile, Withheld: true}} }},
		"screening": {"from=202&to=201", func(s *telephony.Subscriber) {
			s.Screening = map[int]telephony.ScreeningList{1: {Callers: []string{"202"}, To: mobile}}
			s.Selective = map[telephony.Condition]telephony.Selection{telephony.WhenBusy: {List: 1, Active: true}}
		}},
		"own barring":      {"from=201&to=" + foreign, func(s *telephony.Subscriber) { s.Barring.Outgoing.Voice = []int{2} }},
		"fixed barring":    {"from=201&to=" + foreign, func(s *telephony.Subscriber) { s.Fixed.Outgoing.Voice = []int{2} }},
		"incoming barring": {"from=202&to=201", func(s *telephony.Subscriber) { s.Barring.Incoming.Voice = []int{1} }},
		"rejection":        {"from=202&to=201&withheld=true", func(s *telephony.Subscriber) { s.RejectAnonymous = true }},
	} {
		r.change201(func(s *telephony.Subscriber) { *s = *telephony.NewSubscriber("201") })
		questions := explaining(secret.question)
		everything := append([]string{"GET" + of201, "GET /api/v1/subscribers", "GET /subscribers/201", "GET /board"}, questions...)
		before, whole := r.answers(attendant, everything...), r.answers(r.admin, questions...)
		r.change201(secret.set)
		if after := r.answers(attendant, everything...); after != before {
			t.Errorf("%s: the attendant's answers change from\n%s\nto\n%s", name, before, after)
		}
		if r.answers(r.admin, questions...) == whole {
			t.Errorf("%s: the administrator's explanation does not show it", name)
		}
	}
}

func TestAttendantIsExplainedWhatTheyCanRead(t *testing.T) {
	r := open(t)
	r.expect(http.StatusOK, "PUT"+of201+"/forwarding/unconditional", `{"active":true,"to":"202"}`)
	r.expect(http.StatusOK, "PATCH /api/v1/subscribers/202", `{"dnd_schedule":"09:00-10:00","zone":"Asia/Tokyo"}`)
	r.change201(func(s *telephony.Subscriber) {
		s.Abbreviations, s.BlockList = map[int]string{7: mobile}, []telephony.Blocked{{Number: "961111111"}, {Number: "962222222", Withheld: true}}
	})
	other, own, short := r.token(access.Attendant, ""), r.token(access.Attendant, "201"), "from=201&to="+url.QueryEscape("*19*7#")
	for _, test := range []struct{ token, question, want string }{
		{other, "from=" + mobile + "&to=201&at=2027-01-04T09:30:00Z", `"reaches":"202"`},
		{other, "from=" + mobile + "&to=201&at=2027-01-04T00:30:00Z", `"rule":"dnd"`},
		{other, "from=201&to=202", `"partial":true`},
		{other, "from=201&to=202&language=en", "A real call may fare otherwise"},
		{other, short, "Forbidden"},
		{own, short, `"reaches":"` + mobile},
		{own, "from=961111111&to=201", `"rule":"block-list"`},
		{own, "from=962222222&to=201", `"rule":"diversion"`},
		{own, "from=anonymous&to=201", `"rule":"diversion"`},
	} {
		if got := r.answers(test.token, explaining(test.question)...); !strings.Contains(got, test.want) {
			t.Errorf("%s: no %s in %s", test.question, test.want, got)
		}
	}
}

func TestEachRoleReadsItsOwnPart(t *testing.T) {
	r := open(t)
	r.expect(http.StatusOK, "PUT"+of201+"/abbreviations/7", `{"number":"`+mobile+`"}`)
	for name, test := range map[string]struct {
		token              string
		private, provision bool
	}{
		"administrator":      {r.admin, true, true},
		"subscriber":         {r.token(access.Subscriber, "201"), true, false},
		"attendant":          {r.token(access.Attendant, ""), false, false},
		"attendant with 202": {r.token(access.Attendant, "202"), false, false},
	} {
		for _, lines := range [][]string{{"GET" + of201}, {"GET /subscribers/201", "GET /subscribers/201/provision"}} {
			got := r.answers(test.token, lines...)
			if strings.Contains(got, mobile) != test.private || strings.Contains(got, `"phones"`) != test.provision {
				t.Errorf("%s as %s: %s", lines, name, got)
			}
		}
	}
}

func TestETagGuardsEveryRole(t *testing.T) {
	r := open(t)
	for _, token := range []string{r.token(access.Attendant, ""), r.token(access.Subscriber, "201")} {
		r.expect(http.StatusOK, "PUT"+of201+"/dnd", `{"active":false}`)
		seen := "If-Match: " + r.send(token, "GET"+of201, "").header.Get("ETag")
		r.change201(func(s *telephony.Subscriber) {
			s.Fixed.Outgoing.Voice = append(s.Fixed.Outgoing.Voice, 2)
			s.Completion.Awaited = append(s.Completion.Awaited, telephony.Awaited{Destination: "202"})
		})
		for _, want := range []int{http.StatusOK, http.StatusPreconditionFailed} {
			if got := r.send(token, "PUT"+of201+"/dnd", `{"active":true}`, seen); got.status != want {
				t.Errorf("got %d, want %d", got.status, want)
			}
		}
	}
}

func TestTryingOutAnothersBarringLeavesARecord(t *testing.T) {
	r := open(t)
	r.expect(http.StatusOK, "PATCH"+of201, `{"barring_fixed":"2"}`)
	for _, token := range []string{r.token(access.Subscriber, "201"), r.token(access.Attendant, "")} {
		if got := r.send(token, "PUT"+of201+"/forwarding/unconditional", `{"active":true,"to":"`+foreign+`"}`); got.status != http.StatusUnprocessableEntity {
			t.Fatalf("got %d", got.status)
		}
	}
	got := r.expect(http.StatusOK, "GET /api/v1/records", "").body
	if strings.Count(got, "refused") != 1 || !strings.Contains(got, `"actor":"attendant","door":"api","detail":"refused: forwarding/unconditional"`) {
		t.Errorf("the records are %s", got)
	}
}

// replayed returns the details of the records that a token gets from the start, up to the last.
func (r rig) replayed(token, last string) (details []string) {
	r.Helper()
	response, err := client.Do(r.request(token, "GET /api/v1/events", "", "Last-Event-ID: 0-0"))
	if err != nil {
		r.Fatal(err)
	}
	defer response.Body.Close()
	for lines := bufio.NewScanner(response.Body); !slices.Contains(details, last) && lines.Scan(); {
		var record telephony.Record
		if data, isData := strings.CutPrefix(lines.Text(), "data: "); isData && json.Unmarshal([]byte(data), &record) == nil {
			details = append(details, record.Detail)
		}
	}
	return details
}

func TestEventsShowEachRoleItsOwnPart(t *testing.T) {
	r := open(t)
	r.expect(http.StatusOK, "PUT"+of201+"/abbreviations/1", `{"number":"961111111"}`)
	subscriber, attendant := r.token(access.Subscriber, "201"), r.token(access.Attendant, "")
	r.expect(http.StatusOK, "POST"+of201+"/block-list", `{"number":"`+mobile+`"}`)
	for _, withheld := range []bool{true, false} {
		r.route(telephony.Question{From: mobile, To: "201", Withheld: withheld})
	}
	r.expect(http.StatusOK, "PUT"+of201+"/dnd", `{"active":true}`)
	const blocked, barred = "blocked " + mobile, "from " + mobile + " by the block list"
	for token, want := range map[string][]string{
		r.admin:    {"added", "added", "1 is 961111111", blocked, "from  by the block list", barred, "on"},
		subscriber: {blocked, barred, "on"},
		attendant:  {"on"},
	} {
		if got := r.replayed(token, "on"); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestCompletionsHideAWithheldRequester(t *testing.T) {
	r := open(t)
	for _, withheld := range []bool{false, true} {
		r.change201(func(s *telephony.Subscriber) {
			request := telephony.CompletionRequest{Service: telephony.CCBS, Attempt: telephony.Attempt{Caller: telephony.Party{Number: "202", Withheld: withheld}}}
			s.Completion = telephony.Completion{Queue: []telephony.CompletionRequest{request}, Due: tomorrow}
		})
		if got := r.expect(http.StatusOK, "GET /api/v1/completions", "").body; strings.Contains(got, `"202"`) == withheld || !strings.Contains(got, "ccbs") {
			t.Errorf("withheld %t: %s", withheld, got)
		}
	}
}

var tomorrow = time.Now().AddDate(0, 0, 1)

// route stores the records that a call would make.
func (r rig) route(call telephony.Question) {
	r.Helper()
	verdict, err := r.site.Explain(telephony.Stored(r.Context(), r.store), call)
	for i := range verdict.Records {
		verdict.Records[i].Time = time.Now()
	}
	if err := errors.Join(err, r.store.Append(r.Context(), verdict.Records)); err != nil {
		r.Fatal(err)
	}
}
