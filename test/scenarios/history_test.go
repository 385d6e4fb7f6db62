package scenarios

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"telefonista/internal/lab/softphone"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/test/office"
)

// api makes a request as the lab's administrator.
func api(t *testing.T, o *office.Office, method, path, body string) (status int, reply string) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, o.Lab().APIURL()+"/api/v1"+path, strings.NewReader(body))
	if err != nil {
		t.Fatal(err)
	}
	request.Header = http.Header{"Authorization": {"Bearer " + o.Lab().APIToken()}, "Content-Type": {"application/json"}}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	text, _ := io.ReadAll(response.Body) // a short one fails the test's own check
	return response.StatusCode, string(text)
}

// hasHistory expects a subscriber's calls, oldest first.
func hasHistory(t *testing.T, o *office.Office, number string, want ...string) {
	t.Helper()
	var got []string
	defer func() {
		if t.Failed() {
			t.Logf("the history of %s is %q", number, got)
		}
	}()
	o.Await(fmt.Sprintf("the history of %s is %q", number, want), func() bool {
		var page storage.Page[telephony.HistoryEntry]
		_, reply := api(t, o, "GET", "/subscribers/"+number+"/history", "")
		if err := json.Unmarshal([]byte(reply), &page); err != nil {
			t.Fatal(err)
		}
		got = nil
		for _, call := range slices.Backward(page.Items) {
			got = append(got, strings.Join(strings.Fields(fmt.Sprintf("%s %s %s %s", call.Kind, call.Number, call.Result, call.To)), " "))
		}
		return slices.Equal(got, want)
	})
}

func TestCallHistory(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.WithConsole())
		near, far := talk(o, "201", "202")
		near.Hangup()
		far.Ends()
		o.Idle()
		reaches(fromOutside(o, customer, "202", softphone.WithHeader("Privacy", "id")), o.Phone("202"))
		o.Idle()
		forward(o, "202", "*61*203#")
		call := fromOutside(o, mobile, "202")
		o.Phone("202").Rings()
		answer(o, call, "trunk", "203").Hangup()
		o.Idle()
		quiet(o, "202")
		undisturbed(o.Phone("201").Dial("202"))
		set(o, "201", "*34*12342#", "BARRAMENTO ATIVO")
		barred(o.Phone("201").Dial(foreign))
		o.Idle()
		call = o.Phone("206").Dial("600")
		o.Phone("203").Rings()
		o.Phone("205").Rings()
		answer(o, call, "206", "204").Hangup()

		hasHistory(t, o, "201", "made 202 answered", "made 202 unanswered", "made +442079460000 user-barring")
		hasHistory(t, o, "202", "received 201 answered", "missed unanswered", "missed "+mobile+" diversion 203", "missed 201 dnd")
		hasHistory(t, o, "203", "received "+mobile+" answered", "missed 206 taken-by-other")
		for line := range strings.Lines(o.Run("backup")) {
			if strings.Contains(line, `"key":"history"`) && strings.Contains(line, customer) {
				t.Errorf("the history has a withheld number: %s", line)
			}
		}
	}, "AGI")
}

func TestACallByAClickRingsTheSubscriberFirst(t *testing.T) {
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, office.WithConsole())
		click := func(number string, want int) string {
			status, reply := api(t, o, "POST", "/subscribers/201/calls", `{"number": "`+number+`"}`)
			if status != want {
				t.Fatalf("a call to %s: %d %s", number, status, reply)
			}
			return reply
		}
		click(foreign, http.StatusAccepted)
		own := o.Phone("201").Rings()
		o.Trunk().StaysQuiet()
		own.Answer()
		o.Trunk().Rings().Answer().Hears("201").Hangup()
		own.Ends()
		o.Idle()
		hasHistory(t, o, "201", "made +442079460000 answered")

		// Barring that comes between the click and the answer holds too.
		click(foreign, http.StatusAccepted)
		own = o.Phone("201").Rings()
		o.Change(func(s *telephony.Subscriber) { s.Fixed.Outgoing = telephony.Same([]int{2}) }, "201")
		own.Answer().Shows("CHAMADA NÃO ESTABELECIDA").Ends()
		o.Trunk().StaysQuiet()
		contains(t, click(foreign, http.StatusUnprocessableEntity), `"code":"barred"`)
	}, "AGI")
}
