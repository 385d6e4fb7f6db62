package admin_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"telefonista/internal/web/admin"
)

func openWithDefaults(t *testing.T) rig {
	t.Helper()
	return open(t, "TELEFONISTA_DEFAULTS_JOIN_OUTSIDE=yes", "TELEFONISTA_DEFAULTS_BARRING_FIXED=2 3", "TELEFONISTA_DEFAULTS_CALL_WAITING=yes")
}

func (r rig) subscriber(line, body string, headers ...string) (s admin.Subscriber) {
	r.Helper()
	if err := json.Unmarshal([]byte(r.expect(http.StatusOK, line, body, headers...).body), &s); err != nil {
		r.Fatal(err)
	}
	return s
}

func TestPuttingBackWhatWasReadChangesNothing(t *testing.T) {
	r := openWithDefaults(t)
	r.expect(http.StatusOK, "PATCH"+of201, `{"join_outside":"no"}`)
	read := r.expect(http.StatusOK, "GET"+of201, "")
	var subscriber struct{ Provision json.RawMessage }
	if err := json.Unmarshal([]byte(read.body), &subscriber); err != nil {
		t.Fatal(err)
	}
	const own = `{"name":"Um","phones":["201"],"opt_out":["join_outside"]}`
	if string(subscriber.Provision) != own {
		t.Errorf("the provision is %s", subscriber.Provision)
	}
	// The second is from a client that drops the fields which it does not know.
	for _, body := range []string{own, `{"name":"Um","phones":["201"]}`} {
		if got := r.expect(http.StatusOK, "PUT"+of201, body, "If-Match: "+read.header.Get("ETag")); got.body != read.body {
			t.Errorf("%s:\n got %s\nwant %s", body, got.body, read.body)
		}
	}
}

func TestPutOptsOutOnlyOfWhatItStates(t *testing.T) {
	r := openWithDefaults(t)
	s := r.subscriber("PUT /api/v1/subscribers/203", `{"joins_outside":false}`)
	if s.Effective.JoinsOutside || len(s.Effective.Fixed.Outgoing.Voice) != 2 || !s.Private.CallWaiting {
		t.Errorf("got %+v", s.Effective)
	}
	if s = r.subscriber("PUT /api/v1/subscribers/203", `{"opt_out":["barring_fixed"]}`, "If-Match: *"); !s.Effective.JoinsOutside || s.Effective.Fixed.Outgoing.Voice != nil {
		t.Errorf("got %+v", s.Effective)
	}
	if s = r.subscriber("PUT /api/v1/subscribers/203", `{"opt_out":[]}`, "If-Match: *"); len(s.Inherited) != 3 {
		t.Errorf("it inherits only %v", s.Inherited)
	}
	for body, field := range map[string]string{`{"opt_out":["name"]}`: "body.opt_out", `{"carry":"always"}`: "body.carry"} {
		if got := r.expect(http.StatusUnprocessableEntity, "PUT"+of201, body, "If-Match: *"); !strings.Contains(got.body, field) {
			t.Errorf("%s: got %s", body, got.body)
		}
	}
}

func TestConsoleAndExportDoNotFreezeDefaults(t *testing.T) {
	r := openWithDefaults(t)
	if page := r.expect(http.StatusOK, "GET /subscribers/201/provision", "").body; !strings.Contains(page, `name="barring_fixed" value="" placeholder="2 3"`) {
		t.Errorf("the page does not show the default as one:\n%s", page)
	}
	exported := r.expect(http.StatusOK, "GET /api/v1/export", "").body
	if got := r.expect(http.StatusOK, "POST /api/v1/import", exported).body; !strings.Contains(got, `"unchanged":2`) {
		t.Errorf("importing the export gives %s", got)
	}
	if s := r.subscriber("PATCH"+of201, `{"barring_fixed":"2 3"}`); s.Provision.Fixed.Outgoing.Voice == nil {
		t.Error("a value that equals the default did not become the subscriber's own")
	}
	if s := r.subscriber("PATCH"+of201, `{"barring_fixed":""}`); len(s.Inherited) != 3 {
		t.Errorf("an emptied cell does not inherit: %v", s.Inherited)
	}
}
