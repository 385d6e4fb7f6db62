package scenarios

import (
	"fmt"
	"testing"

	"telefonista/internal/lab/softphone"
	"telefonista/internal/telephony"
	"telefonista/test/office"
)

const (
	transferred    = "TRANSFERÊNCIA EXECUTADA"
	notTransferred = "TRANSFERÊNCIA NÃO EXECUTADA"
)

func TestTransferFromTheKeypad(t *testing.T) {
	o := open(t)
	a, b := talk(o, "201", "202")
	a.Key("*13#").Shows(notTransferred).Hears("202")
	c := consult(o, a, "203")
	a.Key("*13#").Shows(transferred).Ends()
	b.Shows(transferred).Hears("203").Shows("Inês")
	c.Shows(transferred).Hears("202").Shows("João")

	b.Key("*14#204#")
	d := o.Phone("204").Rings()
	b.Key("*13#").Shows(transferred).Ends()
	c.HearsTone(toneHertz)
	d.Answer().Hears("203").Shows("Inês")
	c.Hears("204")
}

func TestTransferByKeypadOnTwoLines(t *testing.T) {
	o := open(t, carried)
	first, b := talk(o, "201", "202")
	first.Hold()
	second := o.Phone("201").Dial("203")
	c := o.Phone("203").Rings()
	second.Key("*13#").Ends()
	first.Ends()
	c.Answer().Hears("202")
	b.Hears("203")
}

// Field case 12.
func TestTransferByREFER(t *testing.T) {
	for name, options := range map[string][]softphone.TransferOption{
		"plain":          nil,
		"no Referred-By": {softphone.WithoutReferredBy()},
		"no NOTIFY":      {softphone.WithoutSubscription()},
	} {
		t.Run(name, func(t *testing.T) {
			o := open(t, office.Settings(fmt.Sprintf("defaults: {carry: %t}", name != "plain")))
			outside := fromOutside(o, customer, "201")
			answer(o, outside, "trunk", "201").Hold().Transfer("202", options...)
			b := answer(o, outside, "trunk", "202").ShowsNumber(customer)

			b.Hold()
			second, c := talk(o, "202", "203")
			b.TransferTo(second, options...)
			second.Ends()
			c.Hears("trunk").Shows(transferred).ShowsNumber(customer)
			outside.Hears("203")

			c.Hold()
			second = o.Phone("203").Dial("204")
			d := o.Phone("204").Rings()
			if name == "plain" {
				second.Gets(180)
			} else {
				second.Gets(183)
			}
			c.TransferTo(second, options...)
			d.KeepsRinging().Answer().Hears("trunk")
			outside.Hears("204")
		})
	}
}

// Field case 8.
func TestTransferTakesTheTransferorsBarring(t *testing.T) {
	o := open(t, carried, office.Subscribers(`
		number,name,barring_fixed
		201,Ana,2
		202,Rui,`))
	a, b := talk(o, "201", "202")
	a.StartTransfer(foreign).Settles().Shows(notTransferred).Hears("202")
	a.StartTransfer("*21*" + mobile + "%23").Settles().Hears("202")
	b.Hears("201")

	a.Key("*14#" + foreign + "#").Shows("CHAMADA NÃO ESTABELECIDA").Key("*13#").Shows(notTransferred).Key("#14#").Hears("202")

	// Most phones hang up, as the PBX has told them of success.
	a.Transfer(foreign)
	o.Phone("201").Rings().Showing(held, "Rui").Answer().Hears("202")
	o.Trunk().StaysQuiet()
	set(o, "202", "*#21#", "R. INATIVO")
	set(o, "201", "*#21#", "R. INATIVO")
}

func TestCalleeIsStillServedAfterRefusedTransfers(t *testing.T) {
	o := open(t, carried, office.Subscribers(`
		number,barring_fixed
		201,
		202,2`))
	a, b := talk(o, "201", "202")
	for range 3 {
		b.StartTransfer(foreign).Settles().Hears("201")
	}
	b.Key("*14#").Shows(held).Hangup()
	o.Phone("202").Rings().Answer().Hears("201")
	a.Hears("202")
}

func TestJoiningOutsidePartiesIsARight(t *testing.T) {
	o := open(t, carried, office.Subscribers(`
		number,join_outside
		201,
		202,yes`))
	outside := fromOutside(o, customer, "201")
	a := answer(o, outside, "trunk", "201")
	a.StartTransfer(mobile).Settles().Shows(notTransferred).Hears("trunk")
	a.Key("*14#" + mobile + "#")
	o.Trunk().Rings().Answer()
	a.Hears("trunk").Key("*13#").Shows(notTransferred).Key("*71#").Shows(rejected)

	outside = fromOutside(o, customer, "202")
	answer(o, outside, "trunk", "202").Transfer(mobile)
	o.Trunk().Rings().For(mobile).Answer().Hears("trunk")
	outside.Hears("trunk")
}

