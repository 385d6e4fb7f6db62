package scenarios

import (
	"testing"

	"telefonista/test/office"
)

// generousDial gives every caller the PBX's transfer keys: on the trunk, on a
// trunk behind a Local channel, and in a ring group.
var generousDial = office.Dialplan(`
exten => _9XXXXXXXX,1,Dial(PJSIP/${EXTEN}@trunk,,T)
exten => _96XXXXXXX,1,Dial(Local/` + mobile + `@office/n)
exten => _760XXXXXX,1,Dial(PJSIP/${EXTEN}@trunk,,T)
exten => *56,1,Goto(` + mobile + `,1)
exten => 601,1,Dial(PJSIP/205,,tT)`)

var transferKeys = office.PBXFile("features.conf", "[featuremap]\nblindxfer = ##\natxfer = *2\n")

// triesToDialOut keys the PBX's transfer keys, and a number once their prompt has played.
func triesToDialOut(call *office.Call, keys string) {
	call.Key(keys).StaysUp().StaysUp().StaysUp().Key(premium)
}

// Field case 23.
func TestAStrangerCannotKeyThePBXsTransfer(t *testing.T) {
	onlyOnAsterisk(t)
	t.Parallel()
	for mode, options := range map[string][]office.Option{"ARI": nil, "AGI": {office.ByAGI()}} {
		t.Run(mode, func(t *testing.T) {
			o := open(t, append(options, generousDial, transferKeys)...)
			for keys, target := range map[string]string{"##": mobile, "*2": "961234567"} {
				// The keys do work for a caller whom the PBX carries alone.
				own := o.Phone("204").Dial("*56")
				answer(o, own, "204", "trunk")
				triesToDialOut(own, keys)
				o.Trunk().Rings().For(premium).Reject(486)
				o.Trunk().StaysQuiet() // Asterisk can crash if the transferor hangs up just as the target rings
				o.HangUpAll()

				forward(o, "202", "*21*"+target+"#")
				stranger := fromOutside(o, customer, "202")
				o.Trunk().Rings().For(mobile).Answer()
				triesToDialOut(stranger.Hears("trunk"), keys)
				o.Trunk().StaysQuiet()
				o.HangUpAll()
			}
			stranger := fromOutside(o, customer, "201")
			answer(o, stranger, "trunk", "201").Transfer("601")
			answer(o, stranger, "trunk", "205")
			triesToDialOut(stranger, "##")
			o.Trunk().StaysQuiet()
		})
	}
}

// Field case 24.
func TestThePBXsTransferKeysTakeTheSubscribersBarring(t *testing.T) {
	onlyOnAsterisk(t)
	inEveryMode(t, func(t *testing.T, mode office.Option) {
		o := open(t, mode, generousDial, transferKeys, office.Subscribers("number,barring_fixed\n201,3\n202,"))
		// The keys do work for whoever is not barred, in a call that the PBX carries.
		free := o.Phone("202").Dial("*56")
		answer(o, free, "202", "trunk")
		triesToDialOut(free, "##")
		o.Trunk().Rings().For(premium).Reject(486)
		o.HangUpAll()

		for _, dialled := range []string{mobile, "*56"} {
			call := o.Phone("201").Dial(dialled)
			answer(o, call, "201", "trunk")
			triesToDialOut(call, "##")
			o.Trunk().StaysQuiet()
			o.HangUpAll()
		}
	})
}
