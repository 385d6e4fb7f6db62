package scenarios

import (
	"net"
	"os/exec"
	"slices"
	"testing"

	"telefonista/internal/speech/notice"
	"telefonista/test/office"
)

// withSoftphones fails without baresip, which CI has, and skips a Linphone that cannot be run safely.
func withSoftphones(t *testing.T, scenario func(*testing.T, office.Program)) {
	t.Helper()
	t.Parallel()
	t.Run("baresip", func(t *testing.T) {
		if _, err := exec.LookPath(office.Baresip.Binary); err != nil {
			t.Fatalf("install baresip-core: %v", err)
		}
		scenario(t, office.Baresip)
	})
	t.Run("Linphone", func(t *testing.T) {
		if _, err := exec.LookPath(office.Linphone.Binary); err != nil {
			t.Skip("this runs where linphone-cli is installed")
		}
		if !hasOnlyLoopback() {
			t.Skip("linphonec opens a socket to a public address as it starts: run this under unshare -n, with lo up")
		}
		scenario(t, office.Linphone)
	})
}

func hasOnlyLoopback() bool {
	interfaces, err := net.Interfaces()
	return err == nil && !slices.ContainsFunc(interfaces, func(i net.Interface) bool {
		return i.Flags&(net.FlagUp|net.FlagLoopback) == net.FlagUp
	})
}

func TestSoftphoneDialsCodes(t *testing.T) {
	withSoftphones(t, func(t *testing.T, program office.Program) {
		withAnyControl(t, func(_ *testing.T, o *office.Office) {
			phone := o.Phone("202").ReplacedBy(program)
			phone.Dial("*21*203#").Shows(acceptedText).Says(recordings("forwarding-on")...).Ends().HasShown(acceptedText, 1)
			reaches(o.Phone("201").Dial("202"), o.Phone("203"))
			phone.Dial("*#21#").Shows("203").Ends()
			phone.Dial("#21#").Shows("FACILIDADE").Ends()

			forward(o, "204", "*21*202#")
			call := o.Phone("201").Dial("204")
			phone.Shows(labelText).Answer().Hears("201")
			call.Hears("202").Hangup()
			phone.Ends()

			forward(o, "205", "*21*203#")
			phone.Dial("205").Shows(divertedText)
			far := o.Phone("203").Rings().Answer().Hears("202")
			phone.Hears("203").Hangup().HasShown(divertedText, 1)
			far.Ends()

			quiet(o, "206")
			phone.Dial("#31#206").Shows("NÃO INCOMODAR")
		}, wholeAnnouncements)
	})
}

func TestSoftphoneKeysInACall(t *testing.T) {
	withSoftphones(t, func(t *testing.T, program office.Program) {
		withCallControl(t, func(_ *testing.T, o *office.Office) {
			phone := o.Phone("201").ReplacedBy(program).Dial("202")
			b := o.Phone("202").Rings().Answer().Hears("201")
			phone.Hears("202").Key("*14#").Shows(held).Says(spoken(notice.CallHeld)...).Key("203#")
			c := o.Phone("203").Rings().Answer().Hears("201")
			phone.Hears("203").Key("*71#").Shows(threeParty).Hears("202", "203")
			b.Hears("201", "203")
			phone.Key("#71#")
			b.Shows(held).Shows(held)
			phone.Key("*13#").Shows(transferred).Ends().HasShown(transferred, 1)
			b.Hears("203")
			c.Hears("202")
		}, wholeAnnouncements)
	})
}
