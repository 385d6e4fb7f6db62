package scenarios

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"telefonista/internal/settings/config"
	"telefonista/test/office"
)

// releasedSite followed the first release's guide: it has no AMI user and no key hooks.
const releasedSite = `
#include telefonista.conf
[from-trunk]
exten => _X.,1,Goto(telefonista-incoming,${EXTEN},1)
[office]
exten => *97,1,Answer()
 same => n,PlayTones(440)
 same => n,Wait(30)
exten => 600,1,Dial(Local/203@telefonista-group/n&Local/204@telefonista-group/n)
exten => _[+0-9]XX.,1,GotoIf($["${OUTBOUND_RIGHTS}" = ""]?refuse)
 same => n,Dial(PJSIP/${EXTEN}@trunk,,Tb(telefonista-headers^s^1))
 same => n(refuse),Hangup(21)
`

func released(t *testing.T, name string, replacements ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", "released", name))
	if err != nil {
		t.Fatal(err)
	}
	return strings.NewReplacer(replacements...).Replace(string(text))
}

// openReleased runs today's server with the first release's configuration, and
// the dialplan that the first release printed for it.
func openReleased(t *testing.T, by, moreSettings string) *office.Office {
	t.Helper()
	o := open(t, office.WithoutServer(), office.Endpoint("206", "set_var = OUTBOUND_RIGHTS="))
	c, err := config.Load(o.Lab().ConfigFile(), nil)
	if err != nil {
		t.Fatal(err)
	}
	write(t, o.Lab().ConfigFile(), moreSettings+released(t, "telefonista.yaml", "INTERFACE", by, "ARI_URL", c.Asterisk.URL, "PASSWORD", c.Asterisk.Password,
		"AGI_ADDRESS", c.AGI.Listen, "REDIS_ADDRESS", c.Redis.Address, "PROMPTS", c.Prompts.Directory))
	b := business{Office: o, t: t}
	write(t, b.file("telefonista.conf"), released(t, by+".conf", "127.0.0.1:4573", c.AGI.Listen))
	write(t, b.file("extensions.conf"), releasedSite)
	write(t, b.file("manager.conf"), "")
	write(t, b.file("features.conf"), "[featuremap]\nblindxfer = ##\n")
	o.RestartPBX()
	o.Start(o.Lab().Server)
	return o
}

func TestReleasedConfigurationAndDialplan(t *testing.T) {
	onlyOnAsterisk(t)
	t.Parallel()
	for name, site := range map[string]struct{ by, settings string }{
		"ARI": {"ari", ""}, "AGI": {"agi", ""}, "half upgraded": {"ari", "carry: when_needed\n"},
	} {
		t.Run(name, func(t *testing.T) {
			o := openReleased(t, site.by, site.settings)
			a, b := talk(o, "201", "202")
			if site.settings == "" {
				o.Phone("203").Dial("202").Refused(486, 17)
			}
			if site.by == "ari" {
				c := consult(o, a, "203")
				a.Key("*13#").Shows(transferred)
				b.Hears("203").Transfer("204")
				answer(o, c, "203", "204")
			}
			o.HangUpAll()

			reaches(o.Phone("201").Dial(mobile), o.Trunk()).ShowsNumber("210000200")
			o.Phone("206").Dial(mobile).Refused(0, 21)
			o.Phone("201").Dial("*97").HearsTone(440).Hangup()
			forward(o, "202", "*61*205#")
			call := o.Phone("201").Dial("202")
			o.Phone("202").Rings()
			reaches(call, o.Phone("205")).Showing("CHAMADA JÁ REENCAMINHADA").HasHeader("Diversion", "no-answer")
			quiet(o, "203")
			reaches(o.Phone("201").Dial("600"), o.Phone("204"))

			// Field case 23.
			forward(o, "202", "*21*"+mobile+"#")
			stranger := fromOutside(o, customer, "202")
			o.Trunk().Rings().For(mobile).ShowsNumber(customer).HasHeader("Diversion", "sip:210000200@").Answer()
			triesToDialOut(stranger.Hears("trunk"), "##")
			o.Trunk().StaysQuiet()
			o.Phone("203").StaysQuiet()
		})
	}
}
