package scenarios

import (
	"slices"
	"testing"
	"time"

	"github.com/emiago/sipgo/sip"

	"telefonista/internal/lab/softphone"
	"telefonista/internal/settings/config"
	"telefonista/internal/speech/notice"
	"telefonista/test/office"
)

const (
	acceptedText = "FACILIDADE ACEITE"
	divertedText = "CHAMADA REENCAMINHADA"
	labelText    = "CHAMADA JÁ REENCAMINHADA"
)

var (
	deskPhone = softphone.Model{UserAgent: "Yealink SIP-T46S 66.86.0.15"}
	appPhone  = softphone.Model{UserAgent: "LinphoneiOS/5.2"}
	noUpdate  = softphone.Model{Lacks: []sip.RequestMethod{sip.UPDATE}, SpacesKeyEnds: true}
	noMessage = softphone.Model{Lacks: []sip.RequestMethod{sip.MESSAGE}}
)

// withCallControl runs a scenario under both values of carry.
func withCallControl(t *testing.T, scenario func(*testing.T, *office.Office), options ...office.Option) {
	t.Helper()
	t.Parallel()
	for _, carry := range []string{"when_needed", "always"} {
		t.Run(carry, func(t *testing.T) {
			scenario(t, open(t, append(slices.Clone(options), office.Settings("carry: "+carry))...))
		})
	}
}

// withAnyControl runs it by FastAGI too.
func withAnyControl(t *testing.T, scenario func(*testing.T, *office.Office), options ...office.Option) {
	t.Helper()
	withCallControl(t, scenario, options...)
	t.Run("FastAGI", func(t *testing.T) {
		onlyOnAsterisk(t)
		scenario(t, open(t, append(slices.Clone(options), office.ByAGI())...))
	})
}

func TestEachPhoneGetsATextOnce(t *testing.T) {
	withAnyControl(t, func(_ *testing.T, o *office.Office) {
		desk, app := o.Phone("201").As(deskPhone), o.Phone("202").As(appPhone)
		unknown, plain := o.Phone("204"), o.Phone("205").As(noMessage)
		forward(o, "206", "*21*203#")
		for _, phone := range []*office.Phone{desk, unknown, plain} {
			phone.Dial("#67#").Shows("FACILIDADE").Ends()
			call := phone.Dial("206")
			ringing := o.Phone("203").Rings().Showing(labelText)
			call.Shows(divertedText).Hangup()
			ringing.Ends()
		}
		app.Dial("*67*203#").IsAnswered().Ends().NeverShows(acceptedText)
		call := app.Dial("206").NeverShows(divertedText)
		answer(o, call, "202", "203").Hangup()

		app.HasMessages(acceptedText, divertedText)
		unknown.ReceivesMessage("FACILIDADE").ReceivesMessage(divertedText).ReceivesNoMessage()
		for _, phone := range []*office.Phone{desk, plain, o.Phone("203")} {
			phone.HasMessages()
		}
	})
}

func TestTextsInACallReachCallerAndCallee(t *testing.T) {
	withCallControl(t, func(_ *testing.T, o *office.Office) {
		desk, app, old := o.Phone("201").As(deskPhone), o.Phone("202").As(appPhone), o.Phone("203").As(noUpdate)
		a, b := talk(o, "201", "202")
		a.Key("*14#").Shows(held)
		b.NeverShows(held).Hangup()
		o.HangUpAll()
		app.HasMessages(held)

		c, a := talk(o, "203", "201")
		c.Key("*14#").NeverShows(held)
		a.Shows(held)
		old.HasMessages(held)
		desk.HasMessages()
	})
}

func TestOneMessageForAWaitingCall(t *testing.T) {
	withCallControl(t, func(_ *testing.T, o *office.Office) {
		app := o.Phone("202").As(appPhone)
		_, b := talk(o, "201", "202")
		o.Phone("203").Dial("202").Shows(waiting)
		o.Await("the tone has been given twice", func() bool { return len(b.Audio(time.Time{}).Spans(toneHertz)) > 2 })
		app.HasMessages(waiting)
	}, office.Settings("{defaults: {call_waiting: yes}, timers: {waiting_tone: 1s}}"))
}

func TestTextsAsReleased(t *testing.T) {
	o := open(t, office.Settings("{texts: ~, defaults: {messages: ~}}"), office.Subscribers(`
		number,messages
		201,yes
		202,
		203,yes`))
	desk, app := o.Phone("201").As(deskPhone), o.Phone("202").As(appPhone)
	forward(o, "201", "*67*203#")
	forward(o, "202", "*21*203#")
	answer(o, desk.Dial("202").Shows(divertedText), "201", "203")
	desk.HasMessages(acceptedText, divertedText)
	app.HasMessages()
	o.Phone("203").HasMessages(labelText)
}

