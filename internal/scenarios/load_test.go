package scenarios

import (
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

// BenchmarkLoad compares ARI and AGI with the same Asterisk on its plain dialplan.
func BenchmarkLoad(b *testing.B) {
	plain := startLoaded(b, lab.Options{NoServer: true}, 10_000)
	served := []loaded{startLoaded(b, lab.Options{}, 10_000), startLoaded(b, lab.Options{AGI: true}, 10_000)}
	var ours, theirs [2]time.Duration
	for i, l := range served {
		ours[i], theirs[i] = l.Server.CPU(), l.PBX.CPU()
	}
	delays := byTurns(served[0], served[1], plain)
	for i, name := range []string{"ari", "agi"} {
		b.ReportMetric(median(delays[i])/median(delays[2]), name+"-median×")
		b.ReportMetric(percentile99(delays[i])/percentile99(delays[2]), name+"-p99×")
		b.ReportMetric(100*float64(served[i].Server.CPU()-ours[i])/float64(served[i].PBX.CPU()-theirs[i]), name+"-cpu%")
	}
	plainRate := plain.highestRate()
	plain.PBX.Kill() // what is left of its overload must not slow the others
	for i, name := range []string{"ari", "agi"} {
		b.ReportMetric(served[i].highestRate()/plainRate, name+"-rate×")
		served[i].PBX.Kill()
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(delays[2]), "plain-median-ms")
	b.ReportMetric(percentile99(delays[2]), "plain-p99-ms")
	b.ReportMetric(plainRate, "plain-calls/s")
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
