package scenarios

import (
	"encoding/json"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"telefonista/internal/lab/softphone"
	"telefonista/internal/storage"
	"telefonista/internal/telephony"
	"telefonista/internal/web/admin"
	"telefonista/test/office"
)

var (
	featureKeys   = office.Settings("freeswitch: {feature_keys: true}")
	keyOn, keyOff = softphone.KeyState{On: true}, softphone.KeyState{}
)

func hasChangeBy(t *testing.T, o *office.Office, number telephony.Number, door telephony.Door) {
	t.Helper()
	entries, err := o.Store().After(t.Context(), "0")
	if !slices.ContainsFunc(entries, func(e storage.Entry) bool { return e.Subscriber == number && e.Actor == number && e.Door == door }) {
		t.Errorf("no change of %s by %s is among %+v (error %v)", number, door, entries, err)
	}
}

func TestFeatureKeysStayInStep(t *testing.T) {
	onlyOnFreeSWITCH(t)
	o := open(t, featureKeys)
	desk := o.Phone("202").SyncsKeys().HasKey(softphone.DNDKey, keyOff).HasKey(softphone.ForwardBusyKey, keyOff)
	laptop := desk.AnotherDevice("laptop").SyncsKeys().HasKey(softphone.DNDKey, keyOff)

	desk.Presses(softphone.DNDKey, keyOn)
	laptop.HasKey(softphone.DNDKey, keyOn)
	undisturbed(o.Phone("201").Dial("202"))
	hasChangeBy(t, o, "202", telephony.ByPhoneKey)
	set(o, "202", "#26#", "FACILIDADE DESATIVADA")
	desk.HasKey(softphone.DNDKey, keyOff)

	for _, refused := range []string{"112", "202", "<b>${version}\n\napi status"} {
		desk.Presses(softphone.ForwardAlwaysKey, softphone.KeyState{On: true, To: refused}).HasKey(softphone.ForwardAlwaysKey, keyOff)
	}
	for key, state := range map[softphone.FeatureKey]softphone.KeyState{
		softphone.ForwardAlwaysKey:   {On: true, To: "203"},
		softphone.ForwardBusyKey:     {On: true, To: "204"},
		softphone.ForwardNoAnswerKey: {On: true, To: "205", Rings: 3},
	} {
		desk.Presses(key, state)
		laptop.HasKey(key, state)
	}
	reaches(o.Phone("201").Dial("202"), o.Phone("203"))
	desk.Presses(softphone.ForwardBusyKey, keyOff)
	laptop.HasKey(softphone.ForwardBusyKey, softphone.KeyState{To: "204"})

	o.RestartServer()
	set(o, "202", "#21#", "FACILIDADE DESATIVADA")
	laptop.HasKey(softphone.ForwardAlwaysKey, softphone.KeyState{To: "203"})
}

func TestFeatureKeysOfAnotherAccountAreNotServed(t *testing.T) {
	onlyOnFreeSWITCH(t)
	o := open(t, featureKeys)
	misconfigured := o.Phone("201").SyncsKeysAs("202").Presses(softphone.DNDKey, keyOn)
	stranger, err := softphone.New(softphone.Config{PBX: o.Lab().SIP(), Account: "202", Password: "mistyped"})
	if err != nil {
		t.Fatal(err)
	}
	defer stranger.Close()
	if stranger.SyncKeys(t.Context(), "202") == nil {
		t.Error("the PBX took a subscription with a wrong password")
	}
	// Requests are served in order, so this answer comes after those.
	o.Phone("202").SyncsKeys().HasKey(softphone.DNDKey, keyOff)
	reaches(o.Phone("203").Dial("202"), o.Phone("202"))
	forward(o, "202", "*21*203#")
	o.Phone("202").HasKey(softphone.ForwardAlwaysKey, softphone.KeyState{On: true, To: "203"})
	misconfigured.IsNotToldOf(softphone.ForwardAlwaysKey)
}

func TestFeatureKeysAreLeftAloneByDefault(t *testing.T) {
	onlyOnFreeSWITCH(t)
	o := open(t)
	o.Phone("202").SyncsKeys().Presses(softphone.DNDKey, keyOn).IsNotToldOf(softphone.ForwardAlwaysKey)
	reaches(o.Phone("201").Dial("202"), o.Phone("202"))
}

