package admin

import (
	"bytes"
	"encoding/json"
	"flag"
	"net/http"
	"net/http/httptest"
	"os"
	"reflect"
	"testing"

	"telefonista/features"
	"telefonista/internal/telephony"
)

var documentFile = flag.String("openapi", "", "write today's OpenAPI document to this `FILE`")

// todaysDocument has the lab's routes too.
func todaysDocument(t *testing.T) []byte {
	t.Helper()
	site, err := features.NewSite(telephony.DefaultConfig())
	if err != nil {
		t.Fatal(err)
	}
	mux, reply := http.NewServeMux(), httptest.NewRecorder()
	(&Server{Site: site, Phones: struct{ LabPhones }{}}).routeAPI(mux)
	mux.ServeHTTP(reply, httptest.NewRequest(http.MethodGet, apiRoot+"/openapi.json", nil))
	var document bytes.Buffer
	if err := json.Indent(&document, reply.Body.Bytes(), "", " "); err != nil {
		t.Fatal(err)
	}
	return document.Bytes()
}

// `make api` gives the document that this test writes to oasdiff, for the other kinds of break.
func TestReleasedSchemasKeepTheirNames(t *testing.T) {
	today := todaysDocument(t)
	if *documentFile != "" {
		if err := os.WriteFile(*documentFile, today, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	released, err := os.ReadFile("testdata/openapi.json")
	if err != nil {
		t.Fatal(err)
	}
	kept := schemas(t, today)
	for name := range schemas(t, released) {
		if kept[name] == nil {
			t.Errorf("the schema %s is gone: if its Go type was renamed, add it to releasedNames", name)
		}
	}
}

func schemas(t *testing.T, document []byte) map[string]json.RawMessage {
	t.Helper()
	var parsed struct {
		Components struct{ Schemas map[string]json.RawMessage }
	}
	if err := json.Unmarshal(document, &parsed); err != nil || len(parsed.Components.Schemas) == 0 {
		t.Fatalf("the document has no schemas (error %v)", err)
	}
	return parsed.Components.Schemas
}

func TestARenamedTypeKeepsItsSchemaName(t *testing.T) {
	type DNDState struct{}
	if got := schemaName(reflect.TypeFor[DNDState](), ""); got != "Undisturbed" {
		t.Errorf("got %s", got)
	}
	if got := schemaName(reflect.TypeFor[struct{}](), "PerBasic[telephony.DNDState]"); got != "PerBasicUndisturbed" {
		t.Errorf("got %s", got)
	}
}
