package scenarios

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"telefonista/internal/settings/config"
	"telefonista/test/office"
)

// testSite is a business's Asterisk. Both sites have these extensions:
//
//	201       is recorded, and shows 210000201 outside
//	204       has a mailbox
//	205       may call only landlines, and shows 210000205
//	206       gives up ringing others after a second
//	207       has an endpoint named desk
//	208, 209  have direct media, and 209 is dialled without transfer keys
//
// 600 is a ring group, 610 a queue, 650 parks a call in space 1, and 660 parks one for a second.
type testSite struct {
	name    string
	freePBX bool
	options []office.Option
	// context is where its administrator would add a number.
	context string
	// What the site's own features are keyed as.
	blindTransfer, attendedTransfer, intercom string
}

const landline = "211234567"

const siteSubscribers = `
	number,name,phones,services
	201,Conceição,,all
	202,João,,
	203,Inês,,
	204,Gonçalo,,
	205,Mariana,,
	206,Sebastião,,
	207,Rita,desk,
	208,Duarte,,
	209,Leonor,,`

// parkingLots have spaces of one digit, since Asterisk takes time to read them out.
const parkingLots = `
[default]
parkext = 650
parkext_exclusive = yes
parkpos = 1-2
[brief]
parkext = 660
parkext_exclusive = yes
parkpos = 3-4
parkingtime = 1
`

func onlyOnAsterisk(t *testing.T) {
	t.Helper()
	if office.PBX() != config.Asterisk {
		t.Skip("this is about Asterisk alone")
	}
}

// handWrittenSite is the lab's own.
func handWrittenSite() testSite {
	return testSite{name: "hand-written", context: "office", blindTransfer: "*91", attendedTransfer: "*92", intercom: "*58", options: []office.Option{
		office.WithOwnGroups(),
		office.Endpoint("201", "set_var = OUTBOUND_CID=210000201"),
		office.Endpoint("205", "set_var = OUTBOUND_CID=210000205", "set_var = OUTBOUND_RIGHTS=landline"),
		office.Endpoint("206", "set_var = RING_SECONDS=1"),
		office.Dialplan("exten => 209,1,Dial(PJSIP/209)"),
	}}
}

// freePBXSite has the dialplan in testdata, with some pairs of texts replaced, and the settings of docs/install.md.
func freePBXSite(t *testing.T, replacements ...string) testSite {
	t.Helper()
	s := testSite{name: "FreePBX", freePBX: true, context: "app-codes", blindTransfer: "##", attendedTransfer: "*2", intercom: "*80", options: []office.Option{
		office.AsFreePBX(),
		office.Settings(`
			asterisk: {pbx_context: from-internal-additional, incoming_context: telefonista-freepbx}
			voicemail: {busy: "vmb{number}", no_reply: "vmu{number}"}
			keypad: {require_hash: yes}`),
		office.Endpoint("trunk", "context = from-pstn"),
		office.Endpoint("206", "set_var = RINGTIMER=1"),
	}}
	for account := range strings.FieldsSeq("201 202 203 204 205 206 desk 208 209") {
		s.options = append(s.options, office.Endpoint(account, "context = from-internal"))
	}
	for _, name := range []string{"extensions.conf", "extensions_custom.conf", "features.conf", "queues.conf"} {
		text, err := os.ReadFile(filepath.Join("testdata", "freepbx", name))
		if err != nil {
			t.Fatal(err)
		}
		s.options = append(s.options, office.PBXFile(name, strings.NewReplacer(replacements...).Replace(string(text))))
	}
	return s
}

// open starts the site with none of the settings by which the lab shows the standards' behaviour.
func (s testSite) open(t *testing.T, options ...office.Option) siteOffice {
	t.Helper()
	common := []office.Option{
		office.KeepingEvidence(), office.Subscribers(siteSubscribers), unlimited,
		office.Settings("public_number: null\ndefaults: {call_waiting: null, call_notices: null}"),
		office.PBXFile("res_parking.conf", parkingLots),
		office.Endpoint("208", "direct_media = yes"), office.Endpoint("209", "direct_media = yes"),
	}
	return siteOffice{office.Open(t, slices.Concat(common, s.options, options)...), s}
}

// siteOffice is a test site that is running.
type siteOffice struct {
	*office.Office
	site testSite
}

// end is one phone's end of a call.
type end struct {
	*office.Call
	phone string
}

func (o siteOffice) dial(phone, number string) end { return end{o.Phone(phone).Dial(number), phone} }

func (o siteOffice) dialIn(number string) end {
	return end{fromOutside(o.Office, customer, number), "trunk"}
}

func (o siteOffice) rings(phone string) end { return end{o.Phone(phone).Rings(), phone} }

// answer waits for the caller to get the ringing, which the answer could otherwise overtake.
func (o siteOffice) answer(caller end, phone string) end {
	callee := o.rings(phone)
	caller.Gets(180)
	callee.Answer()
	converse(caller, callee)
	return callee
}

func (o siteOffice) talk(caller, number, phone string) (near, far end) {
	near = o.dial(caller, number)
	return near, o.answer(near, phone)
}

// converse lasts long enough for a recording to hold both voices.
func converse(a, b end) {
	a.Hears(b.phone)
	b.Hears(a.phone)
	a.Hears(b.phone)
}

// release hangs up one end alone, so that the PBX is what ends the others.
func release(first end, others ...end) {
	first.Hangup()
	for _, other := range others {
		other.Ends()
	}
}

// leaveMessage hangs up once the mailbox has beeped and is recording.
func leaveMessage(o *office.Office, caller *office.Call) {
	caller.IsAnswered()
	o.Await("the mailbox beeps", func() bool { return caller.Audio(time.Time{}).Audible() })
	caller.StaysUp().StaysUp().Hangup()
}

// leavesAMessage expects that a call goes to a mailbox, and adds a message to it.
func leavesAMessage(t *testing.T, o *office.Office, call *office.Call, mailbox string) {
	t.Helper()
	inbox := filepath.Join(o.Lab().Dir(), "asterisk", "voicemail", "default", mailbox, "INBOX", "*.txt")
	before, _ := filepath.Glob(inbox)
	leaveMessage(o, call)
	o.Idle()
	if after, _ := filepath.Glob(inbox); len(after) != len(before)+1 {
		t.Fatalf("the mailbox of %s should have a new message, but has %q", mailbox, after)
	}
}
