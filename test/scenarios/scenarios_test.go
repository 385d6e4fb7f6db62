package scenarios

import (
	"strings"
	"testing"

	"telefonista/internal/lab/softphone"
	"telefonista/internal/settings/config"
	"telefonista/internal/speech/notice"
	"telefonista/internal/speech/prompts"
	"telefonista/test/office"
)

const (
	mobile   = "912345678"
	foreign  = "00442079460000"
	premium  = "760123456"
	customer = "221234567"
)

// open starts an office whose announcements to refused callers are cut short.
// A test that listens to one asks for wholeAnnouncements.
func open(t *testing.T, options ...office.Option) *office.Office {
	t.Helper()
	t.Parallel()
	return office.Open(t, append([]office.Option{brisk}, options...)...)
}

var brisk = office.Settings("timers: {no_reply: 1s, announcement: 300ms, display: 1s}")

var wholeAnnouncements = office.Settings("timers: {announcement: 30s}")

// carried has the server carry every subscriber's calls, for the procedures that a watched call lacks.
var carried = office.Settings("defaults: {carry: yes}")

// firstStar is what the far end gets of the first code in a call. A call that
// the server carries passes on the * that opens each, and so does FreeSWITCH.
func firstStar() string {
	if office.PBX() == config.Asterisk {
		return ""
	}
	return "*"
}

// set dials a code, reads its text and hangs up.
func set(o *office.Office, phone, code, text string) {
	o.Phone(phone).Dial(code).Shows(text).IsAnswered().Hangup()
}

func forward(o *office.Office, phone, code string) { set(o, phone, code, "FACILIDADE ACEITE") }

func quiet(o *office.Office, phone string) { set(o, phone, "*26#", "FACILIDADE ATIVA") }

// answer picks up a call at a phone, and expects both to hear each other.
func answer(o *office.Office, call *office.Call, caller, callee string) *office.Call {
	far := o.Phone(callee).Rings().Answer().Hears(caller)
	call.Hears(callee)
	return far
}

// talk sets up a call between two subscribers, and returns both its ends.
func talk(o *office.Office, caller, callee string) (near, far *office.Call) {
	near = o.Phone(caller).Dial(callee)
	return near, answer(o, near, caller, callee)
}

// reaches expects a call to ring at a phone, and gives it up.
func reaches(call *office.Call, phone *office.Phone) *office.Call {
	ringing := phone.Rings()
	call.Hangup()
	return ringing.Ends()
}

func fromOutside(o *office.Office, caller, callee string, options ...softphone.DialOption) *office.Call {
	return o.Trunk().Dial(callee, append(options, office.Asserting(caller))...)
}

func barred(call *office.Call) { call.Shows("CHAMADA NÃO ESTABELECIDA").Refused(0, 21) }

// spoken returns a notice's recordings, which a PBX plays with gaps between them.
func spoken(n notice.Notice) [][]int16 { return recordings(n.Speech()...) }

func recordings(names ...notice.Prompt) (clips [][]int16) {
	for _, prompt := range names {
		clip := prompts.Samples(notice.Portuguese, prompt)
		if clip == nil {
			panic("there is no recording " + prompt)
		}
		clips = append(clips, clip)
	}
	return clips
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

// conceals expects that neither a call's INVITE nor its displays give a party away.
func conceals(t *testing.T, call *office.Call, secrets ...string) {
	t.Helper()
	namesNobody(t, call, secrets...)
	for _, secret := range secrets {
		call.NeverShows(secret)
	}
}

// namesNobody expects none of these numbers or names in a call's INVITE.
func namesNobody(t *testing.T, call *office.Call, secrets ...string) {
	t.Helper()
	for _, header := range []string{"From", "Contact", "P-Asserted-Identity", "Remote-Party-ID", "Diversion"} {
		for _, secret := range secrets {
			if value := call.Header(header); strings.Contains(value, ":"+secret+"@") || strings.Contains(value, `"`+secret) {
				t.Errorf("%s: %s", header, value)
			}
		}
	}
}
