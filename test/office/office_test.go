package office_test

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"telefonista/internal/lab/softphone"
	"telefonista/test/office"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// open returns an office in which the PBX does everything by its own dialplan,
// so that what is tested is the phones and the lab.
func open(t *testing.T, options ...office.Option) *office.Office {
	t.Helper()
	t.Parallel()
	return office.Open(t, append(options, office.WithoutServer(), office.Extensions("301", "302", "303"))...)
}

func TestTalkKeyAndHold(t *testing.T) {
	o := open(t)
	call := o.Phone("201").Dial("302", softphone.From("203"), softphone.Named("Forged"), softphone.WithVideo()).Gets(180)
	far := o.Phone("302").Rings().Showing("Conceição").ShowsNumber("201").NeverShows("Forged").Answer()
	if !far.Record().Invite.Video {
		t.Error("the offer of video was lost")
	}
	call.Hears("302").NeverHeard("201", "303")
	far.Hears("201")

	call.Key("11#")
	far.ReceivesDigits("11#").KeyByInfo("*0")
	call.ReceivesDigits("*0").Hold()
	far.DoesNotHear("201").HearsSound()
	call.Resume().Hears("302")
	far.Hears("201").Hangup()
	call.EndsWith(16)
}

func TestTrunk(t *testing.T) {
	o := open(t)
	trunk := o.Trunk().WithoutAutoRing()

	call := o.Phone("301").Dial("+351212345678")
	out := trunk.Rings().For("+351212345678").HasHeader("P-Asserted-Identity", "301").EarlyMedia()
	call.Gets(183).Hears("trunk").Key("5")
	out.ReceivesDigits("5").Reject(486, softphone.Reason(17))
	call.Refused(486, 17)

	call = trunk.Dial("301", softphone.From("anonymous"), softphone.Named("Concei\xe7\xe3o"), office.Asserting("912345678"))
	in := o.Phone("301").Rings().ShowsNumber("912345678")
	call.Hangup().Refused(487, 0)
	in.Ends()
}

func TestRedirectAndSecondDevice(t *testing.T) {
	o := open(t)
	o.Phone("303").Unregister().AnotherDevice("303 at home")
	call := o.Phone("301").Dial("302")
	o.Phone("302").Rings().Redirect("303")
	o.Phone("303 at home").Rings().Answer()
	call.Hears("303 at home")
	o.Phone("303").StaysQuiet()
}

func TestTransfers(t *testing.T) {
	o := open(t)
	call := o.Phone("301").Dial("302")
	blind := o.Phone("302").Rings().Answer().Hears("301").StartTransfer("303", softphone.WithoutReferredBy())
	first := o.Phone("303").Rings().Answer().Hears("301")
	blind.Succeeds()

	first.Hold()
	second := o.Phone("303").Dial("302")
	last := o.Phone("302").Rings().Answer().Hears("303")
	first.TransferTo(second, softphone.WithoutSubscription())
	second.Ends()
	last.Hears("301")
	call.Hears("302").ShowsNumber("302")
}

func TestTextsAndAnnouncements(t *testing.T) {
	o := open(t, office.Dialplan(
		"exten => 700,1,Answer()",
		" same => n,Set(CONNECTEDLINE(all)=JÁ <700>)",
		" same => n,Set(CONNECTEDLINE(name)=DEPOIS)",
		" same => n,Set(MESSAGE(body)=olá)",
		" same => n,MessageSend(pjsip:301)",
		" same => n,Playback(${ASTLOGDIR}/moh/melody)",
	))
	wav, err := os.ReadFile(filepath.Join(o.Lab().Dir(), "asterisk", "moh", "melody.wav"))
	if err != nil {
		t.Fatal(err)
	}
	const header, note = 44, 3200
	melody := make([]int16, 2*note)
	if _, err := binary.Decode(wav[header:], binary.LittleEndian, melody); err != nil {
		t.Fatal(err)
	}

	o.Phone("301").Dial("700").Shows("DEPOIS").Says(melody[:note], melody[note:])
	o.Phone("301").ReceivesMessage("olá").Dial("*97").HearsTone(440)
}

func TestPhonesWorkAfterThePBXRestarts(t *testing.T) {
	o := open(t)
	o.RestartPBX()
	call := o.Phone("301").Dial("302")
	o.Phone("302").Rings().Answer()
	call.Hears("302")

	activity, err := o.Lab().Activity(t.Context())
	if err != nil || len(activity.Channels) != 2 || len(activity.Bridges) != 1 || !strings.Contains(activity.Channels[0], "/30") {
		t.Errorf("Activity() = %q, %v; want the two phones in one bridge", activity, err)
	}
}