// actionURLs makes a subscriber's URLs, and returns what they start with.
func actionURLs(t *testing.T, o *office.Office, number string) (prefix string) {
	t.Helper()
	var made admin.ActionURLs
	status, reply := api(t, o, http.MethodPost, "/subscribers/"+number+"/action-urls", "")
	if err := json.Unmarshal([]byte(reply), &made); err != nil || len(made.Makes) == 0 {
		t.Fatalf("got %d %s", status, reply)
	}
	return strings.TrimSuffix(made.Makes[0].URLs[0].URL, "dnd-on")
}

func statusOfGet(t *testing.T, url string, header http.Header) int {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	if err != nil {
		t.Fatal(err)
	}
	request.Header = header
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	return response.StatusCode
}

func getsStatus(t *testing.T, url string, want int) {
	t.Helper()
	if got := statusOfGet(t, url, nil); got != want {
		t.Fatalf("%s: got %d, want %d", url, got, want)
	}
}

func TestActionURLsChangeCalls(t *testing.T) {
	o := open(t, office.WithConsole())
	keys := actionURLs(t, o, "202")
	getsStatus(t, keys+"dnd-on", http.StatusOK)
	undisturbed(o.Phone("201").Dial("202"))
	getsStatus(t, keys+"dnd-off", http.StatusOK)
	hasChangeBy(t, o, "202", telephony.ByActionURL)

	for _, refused := range []string{"", "?to=112", "?to=%3Cb%3E", "?to=%zz"} {
		getsStatus(t, keys+"forward-on"+refused, http.StatusUnprocessableEntity)
	}
	getsStatus(t, keys+"forward-on?to=203", http.StatusOK)
	reaches(o.Phone("201").Dial("202"), o.Phone("203"))
	getsStatus(t, keys+"forward-off", http.StatusOK)
	reaches(o.Phone("201").Dial("202"), o.Phone("202"))
	getsStatus(t, keys+"forward-on?to=$redirect_number", http.StatusOK)
	reaches(o.Phone("201").Dial("202"), o.Phone("203"))
}

func TestActionURLTokenOpensNothingElse(t *testing.T) {
	o := open(t, office.WithConsole())
	replaced, keys, others := actionURLs(t, o, "202"), actionURLs(t, o, "202"), actionURLs(t, o, "203")
	token, profile := path.Base(keys), o.Lab().APIURL()+"/api/v1/subscribers/202"
	getsStatus(t, keys+"dnd-off", http.StatusOK)
	getsStatus(t, replaced+"dnd-on", http.StatusForbidden)
	getsStatus(t, strings.Replace(keys, "/202/", "/203/", 1)+"dnd-on", http.StatusForbidden)
	for secret, want := range map[string]int{token: http.StatusUnauthorized, o.Lab().APIToken(): http.StatusOK} {
		for _, header := range []http.Header{{"Authorization": {"Bearer " + secret}}, {"Cookie": {"telefonista_session=" + secret}}} {
			if got := statusOfGet(t, profile, header); got != want {
				t.Errorf("%v: got %d, want %d", header, got, want)
			}
		}
	}

	var backup strings.Builder
	if err := o.Store().Backup(t.Context(), &backup); err != nil || !strings.Contains(backup.String(), `"key":"key_tokens","name":"202"`) {
		t.Errorf("the backup lacks the token's hash (error %v)", err)
	}
	logs, _ := filepath.Glob(filepath.Join(o.Lab().Dir(), "*.log"))
	kept := backup.String()
	for _, name := range logs {
		text, _ := os.ReadFile(name) // checked below
		kept += string(text)
	}
	if !strings.Contains(kept, "ready") || strings.Contains(kept, token) {
		t.Errorf("the token is in the backup or a log, or the server's log is not among %q", logs)
	}

	api(t, o, http.MethodDelete, "/subscribers/202/action-urls", "")
	getsStatus(t, keys+"dnd-on", http.StatusForbidden)
	getsStatus(t, others+"dnd-off", http.StatusOK)
	api(t, o, http.MethodDelete, "/subscribers/203", "")
	api(t, o, http.MethodPatch, "/subscribers/203", "{}")
	getsStatus(t, others+"dnd-off", http.StatusForbidden)

	for _, url := range []string{actionURLs(t, o, "204"), keys} {
		o.Await("a phone that keeps calling is refused", func() bool { return statusOfGet(t, url+"dnd-off", nil) == http.StatusTooManyRequests })
	}
}
