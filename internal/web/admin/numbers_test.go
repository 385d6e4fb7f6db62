package admin_test

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"telefonista/internal/telephony"
)

// change201 edits that subscriber behind the API's back.
func (r rig) change201(edit func(*telephony.Subscriber)) {
	r.Helper()
	err := r.store.Update(r.Context(), []telephony.Number{"201"}, func(s []*telephony.Subscriber) ([]telephony.Record, error) {
		edit(s[0])
		return nil, nil
	})
	if err != nil {
		r.Fatal(err)
	}
}

func TestNumbersAreCleanedAtEveryDoor(t *testing.T) {
	r := open(t)
	for _, door := range []struct{ line, body, want string }{
		{"PUT" + of201 + "/forwarding/user-busy", `{"active":true,"to":"912 345 671"}`, `"to":"912345671"`},
		{"PUT" + of201 + "/schedules/forwarding", `{"schedule":"sat","to":"912 345 672"}`, `"forward_to":"912345672"`},
		{"PUT" + of201 + "/screening/1", `{"callers":["221 234 567","96 1*"],"to":"912 345 673"}`, `"callers":["221234567","961*"],"to":"912345673"`},
		{"PUT" + of201 + "/abbreviations/7", `{"number":"(+351) 912 345 674"}`, `"7":"+351912345674"`},
		{"POST" + of201 + "/block-list", `{"number":"+351 912 345 675"}`, `"number":"912345675"`},
		{"PATCH" + of201, `{"forward_schedule_to":"912-345-676"}`, `"forward_to":"912345676"`},
		{"PUT" + of201, `{"msn":["210 000 211"],"public_number":"210 000 201"}`, `"msn":["210000211"],"public_number":"210000201"`},
		{"PUT" + of201, `{"screening":{"2":{"callers":["221 234 567","96 1*"],"to":"912 345 677"}}}`, `"callers":["221234567","961*"],"to":"912345677"`},
		{"GET /api/v1/explain?from=221234567&to=912+345+678", "", `"reaches":"912345678"`},
	} {
		if got := r.expect(http.StatusOK, door.line, door.body, "If-Match: *").body; !strings.Contains(got, door.want) {
			t.Errorf("%s %s: no %s in %s", door.line, door.body, door.want, got)
		}
	}
	r.expect(http.StatusUnprocessableEntity, "PATCH"+of201, `{"forward_schedule_to":"203.0"}`)
	r.expect(http.StatusOK, "POST /api/v1/import", "number\n210000211")
	r.expect(http.StatusOK, "POST /api/v1/tokens", `{"name":"own","role":"subscriber","subscriber":"210 000 211"}`)
	if got := r.expect(http.StatusOK, "GET /api/v1/tokens", "").body; !strings.Contains(got, `"210000211"`) {
		t.Errorf("the tokens are %s", got)
	}
}

func TestWhatWasStoredAsTypedCanBeExportedAndImported(t *testing.T) {
	r := open(t)
	r.change201(func(s *telephony.Subscriber) {
		s.Screening = map[int]telephony.ScreeningList{1: {Callers: []string{"202"}, To: "912 345 678"}, 2: {Callers: []string{"91*"}, To: "202"}}
		s.Schedules = telephony.Schedules{Forward: "sat", ForwardTo: "912 345 678"}
	})
	const typed = "number,screening,forward_schedule,forward_schedule_to\n201,1=only:202:912 345 678 2=only:91*:202,sat,912 345 678\n"
	exported := r.expect(http.StatusOK, "GET /api/v1/export", "").body
	for _, file := range []string{exported, typed} {
		if got := r.expect(http.StatusOK, "POST /api/v1/import", file).body; !strings.Contains(got, `"added":0,"changed":0`) {
			t.Errorf("importing %s gives %s", file, got)
		}
	}
	s := r.subscriber("PATCH"+of201, `{"name":"Outro"}`)
	if targets := []string{s.Private.Screening[1].To, s.Schedules.ForwardTo}; !slices.Equal(targets, []string{"912345678", "912345678"}) {
		t.Errorf("the targets are %q", targets)
	}
}
