package scenarios

import (
	"os"
	"strings"
	"testing"

	"telefonista/test/office"
)

func TestDefaultsHoldUnlessRefused(t *testing.T) {
	for name, options := range map[string][]office.Option{"attached": nil, "AGI": {office.ByAGI()}} {
		t.Run(name, func(t *testing.T) {
			if options != nil {
				onlyOnAsterisk(t)
			}
			o := open(t, append(options, office.Settings("defaults: {barring_fixed: 2 3, services: cfu}"), office.Subscribers(`
				number,barring_fixed,services
				201,,
				202,none,default`))...)
			barred(o.Phone("201").Dial(foreign))
			reaches(o.Phone("202").Dial(foreign), o.Trunk())
			set(o, "201", "*26#", "FACILIDADE REJEITADA")
			quiet(o, "202")
			if got := o.Run("explain", "201", foreign); !strings.Contains(got, "fixed") {
				t.Errorf("explain says:\n%s", got)
			}
		})
	}
}

func TestChangedDefaultReachesThoseWhoNeverChose(t *testing.T) {
	o := open(t, office.Settings("defaults: {call_waiting: sim}"))
	set(o, "201", "*#15#", "FACILIDADE ATIVA")
	quiet(o, "201") // a write, which must not store the default
	set(o, "202", "*15#", "FACILIDADE ATIVA")

	settings, err := os.ReadFile(o.Lab().ConfigFile())
	if err != nil {
		t.Fatal(err)
	}
	changed := strings.Replace(string(settings), "call_waiting: sim", "call_waiting: no", 1)
	if err := os.WriteFile(o.Lab().ConfigFile(), []byte(changed), 0o600); err != nil {
		t.Fatal(err)
	}
	o.RestartServer()
	set(o, "201", "*#15#", "FACILIDADE NÃO ATIVA")
	set(o, "202", "*#15#", "FACILIDADE ATIVA")
}