func TestATrunkCannotTransfer(t *testing.T) {
	o := open(t)
	outside := fromOutside(o, customer, "201")
	a := answer(o, outside, "trunk", "201")
	outside.StartTransfer(premium).Settles().Hears("201")
	a.Hears("trunk")
	o.Trunk().StaysQuiet()
}

var twoGroups = office.Subscribers(`
	number,cug,cug_preferential
	201,01=sales 02=board,01
	202,01=sales,01
	203,01=board,01`)

func TestNoJoinGetsPastClosedUserGroups(t *testing.T) {
	o := open(t, twoGroups)
	first, b := talk(o, "201", "202")
	first.Hold()
	second := o.Phone("201").Dial("*01*02#203")
	c := answer(o, second, "201", "203")
	second.Key("*13#").Shows(notTransferred).Key("*71#").Shows(rejected)
	second.Key("*28#").Shows("CONFERÊNCIA*1*ESTABELECIDA COM#1#").Key("*29*1#").Shows("INTERAÇÃO NÃO PERMITIDA")
	b.NeverHeard("203")
	c.NeverHeard("202")
}

func TestRefusedAttendedTransferLosesNobody(t *testing.T) {
	t.Parallel()
	for name, carriedOnes := range map[string][]telephony.Number{"watched": nil, "first carried": {"202"}, "second carried": {"203"}, "carried": {"201"}} {
		t.Run(name, func(t *testing.T) {
			o := open(t, twoGroups, office.Settings("timers: {no_reply: 20s}")) // which also bounds the ring back
			o.Change(func(s *telephony.Subscriber) { s.Carry = telephony.Yes }, carriedOnes...)
			refusesAttendedTransfer(o)
		})
	}
}

func refusesAttendedTransfer(o *office.Office) {
	first, b := talk(o, "201", "202")
	first.Hold()
	second := o.Phone("201").Dial("*01*02#203")
	c := answer(o, second, "201", "203")
	first.TransferTo(second)
	b.DoesNotHear("203").StaysUp()
	c.DoesNotHear("202").StaysUp()
	o.Phone("201").Rings().Showing(held)
}

func TestFailedTransferComesBack(t *testing.T) {
	o := open(t, carried)
	a, b := talk(o, "201", "202")
	a.Transfer("203")
	o.Phone("203").Rings().Reject(486)
	o.Phone("201").Rings().Showing(held, "João").Answer().Hears("202")
	b.Hears("201")
}

// Field case 11. The office checks that nothing is left.
func TestHangUpsDuringATransfer(t *testing.T) {
	type parties struct{ transferor, held, target *office.Call }
	for stage, advance := range map[string]func(parties){
		"ringing":             func(parties) {},
		"answered":            func(p parties) { p.target.Answer().Hears("201") },
		"transferred ringing": func(p parties) { p.transferor.Key("*13#").Shows(transferred) },
	} {
		t.Run(stage, func(t *testing.T) {
			o := open(t, office.Settings("timers: {ring_back: 1s}"))
			for who := range 3 {
				var p parties
				p.transferor, p.held = talk(o, "201", "202")
				p.transferor.Key("*14#203#")
				p.target = o.Phone("203").Rings()
				advance(p)
				calls := []*office.Call{p.transferor, p.held, p.target}
				calls[who].Hangup()
				if who == 0 && stage != "transferred ringing" || who == 2 && stage == "transferred ringing" {
					o.Phone("201").Rings().Ends()
				} else {
					p.held.Hangup()
					p.transferor.Hangup()
				}
				for _, call := range calls {
					call.Ends()
				}
				o.Idle()
			}
		})
	}
}

func TestTransferOfACallThatThePBXCarries(t *testing.T) {
	o := open(t, office.Extensions("300"))
	direct := o.Phone("204").Dial("*55201")
	first := answer(o, direct, "204", "201").Hold()
	second, b := talk(o, "201", "202")
	first.TransferTo(second)
	direct.Hears("202")
	b.Hears("204").Hangup()
	direct.Ends()

	first, a := talk(o, "300", "201")
	first.Hold()
	second, b = talk(o, "300", "202")
	first.TransferTo(second)
	a.Hears("202")
	b.Hears("201").Hangup()
	a.Ends()
}
