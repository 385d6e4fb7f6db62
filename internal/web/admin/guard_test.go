package admin_test

import (
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
)

// opened says who besides administrators may use a route: an attendant (a),
// the subscriber in its path (o), any other subscriber (s). All other routes are closed.
func opened() map[string]string {
	const own = " /api/v1/subscribers/{number}"
	routes := map[string]string{}
	for who, lines := range map[string][]string{
		"aos": {"GET /api/v1/me", "PUT /api/v1/me/password", "DELETE /api/v1/me/session", "GET /api/v1/events", "GET /api/v1/barring-programs", "GET /card", "GET /account"},
		"a": {
			"GET /api/v1/subscribers", "GET /api/v1/calls", "GET /api/v1/conferences", "GET /api/v1/wake-ups", "GET /api/v1/completions",
			"GET /api/v1/wake-ups/unconfirmed", "DELETE" + own + "/recurring-wake-up/unconfirmed",
			"GET /api/v1/explain", "GET /board", "GET /explain", "GET /metrics",
		},
		"ao": {
			"GET /subscribers/{number}", "GET" + own, "PUT" + own + "/dnd", "PUT" + own + "/wake-up", "DELETE" + own + "/wake-up",
			"PUT" + own + "/recurring-wake-up", "DELETE" + own + "/recurring-wake-up",
			"PUT" + own + "/schedules/dnd", "PUT" + own + "/schedules/forwarding", "PUT" + own + "/forwarding/" + string(telephony.Always),
			"PUT" + own + "/forwarding/" + string(telephony.WhenBusy), "PUT" + own + "/forwarding/" + string(telephony.WhenNoReply),
			"PUT" + own + "/forwarding/" + string(telephony.WhenUnreachable),
		},
		"o": {
			"PUT" + own + "/selective/" + string(telephony.Always), "PUT" + own + "/selective/" + string(telephony.WhenBusy),
			"PUT" + own + "/selective/" + string(telephony.WhenNoReply), "PUT" + own + "/screening/{item}", "DELETE" + own + "/screening/{item}",
			"POST" + own + "/block-list", "DELETE" + own + "/block-list/{item}", "DELETE" + own + "/block-list/withheld",
			"PUT" + own + "/abbreviations/{item}", "DELETE" + own + "/abbreviations/{item}",
			"PUT" + own + "/acr", "PUT" + own + "/call-waiting", "PUT" + own + "/pin", "GET" + own + "/history", "DELETE" + own + "/history", "POST" + own + "/calls",
			"GET /subscribers/{number}/history", "PUT" + own + "/ring-also", "PUT" + own + "/missed-calls",
			"GET" + own + "/action-urls", "POST" + own + "/action-urls", "DELETE" + own + "/action-urls",
		},
	} {
		for _, line := range lines {
			routes[line] = who
		}
	}
	return routes
}

func TestEveryRouteAgainstEveryRole(t *testing.T) {
	r := open(t)
	var document struct {
		Paths map[string]map[string]json.RawMessage
	}
	if err := json.Unmarshal([]byte(r.expect(http.StatusOK, "GET /api/v1/openapi.json", "").body), &document); err != nil {
		t.Fatal(err)
	}
	routes := []string{"GET /board", "GET /subscribers/{number}", "GET /explain", "GET /import", "GET /audit", "GET /card", "GET /account", "GET /metrics",
		"GET /subscribers/{number}/history", "GET /subscribers/{number}/provision", "GET /add", "GET /accounts", "GET /tokens", "GET /webhooks", "GET /mcid"}
	for path, methods := range document.Paths {
		for method := range methods {
			routes = append(routes, strings.ToUpper(method)+" /api/v1"+path)
		}
	}
	allowed := opened()
	for _, route := range routes {
		line := strings.NewReplacer("{number}", "201", "{item}", "1", "{name}", "none").Replace(route)
		for _, stranger := range []string{"", "tft_guessed"} {
			if got := r.send(stranger, line, "{}"); got.status != http.StatusUnauthorized && got.header.Get("Location") != "/sign-in" {
				t.Errorf("%s without credentials: %d", route, got.status)
			}
		}
		for who, is := range map[string]access.Identity{
			"a": {Role: access.Attendant}, "": {Role: access.Administrator},
			"o": {Role: access.Subscriber, Subscriber: "201"}, "s": {Role: access.Subscriber, Subscriber: "202"},
		} {
			// Each token is new, as deleting a subscriber revokes the earlier ones.
			got := r.send(r.token(is.Role, is.Subscriber), line, "{}")
			if refused := got.status == http.StatusForbidden; refused == strings.Contains(allowed[route], who) || got.status >= http.StatusInternalServerError {
				t.Errorf("%s as %q: %d %s", route, who, got.status, got.body)
			}
		}
		delete(allowed, route)
	}
	if len(allowed) > 0 {
		t.Errorf("the API lacks %v", allowed)
	}
	r.expect(http.StatusNotFound, "GET /api/v1/lab/phones", "")
	if got := r.send("", "GET /healthz", ""); got.status != http.StatusOK {
		t.Errorf("the health check got %d", got.status)
	}
}

func (r rig) signIn(name, password string) reply {
	r.Helper()
	return r.send("", "POST /sign-in", url.Values{"name": {name}, "password": {password}}.Encode(), "Content-Type: application/x-www-form-urlencoded")
}

func TestSessionIsOfNoUseToAnotherSite(t *testing.T) {
	r := open(t)
	r.expect(http.StatusNoContent, "PUT /api/v1/accounts/201", `{"role":"subscriber","subscriber":"201","password":"a long password"}`)
	cookie, _, _ := strings.Cut("Cookie: "+r.signIn("201", "a long password").header.Get("Set-Cookie"), ";")
	const line, body, script = "PUT /api/v1/subscribers/201/dnd", `{"active":true}`, "X-Telefonista: 1"
	for want, headers := range map[int][]string{
		http.StatusOK:           {cookie, script},
		http.StatusUnauthorized: {cookie},
		http.StatusForbidden:    {cookie, script, "Sec-Fetch-Site: cross-site"},
	} {
		if got := r.send("", line, body, headers...); got.status != want {
			t.Errorf("with %d headers: got %d, want %d", len(headers), got.status, want)
		}
	}
	r.expect(http.StatusNoContent, "DELETE /api/v1/subscribers/201", "")
	if got := r.send("", "GET /api/v1/me", "", cookie); got.status != http.StatusUnauthorized {
		t.Errorf("the session outlived its subscriber: %d", got.status)
	}
}

func TestSignInIsLimitedAndTakesNoPIN(t *testing.T) {
	r := open(t)
	r.addAccount("201")
	for range 5 {
		if got := r.signIn("201", "7391"); got.status != http.StatusUnauthorized {
			t.Fatalf("signing in with the PIN got %d", got.status)
		}
	}
	if got := r.signIn("201", "7391"); got.status != http.StatusTooManyRequests {
		t.Errorf("the sixth try got %d", got.status)
	}
}

func TestRevokedTokenIsRefused(t *testing.T) {
	r := open(t)
	secret := r.token(access.Attendant, "")
	if list := r.expect(http.StatusOK, "GET /api/v1/tokens", "").body; strings.Contains(list, secret) || !strings.Contains(list, access.ID(secret)) {
		t.Errorf("the list should have the hash alone: %s", list)
	}
	r.expect(http.StatusNoContent, "DELETE /api/v1/tokens/"+access.ID(secret), "")
	if got := r.send(secret, "GET /api/v1/me", ""); got.status != http.StatusUnauthorized {
		t.Errorf("got %d", got.status)
	}
}
