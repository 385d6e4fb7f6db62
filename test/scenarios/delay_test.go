package scenarios

import (
	"slices"
	"strconv"
	"testing"
	"time"

	"telefonista/internal/lab/softphone"
	"telefonista/internal/settings/config"
	"telefonista/test/office"
)

func median(times []time.Duration) float64 {
	return float64(slices.Sorted(slices.Values(times))[len(times)/2]) / float64(time.Millisecond)
}

// unlimited lets one phone call as fast as a benchmark does.
var unlimited = office.Settings("limits: {phone_rate: 1000}")

// BenchmarkCallDelay times the caller's INVITE to the callee's, in an office
// with the server and in one without, a call in each by turns.
func BenchmarkCallDelay(b *testing.B) {
	plain := office.WithoutServer()
	if office.PBX() == config.FreeSWITCH {
		plain = office.WithoutTelefonista() // its fallback takes two transfers that the switch alone does not
	}
	compareDelays(b, office.Open(b, unlimited), office.Open(b, plain), labCall)
}

// BenchmarkDelayOnStockFreeSWITCH does so before and after the guide's steps.
func BenchmarkDelayOnStockFreeSWITCH(b *testing.B) {
	compareDelays(b, openStock(b).followGuide("limits: {phone_rate: 1000}").Office, openStock(b).Office, timedCall{"1000", "1001", 183})
}

func compareDelays(b *testing.B, served, plain *office.Office, call timedCall) {
	b.Helper()
	delays := map[*office.Office][]time.Duration{}
	for b.Loop() {
		// However short the run: FreeSWITCH's first call alone takes half a second.
		for range 100 {
			for _, o := range []*office.Office{served, plain} {
				delays[o] = append(delays[o], call.delay(o))
				o.Idle()
			}
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(delays[served]), "ms-served")
	b.ReportMetric(median(delays[plain]), "ms-plain")
	b.ReportMetric(median(delays[served])/median(delays[plain]), "×plain")
}

// timedCall is cancelled once the caller has the response that says it rings.
type timedCall struct {
	caller, callee string
	ringing        softphone.Status
}

var labCall = timedCall{"201", "202", 180}

// delay times the caller's INVITE to the callee's.
func (c timedCall) delay(o *office.Office) time.Duration {
	call := o.Phone(c.caller).Dial(c.callee)
	far := o.Phone(c.callee).Rings()
	call.Gets(c.ringing).Hangup()
	return far.Ends().Record().Invite.At.Sub(call.Record().Invite.At)
}

// BenchmarkAudioMove times the last key of a code to the first frame of a voice
// that it brings back, in a two-party call and in a conference of eight. One
// frame of 20 ms is the least that can be seen.
func BenchmarkAudioMove(b *testing.B) {
	o := office.Open(b, office.Subscribers("number\n201\n202\n203\n204\n205\n206\n207\n208\n209\n210"))
	a, _ := talk(o, "209", "210")
	owner, _ := talk(o, "201", "202")
	owner.Key("*28#").Shows("COM#1#")
	for id := 2; id <= 7; id++ {
		invite(o, owner, strconv.Itoa(201+id), id)
	}
	var two, eight []time.Duration
	for b.Loop() {
		a.Key("*14#").DoesNotHear("210").Key("#14#")
		two = append(two, a.Hearing("210", time.Now()))
		owner.Key("#30*7#").DoesNotHear("208").Key("*30*7#")
		eight = append(eight, owner.Hearing("208", time.Now()))
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(two), "ms-two-party")
	b.ReportMetric(median(eight), "ms-eight-party")
}

// BenchmarkCallTakeover takes 500 watched calls over by *14#, five at a time. It
// times the release of the last key to the text that follows the takeover, and
// fails if a call does not come back from the hold.
func BenchmarkCallTakeover(b *testing.B) {
	const atOnce, calls = 5, 500
	_, csv := numbersFrom(201, 2*atOnce)
	o := office.Open(b, unlimited, office.Subscribers(csv))
	var times []time.Duration
	for range calls / atOnce {
		var near []*office.Call
		for i := range atOnce {
			near = append(near, o.Phone(strconv.Itoa(201+i)).Dial(strconv.Itoa(201+atOnce+i)))
			o.Phone(strconv.Itoa(201 + atOnce + i)).Rings().Answer()
		}
		near[atOnce-1].HearsSound()
		for _, call := range near {
			call.Key("*14#")
			released := time.Now()
			displays := call.Shows(held).Record().Displays
			times = append(times, displays[len(displays)-1].At.Sub(released))
		}
		office.Together(near, func(int) string { return "#14#" })
		for i, call := range near {
			call.Hears(strconv.Itoa(201 + atOnce + i)).Hangup()
		}
		o.Idle()
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(times), "median-ms")
	b.ReportMetric(percentile99(times), "p99-ms")
}

// BenchmarkTakeover times kill -9 to the next server being ready: one that is
// started then, and a standby.
func BenchmarkTakeover(b *testing.B) {
	o := office.Open(b)
	talk(o, "201", "202")
	var restarts, takeovers []time.Duration
	for b.Loop() {
		killed := time.Now()
		o.RestartServer()
		restarts = append(restarts, time.Since(killed))

		standby := o.Standby()
		readies := logged(standby, "msg=ready")
		killed = time.Now()
		o.Lab().Server.Kill()
		o.Await("the standby is ready", func() bool { return logged(standby, "msg=ready") > readies })
		takeovers = append(takeovers, time.Since(killed))
		standby.Stop()
		o.Start(o.Lab().Server)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(restarts), "ms-restart")
	b.ReportMetric(median(takeovers), "ms-standby")
}