func TestProgressIsSpoken(t *testing.T) {
	for audience, toColleagues := range map[string]bool{"outsiders": false, "everyone": true} {
		t.Run(audience, func(t *testing.T) {
			withAnyControl(t, func(t *testing.T, o *office.Office) {
				forward(o, "202", "*21*203#")
				call := fromOutside(o, customer, "202").Says(spoken(notice.Diverted)...).HearsTone(toneHertz).KeepsRinging()
				answer(o, call, "trunk", "203")

				second := fromOutside(o, mobile, "203").Says(spoken(notice.CallWaiting)...)
				reaches(second, o.Phone("203"))
				o.HangUpAll()

				call = o.Phone("201").Dial("202").Shows(divertedText)
				if toColleagues {
					call.Says(spoken(notice.Diverted)...)
				} else if call.KeepsRinging().Audio(time.Time{}).Audible() {
					t.Error("a colleague heard what the phone shows")
				}
			}, wholeAnnouncements, office.Settings("{defaults: {call_waiting: yes}, texts: {spoken_to: "+audience+"}}"))
		})
	}
}

func TestProgressIsNotSpokenUnasked(t *testing.T) {
	withAnyControl(t, func(t *testing.T, o *office.Office) {
		forward(o, "202", "*21*203#")
		if call := fromOutside(o, customer, "202").Gets(180).KeepsRinging(); call.Audio(time.Time{}).Audible() {
			t.Error("the caller heard something")
		}
	})
}

// Field case 35. Without messages, each text is a re-INVITE on Asterisk.
func TestKeypadOfAPhoneWithoutUpdate(t *testing.T) {
	for _, messages := range []string{"yes", "no"} {
		t.Run("messages "+messages, func(t *testing.T) {
			withCallControl(t, func(_ *testing.T, o *office.Office) {
				o.Phone("201").As(noUpdate)
				o.Phone("203").As(noUpdate)
				a, b := talk(o, "201", "202")
				a.Key("*14#")
				time.Sleep(1500 * time.Millisecond)
				c := answer(o, a.HearsTone(toneHertz).Key("203#"), "201", "203")
				a.Key("*71#").Hears("202", "203").Key("#71#").DoesNotHear("202").Key("*13#").Ends()
				b.Hears("203")

				d := answer(o, c.Key("*14#").HearsTone(toneHertz).Key("204#"), "203", "204")
				c.Key("1100")
				d.ReceivesDigits("1100")
			}, office.Settings("defaults: {messages: "+messages+"}"))
		})
	}
}

// Field case 47.
func TestInviteWithoutSDP(t *testing.T) {
	withAnyControl(t, func(t *testing.T, o *office.Office) {
		late := o.Phone("201").As(softphone.Model{OffersLate: true})
		o.Trunk().As(softphone.Model{OffersLate: true})
		late.Dial("*#15#").Shows("FACILIDADE NÃO ATIVA").Says(spoken(notice.NotActive)...).Ends()
		forward(o, "202", "*21*203#")
		quiet(o, "204")
		set(o, "201", "*34*12342#", "BARRAMENTO ATIVO")

		refused, disturbing := late.Dial(foreign).Refused(0, 21), fromOutside(o, customer, "204").Refused(0, 0)
		late.ReceivesMessage("CHAMADA NÃO ESTABELECIDA")
		diverted := late.Dial("202")
		late.ReceivesMessage(divertedText)
		answer(o, diverted.Gets(180), "201", "203").Hangup()
		diverted.Ends()
		outside := fromOutside(o, customer, "202").Gets(180).KeepsRinging()
		answer(o, outside, "trunk", "203")
		for _, call := range []*office.Call{refused, disturbing, diverted, outside} {
			if responses := call.Record().Provisional; slices.Contains(responses, 183) {
				t.Errorf("the call to %s got %v before it had media", call.Record().Invite.User, responses)
			}
		}
		o.Phone("205").Dial("204").Gets(183) // as a caller with SDP does
	}, wholeAnnouncements, office.Settings("texts: {spoken_to: everyone}"))
}

func TestEarlyMediaIsKeptFromAnInviteWithoutSDP(t *testing.T) {
	o := open(t, carried)
	trunk := o.Trunk().WithoutAutoRing()
	call := o.Phone("201").As(softphone.Model{OffersLate: true}).Dial(mobile)
	far := trunk.Rings().EarlyMedia()
	if responses := call.Gets(180).KeepsRinging().Record().Provisional; slices.Contains(responses, 183) {
		t.Errorf("the call got %v before it had media", responses)
	}
	far.Answer().Hears("201")
	call.Hears("trunk")
}

func TestPhoneWithAnotherCodec(t *testing.T) {
	// FreeSWITCH offers a callee only the caller's codec, with or without Telefonista.
	useMuLaw := func(o *office.Office) {
		phones := []string{"201"}
		if office.PBX() == config.FreeSWITCH {
			phones = append(phones, "202", "203")
		}
		for _, phone := range phones {
			o.Phone(phone).As(softphone.Model{Codec: softphone.PCMU})
		}
	}
	t.Run("setting up", func(t *testing.T) {
		withAnyControl(t, func(_ *testing.T, o *office.Office) {
			useMuLaw(o)
			o.Phone("201").Dial("*#15#").Says(spoken(notice.NotActive)...).Ends()
			forward(o, "202", "*67*203#")
			talk(o, "201", "202")
		}, wholeAnnouncements)
	})
	t.Run("in a call", func(t *testing.T) {
		withCallControl(t, func(_ *testing.T, o *office.Office) {
			useMuLaw(o)
			a, b := talk(o, "201", "202")
			c := consult(o, a, "203")
			a.Key("*71#").Hears("202", "203").Key("#71#").DoesNotHear("202").Key("*13#").Ends()
			b.Hears("203")
			c.Hears("202")
		})
	})
}
