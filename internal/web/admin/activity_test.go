package admin_test

import (
	"bufio"
	"encoding/json"
	"net/http"
	"slices"
	"testing"
	"time"

	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/internal/web/admin"
)

func TestAWrongMethod(t *testing.T) {
	r := open(t)
	for line, want := range map[string]string{"GET /api/v1/import": "POST", "POST" + of201: "GET, HEAD, PUT, PATCH, DELETE"} {
		if got := r.expect(http.StatusMethodNotAllowed, line, "").header.Get("Allow"); got != want {
			t.Errorf("%s allows %q, want %q", line, got, want)
		}
	}
	r.expect(http.StatusNotFound, "POST /api/v1/nothing", "")
}

func TestAQuietStreamIsKeptAlive(t *testing.T) {
	admin.HurryKeepAlive(t)
	r := open(t)
	response, err := (&http.Client{Timeout: 30 * time.Second}).Do(r.request(r.admin, "GET /api/v1/events", ""))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	for lines := bufio.NewScanner(response.Body); lines.Text() != ": keep-alive"; {
		if !lines.Scan() {
			t.Fatalf("the stream ended without one: %v", lines.Err())
		}
	}
}

func TestRecordFilters(t *testing.T) {
	r := open(t)
	barred := telephony.Record{Kind: telephony.BarredCall, Subscriber: "912345678", Actor: "202", Door: telephony.ByKeypad, Service: telephony.DND}
	others := slices.Repeat([]telephony.Record{{Kind: telephony.WakeUpCall, Subscriber: "300", Door: telephony.ByTimer}}, 12_000)
	if err := r.store.Append(t.Context(), slices.Concat([]telephony.Record{barred, barred, barred}, others)); err != nil {
		t.Fatal(err)
	}
	for query, want := range map[string]struct{ records, pages int }{
		"subscriber=%2B351912345678": {3, 2}, "actor=202": {3, 2}, "kind=barred_call&limit=2": {3, 3}, "service=dnd": {3, 2},
		"door=import": {2, 2}, "door=import&subscriber=201&since=2020-01-01&until=2999-01-01T00:00:00Z": {1, 2},
		"since=2999-01-01": {0, 1}, "until=2020-01-01": {0, 1},
	} {
		records, pages := 0, 0
		for cursor := ""; pages == 0 || cursor != ""; pages++ {
			var page storage.Page[telephony.Record]
			if err := json.Unmarshal([]byte(r.expect(http.StatusOK, "GET /api/v1/records?"+query+"&cursor="+cursor, "").body), &page); err != nil {
				t.Fatal(err)
			}
			records, cursor = records+len(page.Items), page.Next
		}
		if records != want.records || pages != want.pages {
			t.Errorf("%s: %d records in %d pages, want %+v", query, records, pages, want)
		}
	}
}
