package admin_test

import (
	"crypto/pbkdf2"
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
)

// follow opens an event stream, which lasts until it is closed or the test ends.
func (r rig) follow(token string) (allowed bool, end func()) {
	r.Helper()
	response, err := client.Do(r.request(token, "GET /api/v1/events", ""))
	if err != nil {
		r.Fatal(err)
	}
	end = func() { response.Body.Close() }
	r.Cleanup(end)
	return response.StatusCode == http.StatusOK, end
}

// Field case 34.
func TestOneUsersStreamsShutNobodyElseOut(t *testing.T) {
	r := open(t)
	opens := func(role access.Role, own telephony.Number, tries int) (opened int) {
		for range tries {
			if allowed, _ := r.follow(r.token(role, own)); allowed {
				opened++
			}
		}
		return opened
	}
	_, end := r.follow(r.token(access.Subscriber, "201"))
	if got := opens(access.Subscriber, "201", 63); got != 3 {
		t.Errorf("201 has opened %d more", got)
	}
	end()
	for start := time.Now(); opens(access.Subscriber, "201", 1) == 0; time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > 10*time.Second {
			t.Fatal("a closed stream still counts")
		}
	}
	others := 0
	for i := range 12 {
		others += opens(access.Subscriber, telephony.Number(fmt.Sprint(202+i)), 4)
	}
	if attendant, admin := opens(access.Attendant, "", 17), opens(access.Administrator, "", 1); others != 44 || attendant != 16 || admin != 1 {
		t.Errorf("other subscribers have opened %d, the attendant %d and the administrator %d", others, attendant, admin)
	}
}

func TestStreamEndsWithItsCredentials(t *testing.T) {
	r := open(t)
	token := r.token(access.Attendant, "")
	response, err := (&http.Client{Timeout: 10 * time.Second}).Do(r.request(token, "GET /api/v1/events", ""))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	r.expect(http.StatusNoContent, "DELETE /api/v1/tokens/"+access.ID(token), "")
	if _, err := io.Copy(io.Discard, response.Body); err != nil || response.StatusCode != http.StatusOK {
		t.Errorf("status %d, error %v", response.StatusCode, err)
	}
}

const password = "a long password"

// addAccount stores an attendant whose password is quick to check.
func (r rig) addAccount(name string) {
	r.Helper()
	type account struct {
		access.Identity
		Salt   string `json:"salt"`
		Rounds int    `json:"pbkdf2_sha256_rounds"`
		Hash   []byte `json:"hash"`
	}
	hash, err := pbkdf2.Key(sha256.New, password, []byte(name), 1, sha256.Size)
	if err == nil {
		err = storage.TableOf[account](r.store, storage.Accounts).Put(r.Context(), name, &account{access.Identity{Name: name, Role: access.Attendant}, name, 1, hash})
	}
	if err != nil {
		r.Fatal(err)
	}
}

// signsIn expects a status, and returns the cookies as a header.
func (r rig) signsIn(want int, name, password string, headers ...string) string {
	r.Helper()
	form := url.Values{"name": {name}, "password": {password}}.Encode()
	got := r.send("", "POST /sign-in", form, append(headers, "Content-Type: application/x-www-form-urlencoded")...)
	if got.status != want {
		r.Fatalf("%s with %q: got %d, want %d", name, headers, got.status, want)
	}
	var cookies []string
	for _, cookie := range got.header.Values("Set-Cookie") {
		cookies = append(cookies, strings.Split(cookie, ";")[0])
	}
	return "Cookie: " + strings.Join(cookies, "; ")
}

// Field case 34.
func TestWrongPasswordsBehindAProxyShutNobodyElseOut(t *testing.T) {
	r := open(t)
	const guesser, colleague = "X-Forwarded-For: 192.0.2.1", "X-Forwarded-For: 192.0.2.2"
	for i := range 6 {
		name := fmt.Sprint("user", i)
		r.addAccount(name)
		for range 5 {
			r.signsIn(http.StatusUnauthorized, name, "guess", guesser)
		}
	}
	r.signsIn(http.StatusTooManyRequests, "user0", password, guesser)
	r.signsIn(http.StatusSeeOther, "user0", password, colleague)
}

func TestBrowserThatHasSignedInKeepsItsTries(t *testing.T) {
	r := open(t)
	r.addAccount("ana")
	r.addAccount("rui")
	anas, ruis := r.signsIn(http.StatusSeeOther, "ana", password), r.signsIn(http.StatusSeeOther, "rui", password)
	for range 5 {
		r.signsIn(http.StatusUnauthorized, "ana", "guess")
	}
	r.signsIn(http.StatusTooManyRequests, "ana", password)
	r.signsIn(http.StatusTooManyRequests, "ana", password, ruis)
	r.signsIn(http.StatusSeeOther, "ana", password, anas)
	for range 5 {
		r.signsIn(http.StatusUnauthorized, "ana", "guess", anas)
	}
	r.signsIn(http.StatusTooManyRequests, "ana", password, anas)
}

func TestChangingAPasswordNeedsTheOldOne(t *testing.T) {
	r := open(t)
	r.addAccount("ana")
	session := r.signsIn(http.StatusSeeOther, "ana", password)
	for i, want := range append(slices.Repeat([]int{http.StatusUnprocessableEntity}, 5), http.StatusTooManyRequests) {
		if got := r.send("", "PUT /api/v1/me/password", `{"old":"guess","password":"another password"}`, session, "X-Telefonista: 1"); got.status != want {
			t.Errorf("try %d: got %d, want %d", i+1, got.status, want)
		}
	}
	r.signsIn(http.StatusSeeOther, "ana", password)
}

func TestSessionCookieIsKeptFromScriptsAndOtherSites(t *testing.T) {
	r := open(t)
	r.addAccount("ana")
	got := r.send("", "POST /sign-in", url.Values{"name": {"ana"}, "password": {password}}.Encode(),
		"Content-Type: application/x-www-form-urlencoded", "X-Forwarded-Proto: https")
	if cookie := got.header.Get("Set-Cookie"); !strings.HasSuffix(cookie, "Max-Age=43200; HttpOnly; Secure; SameSite=Strict") {
		t.Errorf("the cookie is %s", cookie)
	}
}

func TestOneSubscriberCannotFloodTheRecords(t *testing.T) {
	r := open(t)
	token, accepted := r.token(access.Subscriber, "201"), 0
	for accepted < 1000 && r.send(token, "DELETE"+of201+"/wake-up", "").status == http.StatusOK {
		accepted++
	}
	if accepted < 300 || accepted == 1000 {
		t.Errorf("%d changes were accepted", accepted)
	}
	if got := r.send(r.token(access.Subscriber, "202"), "DELETE /api/v1/subscribers/202/wake-up", ""); got.status != http.StatusOK {
		t.Errorf("another subscriber got %d", got.status)
	}
}
