package scenarios

import (
	"fmt"
	"testing"

	"telefonista/internal/settings/config"
	"telefonista/test/office"
)

// tieLines let a PBX reach another's trunk by 88 and its port.
var tieLines = map[config.PBX]string{
	config.Asterisk: `exten => _88X.,1,Dial(PJSIP/trunk/sip:${EXTEN:7}@127.0.0.1:${EXTEN:2:5})
		same => n,Hangup(${HANGUPCAUSE})`,
	config.FreeSWITCH: `<extension name="tie"><condition field="destination_number" expression="^88(\d{5})(\d+)$">
		<action application="bridge"
			data="{sip_auth_username=trunk,sip_auth_password=${user_data(trunk@office param password)}}sofia/lab/sip:$2@127.0.0.1:$1"/>
		</condition></extension>`,
}

// twoSites opens two PBXs that share a Redis.
func twoSites(t *testing.T) (lisboa, porto *office.Office) {
	t.Helper()
	tie := office.Dialplan(tieLines[office.PBX()])
	settings := office.Settings("timers: {announcement: 300ms, idle_guard: 1s}\nlimits: {diversions: 2}")
	lisboa = open(t, tie, settings, office.WithoutServer(), office.Subscribers(`
		number,name,site,services,attendant,dndo_level,dndo_methods
		201,Conceição,main,all,yes,2,immediate
		202,João,main,,,,`))
	porto = office.Open(t, tie, settings, office.Beside(lisboa), office.Settings(fmt.Sprintf("site: porto\nsites: {main: 88%d}", lisboa.Lab().SIP().Port())),
		office.Subscribers("number,name,site\n301,Inês,porto\n302,Gonçalo,porto"))
	if err := lisboa.Lab().Configure(fmt.Sprintf("sites: {porto: 88%d}", porto.Lab().SIP().Port())); err != nil {
		t.Fatal(err)
	}
	lisboa.Start(lisboa.Lab().Server)
	return lisboa, porto
}

func TestDiversionsAreCountedAcrossSites(t *testing.T) {
	lisboa, porto := twoSites(t)
	forward(lisboa, "201", "*21*202**301#") // the attendant's remote control
	set(porto, "301", "*#21#", "202")
	call := porto.Phone("302").Dial("301")
	lisboa.Phone("202").Rings().Showing("REENCAMINHADA").ShowsNumber("302").Answer().HearsSound()
	call.IsAnswered().HearsSound().Hangup()

	// Each site finds its own subscriber busy, so each makes one of the diversions.
	set(porto, "301", "#21#", "FACILIDADE DESATIVADA")
	forward(porto, "301", "*67*202#")
	forward(lisboa, "202", "*67*302#")
	answer(porto, porto.Phone("301").Dial(mobile), "301", "trunk")
	answer(lisboa, lisboa.Phone("202").Dial(mobile), "202", "trunk")
	reaches(lisboa.Phone("201").Dial("301"), porto.Phone("302"))
	forward(porto, "302", "*21*"+mobile+"#")
	lisboa.Phone("201").Dial("301").Ends()
	lisboa.Await("the third diversion is refused", func() bool {
		return logged(lisboa.Lab().Server, "rule=diversion-limit") == 1
	})
}

func TestOverrideAcrossSites(t *testing.T) {
	lisboa, porto := twoSites(t)
	quiet(porto, "301")
	undisturbed(lisboa.Phone("201").Dial("301"))
	reaches(lisboa.Phone("201").Dial("*27#301"), porto.Phone("301"))
	fromOutside(porto, customer, "99123456789012345678").Refused(0, 1)
}

func TestCompletionAcrossSites(t *testing.T) {
	lisboa, porto := twoSites(t)
	busy, _ := talk(porto, "301", "302")
	queue(lisboa, "202", "301", active)
	busy.Hangup()
	recall := lisboa.Phone("202").Rings().Showing("RECHAMADA 301").Answer()
	porto.Phone("301").Rings().ShowsNumber("202").Answer().HearsSound()
	recall.IsAnswered().HearsSound().Hangup()
	set(lisboa, "202", "#17#", "LISTA DE ESPERA VAZIA")
}
