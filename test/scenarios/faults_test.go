package scenarios

import (
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/redis/go-redis/v9"

	"telefonista/internal/lab"
	"telefonista/internal/settings/config"
	"telefonista/test/office"
)

// fetch returns the body of one of the server's pages, or why there is none.
func fetch(t testing.TB, l *lab.Lab, path string) string {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, l.APIURL()+path, nil)
	if err != nil {
		t.Fatal(err)
	}
	request.Header.Set("Authorization", "Bearer "+l.APIToken())
	response, err := (&http.Client{Timeout: 5 * time.Second}).Do(request)
	if err != nil {
		return err.Error()
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(response.Body) // a part is as telling
	return string(body)
}

func awaitPage(t *testing.T, o *office.Office, path, text string) {
	t.Helper()
	o.Await(path+" has "+text, func() bool { return strings.Contains(fetch(t, o.Lab(), path), text) })
}

func logged(p *lab.Process, text string) int { return strings.Count(p.Tail(10_000), text) }

func TestCallsOutliveTheServer(t *testing.T) {
	t.Parallel()
	for name, end := range map[string]func(*lab.Process){"killed": (*lab.Process).Kill, "stopped": (*lab.Process).Stop} {
		t.Run(name, func(t *testing.T) {
			o := open(t)
			holder, waiting := talk(o, "201", "202")
			holder.Key("*14#").Shows(held)
			waiting.DoesNotHear("201")
			leaver, left := talk(o, "203", "204")

			end(o.Lab().Server)
			leaver.Hears("204")
			left.Hears("203")
			if office.PBX() == config.FreeSWITCH {
				time.Sleep(4 * time.Second) // its dialplan learns of a death by a promise that lapses
			}
			fallback, _ := talk(o, "205", "206")
			leaver.Hangup()

			o.Start(o.Lab().Server)
			left.Ends()
			holder.Key("#14#").Hears("202")
			fallback.Hears("206")
		})
	}
}

func TestCallThatAServerLeftUnreadIsServed(t *testing.T) {
	onlyOnAsterisk(t) // FreeSWITCH gives it to the fallback
	o := open(t)
	forward(o, "202", "*21*203#")
	o.Idle()
	o.Lab().Server.Freeze()
	call := o.Phone("201").Dial("202")
	o.Await("the call waits in the PBX", func() bool {
		activity, err := o.Lab().Activity(t.Context())
		return err == nil && strings.Contains(fmt.Sprint(activity.Channels), "in Stasis")
	})
	o.RestartServer()
	answer(o, call, "201", "203")
}

func TestCallsGoOnWithoutRedis(t *testing.T) {
	t.Parallel()
	limit := func(bytes string) func(*testing.T, *office.Office) {
		return func(t *testing.T, o *office.Office) {
			t.Helper()
			client := redis.NewClient(&redis.Options{Addr: o.Lab().RedisAddress().String()})
			defer client.Close()
			if err := client.ConfigSet(t.Context(), "maxmemory", bytes).Err(); err != nil {
				t.Fatal(err)
			}
		}
	}
	for name, fault := range map[string]struct {
		begin, end func(*testing.T, *office.Office)
	}{
		"killed": {func(_ *testing.T, o *office.Office) { o.Lab().Redis.Kill() }, func(_ *testing.T, o *office.Office) { o.Start(o.Lab().Redis) }},
		"frozen": {func(_ *testing.T, o *office.Office) { o.Lab().Redis.Freeze() }, func(_ *testing.T, o *office.Office) { o.Lab().Redis.Thaw() }},
		"full":   {limit("1"), limit("0")},
	} {
		t.Run(name, func(t *testing.T) {
			o := open(t)
			standby := o.Standby()
			set(o, "201", "*34*12342#", "BARRAMENTO ATIVO")
			forward(o, "202", "*21*203#")
			near, _ := talk(o, "205", "206")

			fault.begin(t, o)
			reaches(o.Phone("204").Dial("202"), o.Phone("203"))
			barred(o.Phone("201").Dial(foreign))
			o.Phone("202").Dial("#21#").Shows("FACILIDADE REJEITADA").Hangup()
			near.Key("*14#").Shows(held).Key("#14#").Hears("206")

			fault.end(t, o)
			awaitPage(t, o, "/readyz", "ready")
			set(o, "202", "*#21#", "203")
			forward(o, "204", "*21*203#")
			near.Hears("206")
			if logged(standby, "msg=ready") > 0 {
				t.Error("the standby took the calls from a server that was well")
			}
		})
	}
}

func TestEmergencyCallNeedsNeitherServerNorRedis(t *testing.T) {
	o := open(t)
	o.Lab().Redis.Kill()
	o.Lab().Server.Kill()
	call := o.Phone("201").Dial("112")
	o.Trunk().Rings().For("112").Answer().Hears("201")
	call.Hears("trunk")
}

