package scenarios

import (
	"slices"

	"telefonista/internal/lab/softphone"
)

// siteCall is a use of the PBX's own features. It ends every call that it makes.
type siteCall struct {
	name string
	make func(siteOffice)
}

var callsOnEverySite = []siteCall{
	{"internal", func(o siteOffice) { release(o.talk("201", "202", "202")) }},
	{"outbound", func(o siteOffice) { release(o.talk("201", mobile, "trunk")) }},
	{"cleared by the callee", func(o siteOffice) {
		near, far := o.talk("202", "201", "201")
		release(far, near)
	}},
	{"missed", func(o siteOffice) {
		near, far := o.dial("201", "202"), o.rings("202")
		release(o.awaitRinging(near), far)
	}},
	{"busy", func(o siteOffice) {
		near, far := o.dial("201", "202"), o.rings("202")
		near.Gets(180)
		far.Reject(486)
		near.Refused(486, 17)
	}},
	{"voicemail", func(o siteOffice) {
		near := o.dial("206", "204")
		o.rings("204").Ends()
		leaveMessage(o.Office, near.Call)
	}},
	{"second call to a busy phone", func(o siteOffice) {
		near, far := o.talk("201", "202", "202")
		second, waiting := o.dial("203", "202"), o.rings("202")
		release(o.awaitRinging(second), waiting)
		release(near, far)
	}},
	{"outbound within rights", func(o siteOffice) {
		near, far := o.talk("205", landline, "trunk")
		far.For(landline).ShowsNumber("210000205")
		release(far, near)
	}},
	{"outbound beyond rights", func(o siteOffice) { o.dial("205", mobile).Refused(0, 21) }},
	{"inbound", func(o siteOffice) {
		near := o.dialIn("201")
		far := o.answer(near, "201")
		far.HasHeader("Alert-Info", "external")
		release(near, far)
	}},
	{"inbound to no extension", func(o siteOffice) { o.dialIn("299").Refused(0, 1) }},
	{"a code of the site's", func(o siteOffice) { o.dial("202", "*97").HearsTone(440).Hangup() }},
	{"hold", func(o siteOffice) {
		near, far := o.talk("201", "202", "202")
		near.Hold()
		far.HearsMusic()
		near.Resume()
		converse(near, far)
		release(near, far)
	}},
	{"group pickup", func(o siteOffice) { release(o.pickUp(o.dial("201", "202"), "202", "*8")) }},
	{"directed pickup", func(o siteOffice) { release(o.pickUp(o.dial("201", "202"), "202", "**202")) }},
	{"parking and retrieval", func(o siteOffice) {
		near, far := o.talk("201", "202", "202")
		far.Transfer("650")
		near.HearsMusic()
		retriever := o.dial("203", "1")
		// Only one way, since Asterisk now and then fails to stop the music that it plays the other.
		retriever.Hears("201").Hears("201").Hears("201")
		release(near, retriever)
	}},
	{"parking and return", func(o siteOffice) {
		near, far := o.talk("201", "202", "202")
		far.Transfer("660")
		release(near, o.answer(near, "202"))
	}},
	{"intercom", func(o siteOffice) {
		near, far := o.talk("202", o.site.intercom+"203", "203")
		far.HasHeader("Call-Info", "answer-after=0")
		release(near, far)
	}},
	{"ring group", func(o siteOffice) {
		near, second, third := o.dial("201", "600"), o.rings("204"), o.rings("205")
		release(near, o.answer(near, "203"), second, third)
	}},
	{"queue", func(o siteOffice) {
		near, first, second := o.dial("201", "610"), o.rings("203"), o.rings("204")
		first.Answer()
		converse(near, first)
		release(near, first, second)
	}},
	{"direct media", func(o siteOffice) { release(o.talk("208", "209", "209")) }},
	{"to an endpoint not named by its number", func(o siteOffice) { release(o.talk("201", "207", "desk")) }},
	{"from an endpoint not named by its number", func(o siteOffice) { release(o.talk("desk", "201", "201")) }},
}

var transfersOnEverySite = []siteCall{
	{"blind REFER", func(o siteOffice) {
		near, far := o.talk("201", "202", "202")
		transfer := far.StartTransfer("203")
		target := o.rings("203")
		transfer.Succeeds()
		target.Answer()
		converse(near, target)
		release(near, target)
	}},
	{"attended REFER", func(o siteOffice) {
		near, far := o.talk("201", "202", "202")
		far.Hold()
		second, target := o.talk("202", "203", "203")
		transfer := far.StartTransferTo(second.Call)
		second.Ends()
		converse(near, target)
		transfer.Succeeds()
		release(near, target)
	}},
	{"blind transfer keys", func(o siteOffice) {
		near, far := o.talk("201", "202", "202")
		far.Key(o.site.blindTransfer + "203#").Ends()
		target := o.rings("203")
		target.Answer()
		converse(near, target)
		release(near, target)
	}},
	{"attended transfer keys", func(o siteOffice) {
		near, far := o.talk("201", "202", "202")
		near.Key(o.site.attendedTransfer + "203#")
		target := o.answer(near, "203")
		near.Hangup()
		converse(far, target)
		release(far, target)
	}},
}

var callsOnFreePBX = []siteCall{
	{"its forwarding", func(o siteOffice) {
		o.ownCode("202", "*72203")
		release(o.talk("201", "202", "203"))
		o.ownCode("202", "*72"+mobile)
		near := o.dialIn("202")
		far := o.answer(near, "trunk")
		far.For(mobile).ShowsNumber(customer)
		release(near, far)
		o.ownCode("202", "*73")
	}},
	{"its do not disturb", func(o siteOffice) {
		o.ownCode("204", "*78")
		leaveMessage(o.Office, o.Phone("202").Dial("204"))
		o.ownCode("204", "*79")
	}},
	{"its code that begins as ours", func(o siteOffice) { o.ownCode("202", "*21") }},
	{"call waiting off", func(o siteOffice) {
		near, far := o.talk("202", "205", "205")
		o.dial("203", "205").Refused(486, 17)
		release(near, far)
	}},
	{"recording on demand", func(o siteOffice) {
		near, far := o.talk("202", "203", "203")
		near.Key("*1").StaysUp()
		converse(near, far)
		release(near, far)
	}},
	{"hanging up by keys", func(o siteOffice) {
		near, far := o.talk("202", "203", "203")
		near.Key("**").Ends()
		far.Ends()
	}},
}

// ownCode dials one of FreePBX's codes, which confirm with a tone.
func (o siteOffice) ownCode(phone, code string) { o.dial(phone, code).HearsTone(440).Hangup() }

// awaitRinging waits for the 180 that the callee has sent. On FreePBX one of Dial()'s own comes first.
func (o siteOffice) awaitRinging(caller end) end {
	want := 1
	if o.site.freePBX {
		want = 2
	}
	o.Await("the caller gets the ringing", func() bool {
		return len(slices.DeleteFunc(caller.Record().Provisional, func(s softphone.Status) bool { return s != 180 })) >= want
	})
	return caller
}

// pickUp has 203 take a call that rings at another phone.
func (o siteOffice) pickUp(caller end, phone, code string) (near, picker end) {
	ringing := o.rings(phone)
	caller.Gets(180)
	picker = o.dial("203", code)
	ringing.Ends()
	converse(caller, picker)
	return caller, picker
}
