package scenarios

import (
	"slices"
	"testing"
	"time"

	"telefonista/internal/office"
)

func median(times []time.Duration) float64 {
	return float64(slices.Sorted(slices.Values(times))[len(times)/2]) / float64(time.Millisecond)
}

// BenchmarkCallDelay times the caller's INVITE to the callee's, in an office
// with the server and in one without, a call in each by turns.
func BenchmarkCallDelay(b *testing.B) {
	offices := []*office.Office{office.Open(b), office.Open(b, office.WithoutServer())}
	delays := make([][]time.Duration, len(offices))
	for b.Loop() {
		for i, o := range offices {
			call := o.Phone("201").Dial("202")
			far := o.Phone("202").Rings()
			call.Gets(180)
			delays[i] = append(delays[i], far.Record().Invite.At.Sub(call.Record().Invite.At))
			call.Hangup()
			far.Ends()
			o.Idle()
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(delays[0]), "ms-served")
	b.ReportMetric(median(delays[1]), "ms-plain")
	b.ReportMetric(median(delays[0])/median(delays[1]), "×plain")
}
