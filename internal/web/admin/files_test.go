package admin_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"telefonista/internal/settings/roster"
	"telefonista/internal/settings/textfile"
	"telefonista/internal/web/admin"
)

func (r rig) preview(file string, headers ...string) (result admin.Imported) {
	r.Helper()
	if err := json.Unmarshal([]byte(r.expect(http.StatusOK, "POST /api/v1/import?dry_run=true", file, headers...).body), &result); err != nil {
		r.Fatal(err)
	}
	return result
}

func TestThePreviewSaysWhatChangesForWhom(t *testing.T) {
	r := open(t)
	got := r.preview("Ramal,Nome,PIN,Email\n203,Três,,\n201,Uma,2468,a@example.org\n", "Accept-Language: pt-PT")
	want := []roster.SubscriberChange{
		{Number: "201", Name: "Uma", Columns: []roster.ColumnChange{{Column: "name", Old: "Um", New: "Uma"}, {Column: "pin", Old: "****", New: "****"}}},
		{Number: "203", Name: "Três", Added: true, Columns: []roster.ColumnChange{{Column: "name", New: "Três"}}},
	}
	if diff := cmp.Diff(want, got.Changes) + cmp.Diff([]string{"Email"}, got.IgnoredColumns) + cmp.Diff([]string{"estas colunas são ignoradas: Email"}, got.Notes); diff != "" {
		t.Error(diff)
	}
	r.expect(http.StatusNotFound, "GET /api/v1/subscribers/203", "")

	var long strings.Builder
	for i := range 250 {
		fmt.Fprintln(&long, 3000+i)
	}
	if got := r.preview("number\n" + long.String()); len(got.Changes) != 200 || got.Unlisted != 50 {
		t.Errorf("%d are listed, and %d are not", len(got.Changes), got.Unlisted)
	}
}

func TestAnOldExportKeepsWhatSubscribersHaveSetSince(t *testing.T) {
	r := open(t)
	monday := r.expect(http.StatusOK, "GET /api/v1/export", "").body
	r.expect(http.StatusOK, "PUT"+of201+"/screening/1", `{"callers":["202"],"to":"912345673"}`)
	tuesday := r.expect(http.StatusOK, "GET /api/v1/export", "").body
	r.expect(http.StatusOK, "PUT"+of201+"/screening/2", `{"callers":["203"],"to":"912345673"}`)
	r.expect(http.StatusOK, "PUT"+of201+"/schedules/forwarding", `{"schedule":"sat","to":"202"}`)
	r.expect(http.StatusOK, "PUT"+of201+"/schedules/dnd", `{"schedule":"sun"}`)
	for _, file := range []string{monday, tuesday} {
		if got := r.preview(file); got.Unchanged != 2 {
			t.Errorf("it changes %+v", got.Changes)
		}
	}
	r.expect(http.StatusOK, "POST /api/v1/import", "number,screening,dnd_schedule\n201,none,none")
	if s := r.subscriber("GET"+of201, ""); len(s.Private.Screening) != 0 || s.Schedules.DND != "" || s.Schedules.Forward != "sat" {
		t.Errorf("after none: %+v and %+v", s.Private.Screening, s.Schedules)
	}
}

func TestMissedCallNoticesAreImportedAndOutliveAnOlderFile(t *testing.T) {
	r := open(t)
	older := r.expect(http.StatusOK, "GET /api/v1/export", "").body
	r.expect(http.StatusUnprocessableEntity, "POST /api/v1/import", "number,missed_call_email\n201,ana")
	r.expect(http.StatusOK, "POST /api/v1/import", "number,missed_call_message,missed_call_email\n201,yes,ana@example.pt")
	r.expect(http.StatusOK, "POST /api/v1/import", older)
	if got := r.expect(http.StatusOK, "GET /api/v1/export", "").body; !strings.Contains(got, "yes,ana@example.pt,") {
		t.Errorf("the notices are not in %s", got)
	}
	r.expect(http.StatusOK, "POST /api/v1/import", "number,missed_call_message,missed_call_email\n201,no,none")
	if got := r.expect(http.StatusOK, "GET /api/v1/export", "").body; got != older {
		t.Errorf("the notices are still in %s", got)
	}
}

func TestUploads(t *testing.T) {
	r := open(t)
	const (
		form = "Content-Type: multipart/form-data; boundary=B"
		file = "--B\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.csv\"\r\n\r\nnumber\n203\r\n"
		flag = "--B\r\nContent-Disposition: form-data; name=\"dry_run\"\r\n\r\ntrue\r\n"
		end  = "--B--\r\n"
	)
	r.expect(http.StatusUnprocessableEntity, "POST /api/v1/import", file+flag+end, form)
	r.expect(http.StatusUnprocessableEntity, "POST /api/v1/import", file, form)
	r.expect(http.StatusUnprocessableEntity, "POST /api/v1/import?dryrun=true", "number\n203")
	r.expect(http.StatusBadRequest, "POST /api/v1/import?dry_run=true;", "number\n203")
	r.expect(http.StatusRequestEntityTooLarge, "POST /api/v1/import", "number\n203"+strings.Repeat(" ", textfile.MaxSize))
	r.expect(http.StatusNotFound, "GET /api/v1/subscribers/203", "")
	r.expect(http.StatusOK, "POST /api/v1/import", file+end, form)
	r.expect(http.StatusOK, "GET /api/v1/subscribers/203?unknown=1", "")
}

func TestFaultsAreInTheLanguageAskedFor(t *testing.T) {
	r := open(t)
	for _, c := range []struct{ line, body, english, portuguese string }{
		{"POST /api/v1/import", "number\n112", "row 2, column number: 112 is an emergency", "linha 2, coluna number: 112 é um número de emergência"},
		{"PATCH" + of201, `{"dnd_protection":"9"}`, "9 is not 0 to 3", "9 não está entre 0 e 3"},
		{"POST /api/v1/tokens", `{"name":"x","role":"subscriber","subscriber":"299"}`, "no subscriber has", "nenhum assinante tem"},
		{"PUT /api/v1/accounts/x", `{"role":"attendant","subscriber":"299","password":"a long password"}`, "no subscriber has", "nenhum assinante tem"},
		{"GET /api/v1/records?since=ontem", "", "is not a date", "não é uma data"},
	} {
		for language, want := range map[string]string{"fr": c.english, "pt-PT,en;q=0.5": c.portuguese} {
			if got := r.expect(http.StatusUnprocessableEntity, c.line, c.body, "Accept-Language: "+language).body; !strings.Contains(got, want) {
				t.Errorf("%s in %s: %s", c.line, language, got)
			}
		}
	}
}