// Field case 21.
func TestPBXStallsAndRestarts(t *testing.T) {
	o := open(t, office.WithConsole())
	near, _ := talk(o, "201", "202")
	o.Lab().PBX.Freeze()
	awaitPage(t, o, "/readyz", "not attached")
	o.Lab().PBX.Thaw()
	awaitPage(t, o, "/metrics", "\ntelefonista_attached 1\n")
	near.Key("*14#").Shows(held).Key("#14#").Hears("202")

	o.RestartPBX()
	o.Phone("203").Register()
	o.Phone("204").Register()
	talk(o, "203", "204")
	awaitPage(t, o, "/api/v1/calls", `"203"`)
	if calls := fetch(t, o.Lab(), "/api/v1/calls"); strings.Contains(calls, `"201"`) {
		t.Errorf("a call has outlived the PBX: %s", calls)
	}
	awaitPage(t, o, "/metrics", `telefonista_verdicts_total{rule="ring"} 2`)
}

// Field case 22.
func TestRestartLeavesAnotherApplicationAlone(t *testing.T) {
	onlyOnAsterisk(t)
	o := open(t, office.Dialplan("exten => *700,1,Answer()", " same => n,Stasis(other)"))
	c, err := config.Load(o.Lab().ConfigFile(), nil)
	if err != nil {
		t.Fatal(err)
	}
	//nolint:bodyclose // the connection takes the body over
	other, _, err := websocket.Dial(t.Context(), fmt.Sprintf("%s/ari/events?app=other&api_key=%s:%s", c.Asterisk.URL, c.Asterisk.User, c.Asterisk.Password), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = other.CloseNow() }()
	theirs := o.Phone("203").Dial("*700").IsAnswered()
	ours, _ := talk(o, "201", "202")
	o.RestartServer()
	ours.Key("*14#").Shows(held).Key("#14#").Hears("202")
	theirs.StaysUp().Hangup()
}

func TestStandbyTakesOver(t *testing.T) {
	t.Parallel()
	for name, end := range map[string]func(*lab.Process){"killed": (*lab.Process).Kill, "stopped": (*lab.Process).Stop, "frozen": (*lab.Process).Freeze} {
		t.Run(name, func(t *testing.T) {
			o := open(t)
			first, standby := o.Lab().Server, o.Standby()
			near, far := talk(o, "201", "202")
			near.Key("*14#").Shows(held)
			far.DoesNotHear("201")

			end(first)
			o.Await("the standby is ready", func() bool { return logged(standby, "msg=ready") > 0 })
			near.Key("#14#").Hears("202")
			call := o.Phone("203").Dial("204")
			answer(o, call, "203", "204")
			if first.Thaw(); name == "frozen" {
				o.Await("the first stands by", func() bool { return logged(first, "standing by") > 0 })
			}
			call.Key("*14#").Shows(held).Key("#14#").Hears("204")
			near.Hears("202")
			if routed := logged(first, "msg=routed"); routed != 1 {
				t.Errorf("the first server routed %d calls, want only the one before its end", routed)
			}
		})
	}
}

// A server that has lost sight of Redis alone learns from the PBX that it is replaced.
func TestServerCutOffFromRedisYields(t *testing.T) {
	o := open(t)
	first := o.Lab().Server
	elsewhere, err := lab.StartRedis(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { elsewhere.Close() })
	if err := o.Lab().Configure(fmt.Sprintf("redis: {address: %q}", elsewhere.RedisAddress())); err != nil {
		t.Fatal(err)
	}
	o.Run("import", filepath.Join(o.Lab().Dir(), "sample.csv"))
	o.Lab().Redis.Kill()
	second := o.Lab().NewServer("second", "msg=ready")
	defer second.Stop()
	o.Start(second)
	o.Await("the first yields", func() bool { return logged(first, "another server has attached") > 0 })
	reaches(o.Phone("201").Dial("202"), o.Phone("202"))
	if logged(first, "msg=ready") != 1 {
		t.Error("the first server attached again without the lease")
	}
}

func TestFloodingPhoneIsLimitedAlone(t *testing.T) {
	t.Parallel()
	strict := office.Settings("limits: {phone_rate: 1}")
	t.Run("carrying the calls", func(t *testing.T) { floodIsLimited(t, open(t, strict)) })
	t.Run("by AGI", func(t *testing.T) {
		onlyOnAsterisk(t)
		floodIsLimited(t, open(t, strict, office.ByAGI()))
	})
}

func floodIsLimited(t *testing.T, o *office.Office) {
	t.Helper()
	var flood []*office.Call
	for range 40 {
		flood = append(flood, o.Phone("201").Dial("*#26#"))
	}
	talk(o, "202", "203")
	reaches(o.Phone("201").Dial("#31#112"), o.Trunk())
	refused := 0
	for _, call := range flood {
		if call.Ends().Record().Status == 503 {
			refused++
		}
	}
	if refused < 20 || refused > 35 {
		t.Errorf("%d of 40 were refused, want all but the burst of 5 and one a second", refused)
	}
}
