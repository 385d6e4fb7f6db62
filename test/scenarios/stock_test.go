package scenarios

import (
	"slices"
	"strings"
	"testing"
	"time"

	"telefonista/internal/lab/softphone"
	"telefonista/internal/telephony"
	"telefonista/test/office"
)

// stockCall is a use of the stock dialplan. It ends every call that it makes.
func stockCall(name string, call func(*office.Office)) siteCall {
	return siteCall{name, func(o siteOffice) { call(o.Office) }}
}

func hangUp(one, other *office.Call) {
	one.Hangup()
	other.Ends()
}

// rings1001 waits for the stock dialplan's ringing tone.
func rings1001(o *office.Office, caller string) (near, far *office.Call) {
	near = o.Phone(caller).Dial("1001")
	far = o.Phone("1001").Rings()
	return near.Gets(183), far
}

func picksUp(code string) func(*office.Office) {
	return func(o *office.Office) {
		near, far := rings1001(o, "1000")
		picker := o.Phone("1002").Dial(code).Hears("1000")
		far.Ends()
		hangUp(near.Hears("1002"), picker)
	}
}

// startsRecording keys the stock *2, and talks for longer than the server may hold those keys.
func startsRecording(callee *office.Call) {
	callee.Key("*2")
	time.Sleep(4 * time.Second)
}

var stockCalls = []siteCall{
	stockCall("internal", func(o *office.Office) { hangUp(talk(o, "1000", "1001")) }),
	stockCall("second profile", func(o *office.Office) { hangUp(talk(o, "1000", "1005")) }),
	stockCall("missed", func(o *office.Office) { hangUp(rings1001(o, "1000")) }),
	stockCall("outbound", func(o *office.Office) {
		near := o.Phone("1000").Dial(domestic)
		hangUp(answer(o, near, "1000", "trunk").For(domestic).ShowsNumber("9185550000"), near)
	}),
	stockCall("outbound beyond rights", func(o *office.Office) { o.Phone("1003").Dial(domestic).Ends() }),
	stockCall("inbound", func(o *office.Office) {
		near := o.Trunk().Dial("5551212", softphone.From(stockCaller))
		hangUp(near, answer(o, near, "trunk", "1000").ShowsNumber(stockCaller))
	}),
	stockCall("second call to a busy phone", func(o *office.Office) {
		near, far := talk(o, "1000", "1001")
		hangUp(rings1001(o, "1002"))
		hangUp(near, far)
	}),
	stockCall("voicemail", func(o *office.Office) {
		near, far := rings1001(o, "1000")
		far.Reject(486)
		near.IsAnswered()
		time.Sleep(7 * time.Second) // a pause, a beep, and the 3 s that a message must last
		near.Hangup()
	}),
	stockCall("group pickup", picksUp("*8")),
	stockCall("directed pickup", picksUp("**1001")),
	stockCall("call return", func(o *office.Office) {
		hangUp(rings1001(o, "1002"))
		near := o.Phone("1001").Dial("*69")
		hangUp(near, answer(o, near, "1001", "1002"))
	}),
	stockCall("recording", func(o *office.Office) {
		near, far := talk(o, "1000", "1001")
		startsRecording(far)
		hangUp(near.ReceivesDigits(""), far)
	}),
	stockCall("own group", func(o *office.Office) {
		near := o.Phone("1000").Dial("2000")
		var members []*office.Call
		for _, member := range []string{"1000", "1001", "1002", "1003", "1004"} {
			members = append(members, o.Phone(member).Rings())
		}
		hangUp(members[1].Answer().Hears("1000"), near)
	}),
	stockCall("hold", func(o *office.Office) {
		near, far := talk(o, "1000", "1001")
		near.Hold()
		far.DoesNotHear("1000").HearsSound()
		hangUp(near.Resume().Hears("1001"), far)
	}),
	stockCall("blind transfer", func(o *office.Office) {
		near, far := talk(o, "1000", "1001")
		far.StartTransfer("1002").Succeeds().Ends()
		hangUp(near, answer(o, near, "1000", "1002"))
	}),
	stockCall("attended transfer", func(o *office.Office) {
		near, first := talk(o, "1000", "1001")
		first.Hold()
		second, far := talk(o, "1001", "1002")
		first.StartTransferTo(second).Succeeds().Ends()
		second.Ends()
		hangUp(near.Hears("1002"), far)
	}),
	stockCall("lamp", func(o *office.Office) {
		desk := o.Phone("1002").Watches("1001")
		near, far := talk(o, "1000", "1001")
		desk.Sees("1001", true)
		hangUp(near, far)
		desk.Sees("1001", false)
	}),
}

