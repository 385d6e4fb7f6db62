package admin_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"telefonista/internal/settings/roster"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
	"telefonista/internal/web/admin"
)

const of201 = " /api/v1/subscribers/201"

func TestAnEditCannotOverwriteAnother(t *testing.T) {
	r := open(t)
	read := r.expect(http.StatusOK, "GET"+of201, "")
	var subscriber struct{ Provision json.RawMessage }
	if err := json.Unmarshal([]byte(read.body), &subscriber); err != nil {
		t.Fatal(err)
	}
	seen, provision := "If-Match: "+read.header.Get("ETag"), string(subscriber.Provision)
	now := r.expect(http.StatusOK, "PUT"+of201+"/dnd", `{"active":true}`, seen).header.Get("ETag")
	r.expect(http.StatusPreconditionFailed, "PUT"+of201+"/dnd", `{"active":false}`, seen)
	r.expect(http.StatusPreconditionFailed, "PUT"+of201, provision, seen)
	r.expect(http.StatusPreconditionFailed, "DELETE"+of201, "", seen)
	r.expect(http.StatusPreconditionRequired, "PUT"+of201, provision)
	r.expect(http.StatusOK, "PUT"+of201, provision, "If-Match: "+now)
	if s, err := r.store.Subscriber(t.Context(), "201"); err != nil || !s.DoNotDisturb.Voice.Active {
		t.Errorf("the first edit is lost (error %v)", err)
	}
}

func TestBadBodyNamesItsField(t *testing.T) {
	r := open(t)
	before := r.expect(http.StatusOK, "GET"+of201, "").body
	for _, bad := range []struct{ line, body, names string }{
		{"PUT" + of201 + "/dnd", `{"active":"yes"}`, "body.active"},
		{"PUT" + of201 + "/dnd", `{"active":true,"colour":1}`, "body.colour"},
		{"PUT" + of201 + "/dnd", `{`, "body"},
		{"PUT" + of201 + "/wake-up", `{"time":"25:00"}`, "body.time"},
		{"PUT" + of201 + "/forwarding/unconditional", `{"active":true,"to":"201"}`, "body.to"},
		{"PUT" + of201 + "/schedules/dnd", `{"schedule":"now and then"}`, "body.schedule"},
		{"PATCH" + of201, `{"pin":"73915x"}`, "body.pin"},
		{"POST /api/v1/webhooks", `{"url":"nowhere"}`, "body.url"},
		{"POST /api/v1/import", "number,pin\n203,x\n", "row 2"},
		{"GET /api/v1/records?cursor=x", "", "query.cursor"},
		{"PUT" + of201 + "/dnd", strings.Repeat(" ", 100<<10), "too large"},
	} {
		got := r.send(r.admin, bad.line, bad.body)
		if got.status/100 != 4 || got.header.Get("Content-Type") != "application/problem+json" || !strings.Contains(got.body, bad.names) || strings.Contains(got.body, "73915") {
			t.Errorf("%s: want a problem about %s, got %d %s", bad.line, bad.names, got.status, got.body)
		}
	}
	if after := r.expect(http.StatusOK, "GET"+of201, "").body; after != before {
		t.Errorf("the subscriber has changed to %s", after)
	}
}

