package admin_test

import (
	"net/http"
	"os"
	"strings"
	"testing"

	"telefonista/internal/telephony"
)

func TestARefusalSaysWhy(t *testing.T) {
	r := open(t)
	r.expect(http.StatusOK, "PATCH"+of201, `{"barring_fixed":"2","pin":"1234","services":"cfu icb dnd"}`)
	const always = "PUT" + of201 + "/forwarding/unconditional"
	for _, test := range []struct {
		line, body string
		want       telephony.Reason
	}{
		{always, `{"active":true,"to":"201"}`, telephony.ReasonOwnNumber},
		{always, `{"active":true,"to":"112"}`, telephony.ReasonEmergencyNumber},
		{always, `{"active":true,"to":"` + foreign + `"}`, telephony.ReasonBarredNumber},
		{always, `{"active":false,"to":"` + foreign + `"}`, telephony.ReasonBarredNumber},
		{always, `{"active":true,"to":"soon"}`, telephony.ReasonNotANumber},
		{always, `{"active":true}`, telephony.ReasonNoTarget},
		{"PUT" + of201 + "/acr", `{"active":true}`, telephony.ReasonNotGranted},
		{"POST" + of201 + "/block-list", `{"number":"5555555"}`, telephony.ReasonBlocksNothing},
		{"PUT" + of201 + "/schedules/dnd", `{"schedule":"someday"}`, telephony.ReasonBadSchedule},
		{"PUT" + of201 + "/pin", `{"old":"4321","new":"5678"}`, telephony.ReasonWrongPIN},
	} {
		english := r.expect(http.StatusUnprocessableEntity, test.line, test.body).body
		portuguese := r.expect(http.StatusUnprocessableEntity, test.line, test.body, "Accept-Language: pt-PT").body
		if code := `"code":"` + string(test.want) + `"`; !strings.Contains(english, code) || !strings.Contains(portuguese, code) || english == portuguese {
			t.Errorf("want %s in two languages:\n%s\n%s", test.want, english, portuguese)
		}
	}
	if got := r.expect(http.StatusPreconditionFailed, always, `{"active":false}`, `If-Match: "old"`).body; !strings.Contains(got, `"code":"changed"`) {
		t.Errorf("a stale change gets %s", got)
	}
}

func TestATargetIsKeptWhileForwardingIsOff(t *testing.T) {
	r := open(t)
	if got := r.expect(http.StatusOK, "PUT"+of201+"/forwarding/user-busy", `{"active":false,"to":"203"}`).body; !strings.Contains(got, `"voice":{"to":"203"}`) {
		t.Errorf("201 is %s", got)
	}
}

func TestEveryReasonIsDescribed(t *testing.T) {
	page, err := os.ReadFile("../../../docs/api.md")
	for _, reason := range telephony.Reasons() {
		if !strings.Contains(string(page), "`"+string(reason)+"`") {
			t.Errorf("api.md lacks %s (error %v)", reason, err)
		}
	}
}