func TestInstallingChangesNothingOnStockFreeSWITCH(t *testing.T) {
	stockConfiguration(t)
	t.Parallel()
	c := comparison{without: siteOffice{Office: openStock(t).Office}, with: siteOffice{Office: openStock(t).followGuide().Office}, rounds: 4}
	c.requireSame(t, stockCalls)
}

func TestTheStockComparisonCanFail(t *testing.T) {
	stockConfiguration(t)
	t.Parallel()
	c := comparison{without: siteOffice{Office: openStock(t).Office}, with: siteOffice{Office: openStock(t).followGuide("carry: always").Office}, rounds: 1}
	differences := c.differences(t, func(o siteOffice) {
		near, far := talk(o.Office, "1000", "1001")
		startsRecording(far)
		hangUp(near, far)
	})
	for _, part := range []string{"SIP at 1001", "call records", "recordings"} {
		if differences[part] == "" {
			t.Errorf("carrying every call should change the %s, but changed only %q", part, differences)
		}
	}
}

// billedOnceOnStock expects one answered record of a call to the domestic number, on an account.
func billedOnceOnStock(t *testing.T, o *office.Office, account string) {
	t.Helper()
	a := audit{t, o.Evidence()}
	if rows := a.rows(func(r office.CallRecord) bool { return r.Destination == domestic }); len(rows) != 1 || rows[0].Account != account || !rows[0].Answered() {
		a.fail("one answered row to %s, on %s", domestic, account)
	}
}

// offers expects an INVITE's SDP to have some texts and lack the others.
func offers(t *testing.T, call *office.Call, has []string, lacks ...string) {
	t.Helper()
	sdp := call.Record().Invite.SDP
	if contains(t, sdp, has...); slices.ContainsFunc(lacks, func(text string) bool { return strings.Contains(sdp, text) }) {
		t.Errorf("want none of %q in:\n%s", lacks, sdp)
	}
}

type stockService struct {
	name string
	use  func(*testing.T, *office.Office)
}