func TestSecretsAreNeverReturned(t *testing.T) {
	r := open(t)
	const withheld = "912000111"
	var salt string
	err := r.store.Update(t.Context(), []telephony.Number{"201"}, func(s []*telephony.Subscriber) ([]telephony.Record, error) {
		s[0].BlockList = []telephony.Blocked{{Number: withheld, Withheld: true}}
		encoded, err := json.Marshal(s[0].PIN.Salt)
		salt = strings.Trim(string(encoded), `"`)
		return nil, err
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range []string{"GET" + of201, "GET /api/v1/subscribers", "GET /api/v1/export", "GET /api/v1/records", "GET /subscribers/201", "GET /board", "GET /audit"} {
		body := r.expect(http.StatusOK, line, "").body
		for _, secret := range []string{`"7391"`, ",7391", withheld, salt} {
			if strings.Contains(body, secret) {
				t.Errorf("%s shows %s", line, secret)
			}
		}
	}
}

func TestNamesStayText(t *testing.T) {
	r := open(t)
	for _, line := range []string{"GET /board", "GET /subscribers/202"} {
		page := r.expect(http.StatusOK, line, "")
		if strings.Contains(page.body, "<script>alert") || !strings.Contains(page.body, "&lt;script&gt;alert") ||
			!strings.HasPrefix(page.header.Get("Content-Security-Policy"), "default-src 'none'") {
			t.Errorf("%s: %v\n%s", line, page.header, page.body)
		}
	}
}

func (r rig) addSubscribers(n int) {
	r.Helper()
	for first := 0; first < n; first += roster.MaxRowsInServer {
		var file strings.Builder
		file.WriteString("number,name\n")
		for i := first; i < min(n, first+roster.MaxRowsInServer); i++ {
			fmt.Fprintf(&file, "%d,Name %d\n", 5_000_000+i, i)
		}
		r.expect(http.StatusOK, "POST /api/v1/import", file.String())
	}
}

func TestPagesHaveEverySubscriberOnce(t *testing.T) {
	r := open(t)
	r.addSubscribers(23)
	var numbers []telephony.Number
	for cursor, more := "", true; more; more = cursor != "" {
		var page storage.Page[admin.Subscriber]
		if err := json.Unmarshal([]byte(r.expect(http.StatusOK, "GET /api/v1/subscribers?limit=4&cursor="+cursor, "").body), &page); err != nil {
			t.Fatal(err)
		}
		for _, s := range page.Items {
			numbers = append(numbers, s.Number)
		}
		cursor = page.Next
	}
	if len(numbers) != 25 || len(slices.Compact(slices.Sorted(slices.Values(numbers)))) != 25 {
		t.Errorf("got %v", numbers)
	}
}

func TestSubscriberFollowsOnlyTheirOwnEvents(t *testing.T) {
	r := open(t)
	response, err := client.Do(r.request(r.token(access.Subscriber, "201"), "GET /api/v1/events", ""))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	r.expect(http.StatusOK, "PUT /api/v1/subscribers/202/dnd", `{"active":true}`)
	r.expect(http.StatusOK, "PUT"+of201+"/dnd", `{"active":true}`)
	for lines := bufio.NewScanner(response.Body); lines.Scan(); {
		if data, isData := strings.CutPrefix(lines.Text(), "data: "); isData {
			var record telephony.Record
			if err := json.Unmarshal([]byte(data), &record); err != nil || record.Subscriber != "201" || record.Service != telephony.DND || record.Door != telephony.ByAPI {
				t.Errorf("the first event is %s (error %v)", data, err)
			}
			return
		}
	}
	t.Error("the stream ended")
}

// BenchmarkLists compares 10,000 subscribers with ten times as many, by turns.
func BenchmarkLists(b *testing.B) {
	few, many := open(b), open(b)
	few.addSubscribers(10_000)
	many.addSubscribers(100_000)
	for name, line := range map[string]string{"board": "GET /board", "list": "GET /api/v1/subscribers", "lookup": "GET /api/v1/subscribers/5000123"} {
		b.Run(name, func(b *testing.B) {
			ask := func(r rig) time.Duration {
				start := time.Now()
				r.expect(http.StatusOK, line, "")
				return time.Since(start)
			}
			// The first request for the board reads every name.
			firstOfFew, firstOfMany := ask(few), ask(many)
			var taken [2][]time.Duration
			for b.Loop() {
				taken[0], taken[1] = append(taken[0], ask(few)), append(taken[1], ask(many))
			}
			median := func(i int) float64 { return slices.Sorted(slices.Values(taken[i]))[len(taken[i])/2].Seconds() * 1000 }
			b.ReportMetric(median(0), "ms")
			b.ReportMetric(median(1)/median(0), "x-at-tenfold")
			b.ReportMetric(firstOfFew.Seconds()*1000, "first-ms")
			b.ReportMetric(firstOfMany.Seconds()/firstOfFew.Seconds(), "first-x-at-tenfold")
		})
	}
}
