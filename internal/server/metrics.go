package server

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

var (
	attachedGauge = promauto.NewGauge(prometheus.GaugeOpts{
		Name: "telefonista_attached", Help: "1 while this server is attached to its PBX.",
	})
	reconnects = promauto.NewCounter(prometheus.CounterOpts{
		Name: "telefonista_reconnects_total", Help: "Times that the server has attached again.",
	})
	ceilingsReached = promauto.NewCounter(prometheus.CounterOpts{
		Name: "telefonista_ceilings_reached_total", Help: "Calls refused or ended at a subscriber's ceiling.",
	})
	costlyForwardings = promauto.NewCounter(prometheus.CounterOpts{
		Name: "telefonista_costly_forwardings_total", Help: "Forwardings newly set to an international, premium or audiotext number.",
	})
)
