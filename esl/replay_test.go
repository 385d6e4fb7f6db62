package esl_test

import (
	"context"
	"flag"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"testing"
	"time"

	"telefonista/internal/lab"
	"telefonista/internal/lab/softphone"
	"telefonista/internal/server"
	"telefonista/internal/settings/config"
	"telefonista/internal/settings/roster"
	"telefonista/internal/telephony"
	"telefonista/redisstate"
	"telefonista/test/office"
)

var record = flag.Bool("record", false, "run the stories on a real FreeSWITCH, and write their recordings")

const (
	subscribers = "number,name,barring_fixed\n201,Conceição,2\n202,D'Ávila,\n203,Inês,\n"
	// No timer runs out in a story, so that only events cause commands.
	settings = "public_number: 210000200\ntimers: {display: 1h, digit: 1h}\ndefaults: {call_waiting: no, call_notices: yes, messages: no}\n"
)

// rest lets FreeSWITCH finish with one step before the next.
func rest(c *office.Call) *office.Call {
	time.Sleep(400 * time.Millisecond)
	return c
}

// quietly waits for an announcement to end as well.
func quietly(c *office.Call) *office.Call {
	time.Sleep(3 * time.Second)
	return c
}

// talk has 201 call 202.
func talk(o *office.Office) (near, far *office.Call) {
	near = o.Phone("201").Dial("202")
	far = o.Phone("202").Rings().Answer().Hears("201")
	return rest(near), far
}

type story func(*office.Office)

// carriedStories run under carry: always.
var carriedStories = map[string]story{
	"code": func(o *office.Office) {
		o.Phone("202").Dial("*26#").Shows("FACILIDADE ATIVA").Ends()
		o.Phone("201").Dial("202").Shows("NÃO INCOMODAR").Refused(486, 17)
		rest(o.Phone("201").Dial("*97").HearsTone(440)).Hangup()
	},
	"anonymous": func(o *office.Office) {
		o.Phone("202").Dial("*36#").Ends()
		o.Trunk().Dial("202", office.Asserting("912345678"), softphone.WithHeader("Privacy", "id")).Refused(433, 24)
	},
	"names": func(o *office.Office) {
		call := o.Trunk().Dial("202", softphone.From("912345678"), softphone.Named("a,b='c';%0A%0Aapi {d}"))
		rest(o.Phone("202").Rings().Showing("a,b='c'").Answer().Hears("trunk"))
		call.Hangup()
	},
	"deflection": func(o *office.Office) {
		call := o.Phone("203").Dial("201")
		rest(o.Phone("201").Rings()).Redirect("00442079460000")
		call.Refused(0, 21)
	},
	"outside": func(o *office.Office) {
		call := o.Phone("201").Dial("912345678")
		rest(rest(o.Trunk().Rings()).Answer().Hears("201"))
		rest(call.Key("5")).Hangup()
	},
	"transfer": func(o *office.Office) {
		a, b := talk(o)
		quietly(a.Hold()).StartTransfer("203").Settles()
		quietly(a)
		rest(o.Phone("203").Rings().Answer().Hears("202"))
		b.Hangup()
	},
	"conference": func(o *office.Office) {
		a, _ := talk(o)
		quietly(quietly(a.Key("*28#").Shows("COM#1#"))).Hears("202").Hangup()
	},
}

// watchedStories run under carry: when_needed.
var watchedStories = map[string]story{
	"handback": func(o *office.Office) {
		quietly(o.Phone("202").Dial("*21*203#").Shows("FACILIDADE ACEITE")).Ends()
		call := o.Trunk().Dial("202", softphone.From("912345678"), softphone.Named("a,b='c';{d}"))
		rest(rest(o.Phone("203").Rings().Showing("REENCAMINHADA", "a,b='c'")).Answer().Hears("trunk"))
		rest(call.Hangup())
		call = o.Phone("201").Dial("912345678")
		rest(rest(o.Trunk().Rings().ShowsNumber("210000200")).Answer().Hears("201"))
		rest(rest(call.Key("*")).Key("5")).Hangup()
	},
	"takeover": func(o *office.Office) {
		a, b := talk(o)
		quietly(b.Key("*14#").Shows("CHAMADA SUSPENSA"))
		rest(b.Key("#14#").Hears("201"))
		a.Hangup()
	},
	"redirect": func(o *office.Office) {
		call := o.Phone("203").Dial("201")
		rest(o.Phone("201").Rings()).Redirect("00442079460000")
		call.Refused(0, 21)
	},
	"refer": func(o *office.Office) {
		a, b := talk(o)
		rest(a.Transfer("203"))
		rest(rest(o.Phone("203").Rings()).Answer().Hears("202"))
		b.Hangup()
	},
}

// TestRecordedRuns plays FreeSWITCH's side of real runs to the server, which
// must send the same commands.
func TestRecordedRuns(t *testing.T) {
	for carry, stories := range map[telephony.Carrying]map[string]story{telephony.CarryAlways: carriedStories, telephony.CarryWhenNeeded: watchedStories} {
		for name, story := range stories {
			t.Run(name, func(t *testing.T) {
				file, settings := filepath.Join("testdata", name+".jsonl.gz"), fmt.Sprintf("%scarry: %s\n", settings, carry)
				if *record {
					recordStory(t, story, settings, file)
				} else {
					replay(t, settings, file)
				}
			})
		}
	}
}

func recordStory(t *testing.T, story story, settings, file string) {
	t.Setenv("SCENARIO_PBX", string(config.FreeSWITCH))
	r := &recorder{began: time.Now()}
	o := office.Open(t, office.WithoutServer(), office.Subscribers(subscribers), office.Settings(settings))
	if err := o.Lab().Configure(fmt.Sprintf("freeswitch: {address: %q}", o.Relay(r.relay))); err != nil {
		t.Fatal(err)
	}
	o.Start(o.Lab().Server)
	story(o)
	o.Idle()
	rest(nil)
	if err := r.save(file, o.Lab().Dir()); err != nil {
		t.Fatal(err)
	}
}

func replay(t *testing.T, settings, file string) {
	t.Parallel()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	tape, err := load(file)
	must(err)
	p := &player{t: t, tape: tape, dir: t.TempDir(), done: map[*exchange]bool{}, ids: map[string]string{}}
	redis, err := lab.StartRedis(t.Context(), p.dir)
	must(err)
	defer redis.Close()

	must(os.WriteFile(redis.ConfigFile(), fmt.Appendf(nil, `%spbx: freeswitch
api: {listen: "127.0.0.1:0"}
redis: {address: %q}
prompts: {directory: %[3]s/prompts}
freeswitch: {address: %[4]q, password: any, profile: lab, domain: office, pbx_context: office, music: %[3]s/freeswitch/melody.wav}`,
		settings, redis.RedisAddress(), p.dir, office.Serve(t, p.answer)), 0o600))
	c, err := config.Load(redis.ConfigFile(), nil)
	must(err)
	store := redisstate.New(c.Redis)
	defer store.Close()
	rows, err := roster.Read(c.Site, []byte(subscribers))
	must(err)
	_, err = rows.Import(t.Context(), store)
	must(err)

	ctx, stop := context.WithCancel(t.Context())
	stopped := make(chan error)
	go func() { stopped <- server.Run(ctx, c, nil, slog.New(slog.DiscardHandler)) }()
	defer func() {
		stop()
		must(<-stopped)
	}()
	p.play()
	rest(nil) // for any command too many
	if calls, err := store.Site(c.SiteName).CallSets(t.Context()); err != nil || len(calls) > 0 {
		t.Errorf("calls are left: %s, %v", calls, err)
	}
}
