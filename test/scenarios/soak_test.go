package scenarios

import (
	"flag"
	"fmt"
	"strings"
	"testing"
	"time"

	"telefonista/test/office"
)

var soak = flag.Duration("soak", 10*time.Second, "how long the soak test goes on")

func gauge(t *testing.T, o *office.Office, name string) (value float64) {
	t.Helper()
	_, after, _ := strings.Cut(fetch(t, o.Lab(), "/metrics"), "\n"+name+" ")
	if _, err := fmt.Sscan(after, &value); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return value
}

func mixedServices(o *office.Office) {
	forward(o, "202", "*21*203#")
	call := o.Phone("201").Dial("202")
	far := answer(o, call, "201", "203")
	queue(o, "204", "203", active)
	call.Key("*14#").Shows(held).Key("#14#").Hears("203").Key("*28#").Shows("COM#1#")
	third := invite(o, call, "205", 2)
	call.Hangup()
	far.Hangup()
	third.Hangup()
	answer(o, o.Phone("204").Rings().Answer(), "204", "203").Hangup()
	quiet(o, "206")
	fromOutside(o, customer, "206").Refused(486, 17)
	set(o, "206", "#26#", "FACILIDADE")
	set(o, "202", "#21#", "FACILIDADE DESATIVADA")
	o.Idle()
}

func TestSoakLeaksNothing(t *testing.T) {
	o := open(t, office.WithConsole(), shortGuard)
	mixedServices(o)
	// Idle connections come and go, each with its file and two goroutines.
	const slack = 10
	goroutines, files := gauge(t, o, "go_goroutines"), gauge(t, o, "process_open_fds")
	rounds := 1
	for began := time.Now(); time.Since(began) < *soak; rounds++ {
		mixedServices(o)
	}
	o.Await("the server is as it was", func() bool {
		return gauge(t, o, "telefonista_call_groups")+gauge(t, o, "telefonista_queued_steps")+gauge(t, o, "telefonista_unsaved_records") == 0 &&
			gauge(t, o, "go_goroutines") <= goroutines+slack && gauge(t, o, "process_open_fds") <= files+slack
	})
	t.Logf("%d rounds; goroutines %v, then %v; files %v, then %v", rounds, goroutines, gauge(t, o, "go_goroutines"), files, gauge(t, o, "process_open_fds"))
}
