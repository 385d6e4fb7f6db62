// Package flood limits how fast one phone may send calls and codes.
package flood

import (
	"sync"

	"golang.org/x/time/rate"

	"telefonista/internal/calls/metrics"
	"telefonista/internal/telephony"
)

// burst is how many seconds' worth a phone may send at once.
const burst = 5

// Gate has a bucket for each of the PBX's accounts that has called.
type Gate struct {
	site *telephony.Site

	mu      sync.Mutex
	buckets map[telephony.Phone]*rate.Limiter
}

// NewGate returns a gate with the site's limit.
func NewGate(site *telephony.Site) *Gate {
	return &Gate{site: site, buckets: map[telephony.Phone]*rate.Limiter{}}
}

// RefusesCall is Refuses for anything but an emergency number.
func (g *Gate) RefusesCall(phone telephony.Phone, number string) bool {
	return !g.site.Plan.Read(number).Emergency() && g.Refuses(phone)
}

// Refuses counts a call or a code, and tells whether it is one too many.
func (g *Gate) Refuses(phone telephony.Phone) bool {
	if phone == "" || g.bucket(phone).Allow() {
		return false
	}
	metrics.Flooded.Inc()
	return true
}

func (g *Gate) bucket(phone telephony.Phone) *rate.Limiter {
	g.mu.Lock()
	defer g.mu.Unlock()
	if perSecond := g.site.Limits.PhoneRate; g.buckets[phone] == nil {
		g.buckets[phone] = rate.NewLimiter(rate.Limit(perSecond), burst*perSecond)
	}
	return g.buckets[phone]
}
