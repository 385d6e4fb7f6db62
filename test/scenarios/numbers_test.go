package scenarios

import (
	"net/http"
	"strings"
	"testing"

	"telefonista/internal/telephony"
	"telefonista/test/office"
)

func putSetting(t *testing.T, o *office.Office, path, body string) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodPut, o.Lab().APIURL()+"/api/v1/subscribers/"+path, strings.NewReader(body))
	if err != nil {
		t.Fatal(err)
	}
	request.Header.Set("Authorization", "Bearer "+o.Lab().APIToken())
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		t.Fatalf("%s: %s", path, response.Status)
	}
}

// Field case 32.
func TestNumberWithSpacesIsReached(t *testing.T) {
	o := open(t, office.WithConsole())
	putSetting(t, o, "202/forwarding/unconditional", `{"active":true,"to":"912 345 678"}`)
	putSetting(t, o, "201/abbreviations/7", `{"number":"912 345 678"}`)
	// As the first release stored them.
	o.Change(func(s *telephony.Subscriber) {
		s.Schedules = telephony.Schedules{Forward: "mon-sun", ForwardTo: "912 345 678"}
	}, "203")
	o.Change(func(s *telephony.Subscriber) {
		s.Screening = map[int]telephony.ScreeningList{1: {Callers: []string{"201"}, To: "912 345 678"}}
		s.Selective = map[telephony.Condition]telephony.Selection{telephony.Always: {List: 1, Active: true}}
	}, "204")
	for _, dialled := range []string{"202", "*19*7#", "203", "204"} {
		reaches(o.Phone("201").Dial(dialled), o.Trunk()).For(mobile)
	}
}
