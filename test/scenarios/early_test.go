package scenarios

import (
	"testing"
	"time"

	"telefonista/test/office"
)

// consultOutside holds a call from the keypad and calls a mobile, whose trunk sends early media.
func consultOutside(o *office.Office, call *office.Call) (far *office.Call) {
	trunk := o.Trunk().WithoutAutoRing()
	call.Key("*14#" + mobile + "#")
	return trunk.Rings().EarlyMedia()
}

// talkAfterEarlyMedia makes an outside call with audio before and after its answer, hangs
// up, and returns the trunk's end. From then on the trunk rings only when told to.
func talkAfterEarlyMedia(o *office.Office) *office.Call {
	trunk := o.Trunk().WithoutAutoRing()
	call := o.Phone("201").Dial(mobile)
	far := trunk.Rings().EarlyMedia()
	call.Gets(183).Hears("trunk").KeepsRinging()
	far.Answer().Hears("201")
	call.IsAnswered().Hears("trunk").Hangup()
	return far
}

func TestEarlyMediaOrRingback(t *testing.T) {
	o := open(t)
	talkAfterEarlyMedia(o).Ends() // or the next would be a second call, which gets early media for its keys

	call := o.Phone("201").Dial(mobile)
	o.Trunk().Rings().Ring()
	call.Gets(180).KeepsRinging()
}

func TestSecondCallThatEndsInEarlyMedia(t *testing.T) {
	o := open(t)
	a, b := talk(o, "201", "202")
	far := consultOutside(o, a)
	a.Hears("trunk")
	far.Reject(486)
	a.Shows("OCUPADO").Key(mobile + "#")

	far = o.Trunk().Rings().EarlyMedia()
	a.Hears("trunk").Key("#14#").Hears("202")
	far.Ends()
	b.Hears("201")
}

// The refusal comes before, while and after the PBX joins the two.
func TestSecondCallRefusedAsItsEarlyMediaStarts(t *testing.T) {
	o := open(t)
	a, b := talk(o, "201", "202")
	for lag := time.Duration(0); lag < 120*time.Millisecond; lag += 30 * time.Millisecond {
		far := consultOutside(o, a)
		time.Sleep(lag)
		far.Reject(486)
		a.Shows("OCUPADO").Key("#14#").Hears("202")
	}
	b.Hears("201")
}

func TestTransferInEarlyMedia(t *testing.T) {
	o := open(t)
	a, b := talk(o, "201", "202")
	far := consultOutside(o, a)
	a.Hears("trunk").Key("*13#").Shows(transferred).Ends()
	b.Hears("trunk")
	far.Reject(486)

	a = o.Phone("201").Rings().Answer().Hears("202")
	far = consultOutside(o, a)
	a.Hears("trunk").Key("*13#").Shows(transferred).Ends()
	far.Answer().Hears("202")
	b.Hears("trunk")
}
