package scenarios

import (
	"flag"
	"slices"
	"testing"
	"time"

	"telefonista/internal/lab"
)

const (
	briefCall = 100 * time.Millisecond
	megabyte  = 1 << 20
)

func percentile99(times []time.Duration) float64 {
	return float64(slices.Sorted(slices.Values(times))[len(times)*99/100]) / float64(time.Millisecond)
}

// byTurns makes 750 calls in each lab at 50 a second, after some to warm it.
func byTurns(labs ...loaded) [][]time.Duration {
	delays := make([][]time.Duration, len(labs))
	for _, l := range labs {
		l.delays(50, 50)
	}
	for range 3 {
		for i, l := range labs {
			delays[i] = append(delays[i], l.delays(250, 50)...)
		}
	}
	return delays
}

// highestRate raises the rate by a fifth until, within three seconds of it, a
// call fails or waits two seconds for its answer.
func (l loaded) highestRate() (passed float64) {
	for rate := 70; rate < 2000 && l.offer(traffic{calls: 3 * rate, perSecond: rate, hold: briefCall}); rate += rate / 5 {
		passed = float64(rate)
	}
	return passed
}

// bareSite is the least that an Asterisk can do for a call, so that all that we add shows.
func bareSite(installation lab.Installation) map[string]string {
	dialplan := "[office]\nexten => _X.,1,Dial(PJSIP/${EXTEN})\n"
	if installation != lab.NotInstalled {
		dialplan += "#include extensions_telefonista.conf\n"
	}
	return map[string]string{"extensions.conf": dialplan, "cdr.conf": "[general]\nenable = no\n"}
}

// BenchmarkLoad compares an Asterisk with Telefonista to the same one with nothing of it installed.
func BenchmarkLoad(b *testing.B) {
	always := []string{"carry: always"}
	for _, site := range []struct {
		name    string
		options lab.Options
		files   func(lab.Installation) map[string]string
	}{
		{"bare", lab.Options{}, bareSite},
		{"business", lab.Options{}, func(lab.Installation) map[string]string { return nil }},
		{"bare-agi", lab.Options{AGI: true}, bareSite},
		{"bare-always", lab.Options{Settings: always}, bareSite},
	} {
		b.Run(site.name, func(b *testing.B) {
			site.options.Files = site.files(lab.Installed)
			plain := startLoaded(b, lab.Options{Installation: lab.NotInstalled, Files: site.files(lab.NotInstalled)}, 10_000)
			compareLoad(b, startLoaded(b, site.options, 10_000), plain)
		})
	}
}

var withRate = flag.Bool("rate", true, "let BenchmarkLoad find the highest rate too")

func compareLoad(b *testing.B, served, plain loaded) {
	served.delays(50, 50)
	ours, theirs, alone := served.Server.CPU(), served.PBX.CPU(), plain.PBX.CPU()
	delays := byTurns(served, plain)
	ours, theirs, alone = served.Server.CPU()-ours, served.PBX.CPU()-theirs, plain.PBX.CPU()-alone
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(delays[0])/median(delays[1]), "median×")
	b.ReportMetric(percentile99(delays[0])/percentile99(delays[1]), "p99×")
	b.ReportMetric(100*float64(ours)/float64(theirs), "cpu%")
	b.ReportMetric(float64(theirs)/float64(alone), "pbx-cpu×")
	b.ReportMetric(median(delays[1]), "plain-median-ms")
	if *withRate {
		plainRate := plain.highestRate()
		plain.PBX.Kill() // what is left of its overload must not slow the other
		b.ReportMetric(served.highestRate()/plainRate, "rate×")
		b.ReportMetric(plainRate, "plain-calls/s")
	}
}

var earlierBuild = flag.String("earlier", "", "the `program` that BenchmarkAgainstAnEarlierBuild compares with")

// BenchmarkAgainstAnEarlierBuild shows what newer services cost the subscribers who use none of them.
func BenchmarkAgainstAnEarlierBuild(b *testing.B) {
	if *earlierBuild == "" {
		b.Skip("name a build of telefonista with -earlier")
	}
	for name, settings := range map[string][]string{"history": nil, "no-history": {"redis: {keep_history: 0s}"}} {
		b.Run(name, func(b *testing.B) {
			// The lab's settings of texts are newer than the first release.
			earlier := startLoaded(b, lab.Options{Binary: *earlierBuild, Settings: []string{"texts: ~"}}, 10_000)
			now := startLoaded(b, lab.Options{Settings: settings}, 10_000)
			ours, theirs := now.Server.CPU(), earlier.Server.CPU()
			delays := byTurns(now, earlier)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(median(delays[0])/median(delays[1]), "median×")
			b.ReportMetric(float64(now.Server.CPU()-ours)/float64(earlier.Server.CPU()-theirs), "cpu×")
		})
	}
}

// BenchmarkManySubscribers compares the delay with 100,000 to that with 1,000.
func BenchmarkManySubscribers(b *testing.B) {
	many := startLoaded(b, lab.Options{}, 100_000)
	delays := byTurns(many, startLoaded(b, lab.Options{}, 1_000))
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(delays[0])/median(delays[1]), "×few")
	b.ReportMetric(float64(many.Server.Memory())/megabyte, "MB")
}

// BenchmarkMemory reads the server's resident size with 500 calls up, and then over 50,000 calls.
func BenchmarkMemory(b *testing.B) {
	l := startLoaded(b, lab.Options{}, 10_000)
	allUp := make(chan int, 1)
	time.AfterFunc(13*time.Second, func() { allUp <- l.Server.Memory() })
	l.carry(traffic{calls: pairs, perSecond: 50, hold: 15 * time.Second})
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(<-allUp)/megabyte, "MB-500-up")
	var sizes []int
	for range 20 {
		l.carry(traffic{calls: 2500, perSecond: 200, hold: briefCall, atOnce: 25})
		sizes = append(sizes, l.Server.Memory())
	}
	b.Log("sizes after each 2,500 calls:", sizes)
	b.ReportMetric(float64(sizes[0])/megabyte, "MB-after-2500")
	b.ReportMetric(float64(sizes[len(sizes)-1])/megabyte, "MB-after-50000")
	b.ReportMetric(float64(slices.Max(sizes))/megabyte, "MB-most")
}