// servicesOnStock hold whoever carries the ordinary calls.
var servicesOnStock = []stockService{
	{"outbound", func(t *testing.T, o *office.Office) {
		near := o.Phone("1000").Dial(domestic)
		far := answer(o, near, "1000", "trunk").ShowsNumber("9185550000")
		offers(t, far, nil, "m=video")
		hangUp(near, far)
		billedOnceOnStock(t, o, "1000")
		o.Phone("1003").Dial(domestic).Ends()
		o.Trunk().StaysQuiet()
	}},
	{"public number", func(t *testing.T, o *office.Office) {
		o.Run("import", write(t, t.TempDir()+"/public.csv", "number,public_number\n1002,9185550002\n"))
		reaches(o.Phone("1002").Dial(domestic), o.Trunk()).ShowsNumber("9185550002")
	}},
	{"forwarding to the outside", func(t *testing.T, o *office.Office) {
		forward(o, "1001", "*21*"+domestic+"#")
		near := o.Trunk().Dial("1001", softphone.From(stockCaller))
		hangUp(near, o.Trunk().Rings().For(domestic).ShowsNumber(stockCaller).Answer().Hears("trunk"))
		billedOnceOnStock(t, o, "1001")

		// It takes the rights of the one who forwards, and not the caller's.
		reaches(o.Phone("1003").Dial("1001"), o.Trunk())
		set(o, "1001", "#21#", "FACILIDADE DESATIVADA")
		forward(o, "1003", "*21*"+domestic+"#")
		o.Phone("1000").Dial("1003").Ends()
		o.Trunk().StaysQuiet()
		set(o, "1003", "#21#", "FACILIDADE DESATIVADA")
	}},
	{"forwarding to a colleague", func(t *testing.T, o *office.Office) {
		forward(o, "1001", "*21*1005#")
		near := o.Phone("1000").Dial("1001").Shows("CHAMADA REENCAMINHADA")
		hangUp(near, answer(o, near, "1000", "1005").Showing("CHAMADA JÁ REENCAMINHADA").HasHeader("Diversion", "sip:1001@"))
		set(o, "1001", "#21#", "FACILIDADE DESATIVADA")
		if a := (audit{t, o.Evidence()}); len(a.rows(func(r office.CallRecord) bool { return r.Account == "1000" })) != 1 {
			a.fail("one row on 1000")
		}
	}},
	{"ringing as the directory says", func(t *testing.T, o *office.Office) {
		o.Change(func(s *telephony.Subscriber) { s.Carry = telephony.Yes }, "1001", "1004", "1005")
		defer o.Change(func(s *telephony.Subscriber) { s.Carry = telephony.No }, "1001", "1004", "1005")
		offers(t, reaches(o.Phone("1000").Dial("1004"), o.Phone("1004")), []string{"RTP/SAVP", "a=crypto"}, "RTP/AVP")
		offers(t, reaches(o.Phone("1000").Dial("1001", softphone.WithWideband()), o.Phone("1001")), []string{"G722"}, "m=video", "PCMU")
		o.Idle()
		offers(t, reaches(o.Phone("1000").Dial("1001"), o.Phone("1001")), []string{"PCMA"}, "G722")
		o.Idle()
		hangUp(talk(o, "1000", "1005"))

		desk := o.Phone("1002").Watches("1001")
		near, far := talk(o, "1000", "1001")
		desk.Sees("1001", true)
		hangUp(near, far)
		desk.Sees("1001", false)
	}},
	{"video", func(_ *testing.T, o *office.Office) {
		forward(o, "1001", "*21*1002*2#")
		reaches(o.Phone("1000").Dial("1001", softphone.WithVideo()), o.Phone("1002"))
		reaches(o.Phone("1000").Dial("1001"), o.Phone("1001"))
		set(o, "1001", "#21#", "FACILIDADE DESATIVADA")
	}},
	{"ring group", func(_ *testing.T, o *office.Office) {
		quiet(o, "1003")
		near := o.Phone("1000").Dial("2100")
		far := answer(o, near, "1000", "1002")
		o.Phone("1003").StaysQuietFor(3 * time.Second) // a loopback would leave after 2 s
		hangUp(near.Hears("1002"), far.Key("*14#").Shows(held).Key("#14#").Hears("1000"))
		set(o, "1003", "#26#", "FACILIDADE DESATIVADA")
	}},
	{"codes of the callee", func(_ *testing.T, o *office.Office) {
		// The stock dialplan gives the callee *1, *2 and *3, with which these begin.
		near, far := talk(o, "1000", "1001")
		far.Key("*26#").Shows(active).Hears("1000").Key("#26#").Shows("FACILIDADE DESATIVADA").Key("*14#").Shows(held).Key("1002#")
		third := answer(o, far, "1001", "1002")
		far.Key("*71#").Hears("1000", "1002").Key("#71#").DoesNotHear("1000").Key("*13#").Shows(transferred).Ends()
		hangUp(near.Hears("1002"), third)
	}},
	{"billing of a call that was held", func(t *testing.T, o *office.Office) {
		near := o.Phone("1000").Dial(domestic)
		far := answer(o, near, "1000", "trunk")
		near.Key("*14#").Shows(held).Key("1001#")
		third := answer(o, near, "1000", "1001")
		near.Key("*71#").Hears("trunk", "1001").Key("#71#").DoesNotHear("trunk")
		third.Hangup()
		hangUp(near.Shows(held).Key("#14#").Hears("trunk"), far)
		billedOnceOnStock(t, o, "1000")
	}},
}

