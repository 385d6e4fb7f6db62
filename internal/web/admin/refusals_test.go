package admin_test

import (
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
)

func TestAdministratorBarsWithoutThePIN(t *testing.T) {
	if s := open(t).subscriber("POST"+of201+"/barring/outgoing", `{"program":2}`); len(s.Private.Barring.Outgoing.Voice) != 1 {
		t.Errorf("the barring is %+v", s.Private.Barring)
	}
}

func TestETagDoesNotTellWithheldNumbersApart(t *testing.T) {
	r := open(t)
	etag := func(entry telephony.Blocked) string {
		r.change201(func(s *telephony.Subscriber) { s.BlockList = []telephony.Blocked{entry} })
		return r.expect(http.StatusOK, "GET"+of201, "").header.Get("ETag")
	}
	for _, withheld := range []bool{false, true} {
		if same := etag(telephony.Blocked{Number: mobile, Withheld: withheld}) == etag(telephony.Blocked{Number: "961111111", Withheld: withheld}); same != withheld {
			t.Errorf("withheld %t: the ETags are the same: %t", withheld, same)
		}
	}
}

func TestAttendantFollowsNoRecordOfTheSiteOrOfItsCosts(t *testing.T) {
	r := open(t)
	attendant := r.token(access.Attendant, "")
	r.expect(http.StatusOK, "POST /api/v1/tokens", `{"name":"crm","role":"attendant"}`)
	r.expect(http.StatusOK, "PUT"+of201+"/forwarding/unconditional", `{"active":true,"to":"`+foreign+`"}`)
	r.expect(http.StatusOK, "PUT"+of201+"/dnd", `{"active":true}`)
	const change = "to " + foreign
	for token, want := range map[string]string{r.admin: "added,added,token made for crm," + change + "," + change + ",on", attendant: change + ",on"} {
		if got := strings.Join(r.replayed(token, "on"), ","); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAttendantsStreamEndsWithTheirNumber(t *testing.T) {
	r := open(t)
	response, err := (&http.Client{Timeout: 10 * time.Second}).Do(r.request(r.token(access.Attendant, "201"), "GET /api/v1/events", ""))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	r.expect(http.StatusNoContent, "DELETE"+of201, "")
	if _, err := io.Copy(io.Discard, response.Body); err != nil || response.StatusCode != http.StatusOK {
		t.Errorf("status %d, error %v", response.StatusCode, err)
	}
}

func TestNoSubscriberIsAddedByMistake(t *testing.T) {
	r := open(t)
	const of = " /api/v1/subscribers/"
	r.expect(http.StatusPreconditionFailed, "PUT"+of+mobile, "{}", `If-Match: "seen"`)
	r.expect(http.StatusUnprocessableEntity, "PUT"+of+"00351"+mobile, "{}")
	r.expect(http.StatusOK, "POST /api/v1/import?dry_run=true", "number\n"+mobile+"\n")
	r.expect(http.StatusNotFound, "GET"+of+mobile, "")
	r.expect(http.StatusOK, "PUT"+of+mobile, "{}")
}

func TestProblemDoesNotRepeatTheValue(t *testing.T) {
	got := open(t).expect(http.StatusUnprocessableEntity, "PATCH"+of201, `{"pin":7391}`).body
	if !strings.Contains(got, "body.pin") || strings.Contains(got, "7391") {
		t.Errorf("the problem is %s", got)
	}
}

func TestOversizedSignInIsNotRead(t *testing.T) {
	r := open(t)
	r.addAccount("ana")
	r.addAccount("") // the name of an unread form; an unknown one is slow to refuse
	for padding, want := range map[int]int{100: http.StatusSeeOther, 5000: http.StatusUnauthorized} {
		form := "name=ana&password=" + url.QueryEscape(password) + "&padding=" + strings.Repeat("x", padding)
		if got := r.send("", "POST /sign-in", form, "Content-Type: application/x-www-form-urlencoded"); got.status != want {
			t.Errorf("with %d bytes more: got %d, want %d", padding, got.status, want)
		}
	}
}
