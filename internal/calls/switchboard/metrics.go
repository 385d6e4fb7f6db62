package switchboard

import (
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"telefonista/internal/telephony"
)

var (
	callSetsGauge = promauto.NewGauge(prometheus.GaugeOpts{
		Name: "telefonista_call_groups", Help: "Groups of related calls in progress.",
	})
	queuedSteps = promauto.NewGauge(prometheus.GaugeOpts{
		Name: "telefonista_queued_steps", Help: "Events that wait for their call.",
	})
	unsavedRecords = promauto.NewGauge(prometheus.GaugeOpts{
		Name: "telefonista_unsaved_records", Help: "Usage records that wait for Redis.",
	})
	flooded = promauto.NewCounter(prometheus.CounterOpts{
		Name: "telefonista_flooded_total", Help: "Calls and codes refused because their phone sent too many.",
	})
	verdicts = promauto.NewCounterVec(prometheus.CounterOpts{
		Name: "telefonista_verdicts_total", Help: "Routing decisions, by the rule that decided.",
	}, []string{"rule"})
	decisions = promauto.NewHistogram(prometheus.HistogramOpts{
		Name: "telefonista_decision_seconds", Help: "From taking up an event to its verdict, with the requests to Redis and the PBX.",
		Buckets: prometheus.ExponentialBuckets(0.00025, 2, 14),
	})
)

// CountVerdict counts a verdict, and the time since work on it began.
func CountVerdict(v *telephony.Verdict, began time.Time) {
	if len(v.Trace) > 0 {
		verdicts.WithLabelValues(string(v.Trace[len(v.Trace)-1].Rule.Name)).Inc()
		decisions.Observe(time.Since(began).Seconds())
	}
}