// watchedOnStock need the site's own dialplan to have rung the callee.
var watchedOnStock = []stockService{
	{"two channels", func(t *testing.T, o *office.Office) {
		near := o.Phone("1000").Dial(domestic)
		far := answer(o, near, "1000", "trunk")
		if activity, err := o.Lab().Activity(t.Context()); err != nil || len(activity.Channels) != 2 {
			t.Errorf("the call takes %q, %v", activity.Channels, err)
		}
		hangUp(near, far)
	}},
	{"recording through a takeover", func(t *testing.T, o *office.Office) {
		near, far := talk(o, "1000", "1001")
		startsRecording(far)
		third := answer(o, far.Key("*14#").Shows(held).Key("1002#"), "1001", "1002")
		far.Key("*13#").Ends()
		near.Hears("1002")
		time.Sleep(3 * time.Second)
		hangUp(near, third)
		if a := (audit{t, o.Evidence()}).recorded("1000", "1002"); len(a.Records) != 1 {
			a.fail("one row")
		}
	}},
	{"billing of a blind transfer", func(t *testing.T, o *office.Office) {
		near, far := talk(o, "1000", "1001")
		far.Transfer(domestic)
		hangUp(near, answer(o, near, "1000", "trunk"))
		billedOnceOnStock(t, o, "1001")
	}},
	// Field case 23, from the other end: the callee's *1 transfers the caller to any number.
	{"no transfer keys for an outsider", func(t *testing.T, o *office.Office) {
		triesStockTransfer := func(call *office.Call) {
			call.Key("*1").StaysUp()
			time.Sleep(3 * time.Second)
			call.Key(otherDomestic)
		}
		_, far := talk(o, "1000", "1001")
		triesStockTransfer(far)
		o.Trunk().Rings().For(otherDomestic)
		o.HangUpAll()

		for how, transfer := range map[string]func(*office.Call) *office.Call{
			"blind": func(far *office.Call) *office.Call { far.Transfer(domestic); return o.Trunk().Rings().Answer() },
			"by keys": func(far *office.Call) *office.Call {
				defer func() { far.Key("*13#") }()
				return answer(o, far.Key("*14#").Shows(held).Key(domestic+"#"), "1001", "trunk")
			},
			"attended": func(far *office.Call) *office.Call {
				far.Hold()
				second := o.Phone("1001").Dial(domestic)
				defer far.TransferTo(second)
				return answer(o, second, "1001", "trunk")
			},
		} {
			t.Log(how)
			near, far := talk(o, "1000", "1001")
			outsider := transfer(far).Hears("1000")
			triesStockTransfer(outsider)
			near.ReceivesDigits("*1" + otherDomestic)
			o.Trunk().StaysQuiet()
			o.HangUpAll()
		}
	}},
}

func TestServicesOnStockFreeSWITCH(t *testing.T) {
	stockConfiguration(t)
	t.Parallel()
	for carry, services := range map[string][]stockService{"when_needed": slices.Concat(servicesOnStock, watchedOnStock), "always": servicesOnStock} {
		t.Run(carry, func(t *testing.T) {
			t.Parallel()
			o := openStock(t).followGuide("carry: " + carry).Office
			o.Run("doctor")
			for _, service := range services {
				o.Step(t, service.name, func(t *testing.T) { service.use(t, o) })
			}
		})
	}
}
