// Package metrics declares what Prometheus can read. docs/operations.md lists it.
package metrics

import (
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"telefonista/internal/telephony"
)

func gauge(name, help string) prometheus.Gauge {
	return promauto.NewGauge(prometheus.GaugeOpts{Name: "telefonista_" + name, Help: help})
}

func counter(name, help string) prometheus.Counter {
	return promauto.NewCounter(prometheus.CounterOpts{Name: "telefonista_" + name + "_total", Help: help})
}

// The measures that need no more than their help.
var (
	Attached          = gauge("attached", "1 while this server is attached to its PBX.")
	Groups            = gauge("call_groups", "Groups of related calls in progress.")
	QueuedSteps       = gauge("queued_steps", "Events that wait for their call.")
	UnsavedRecords    = gauge("unsaved_records", "Usage records that wait for Redis.")
	Reconnects        = counter("reconnects", "Times that the server has attached again.")
	StaleReads        = counter("stale_reads", "Profiles read from memory because Redis did not answer.")
	Flooded           = counter("flooded", "Calls and codes refused because their phone sent too many.")
	Ceilings          = counter("ceilings_reached", "Calls refused or ended at a subscriber's ceiling.")
	CostlyForwardings = counter("costly_forwardings", "Forwardings newly set to an international, premium or audiotext number.")
)

var (
	verdicts = promauto.NewCounterVec(prometheus.CounterOpts{
		Name: "telefonista_verdicts_total", Help: "Routing decisions, by the rule that decided.",
	}, []string{"rule"})
	decisions = promauto.NewHistogram(prometheus.HistogramOpts{
		Name: "telefonista_decision_seconds", Help: "From taking up an event to its verdict, with the requests to Redis and the PBX.",
		Buckets: prometheus.ExponentialBuckets(0.00025, 2, 14),
	})
)

// Decided counts a verdict that was begun at a time.
func Decided(v *telephony.Verdict, began time.Time) {
	if len(v.Trace) > 0 {
		verdicts.WithLabelValues(string(v.Trace[len(v.Trace)-1].Rule.Name)).Inc()
		decisions.Observe(time.Since(began).Seconds())
	}
}
