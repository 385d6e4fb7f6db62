package redisstate

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

var staleReads = promauto.NewCounter(prometheus.CounterOpts{
	Name: "telefonista_stale_reads_total", Help: "Profiles read from memory because Redis did not answer.",
})
