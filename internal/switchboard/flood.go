package switchboard

import (
	"sync"

	"golang.org/x/time/rate"

	"telefonista/internal/features"
	"telefonista/internal/metrics"
)

// floodBurst is how many seconds' worth of calls and codes a phone may send at once.
const floodBurst = 5

// floodGate has a bucket for each of the PBX's accounts that has called.
type floodGate struct {
	mu      sync.Mutex
	buckets map[features.Phone]*rate.Limiter
}

// flooding counts a call or a code, and tells whether it is one too many.
func (b *Board) flooding(phone features.Phone) bool {
	f, perSecond := &b.floods, b.site.Limits.PhoneRate
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.buckets == nil {
		f.buckets = map[features.Phone]*rate.Limiter{}
	}
	if f.buckets[phone] == nil {
		f.buckets[phone] = rate.NewLimiter(rate.Limit(perSecond), floodBurst*perSecond)
	}
	if phone == "" || f.buckets[phone].Allow() {
		return false
	}
	metrics.Flooded.Inc()
	return true
}
