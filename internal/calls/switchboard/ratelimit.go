package switchboard

import (
	"sync"

	"golang.org/x/time/rate"

	"telefonista/internal/telephony"
)

// burstSeconds is how many seconds' worth a phone may send at once.
const burstSeconds = 5

// RateLimiter limits how fast one phone may send calls and codes. It has a bucket for
// each account that has called.
type RateLimiter struct {
	site *telephony.Site

	mu      sync.Mutex
	buckets map[telephony.Phone]*rate.Limiter
}

// NewRateLimiter returns a limiter with the site's limit.
func NewRateLimiter(site *telephony.Site) *RateLimiter {
	return &RateLimiter{site: site, buckets: map[telephony.Phone]*rate.Limiter{}}
}

// RefusesCall is Refuses for anything but an emergency number.
func (r *RateLimiter) RefusesCall(phone telephony.Phone, number string) bool {
	return !r.site.Plan.Read(number).Emergency() && r.Refuses(phone)
}

// Refuses counts a call or a code, and tells whether it is one too many.
func (r *RateLimiter) Refuses(phone telephony.Phone) bool {
	if phone == "" || r.bucket(phone).Allow() {
		return false
	}
	flooded.Inc()
	return true
}

func (r *RateLimiter) bucket(phone telephony.Phone) *rate.Limiter {
	r.mu.Lock()
	defer r.mu.Unlock()
	if perSecond := r.site.Limits.PhoneRate; r.buckets[phone] == nil {
		r.buckets[phone] = rate.NewLimiter(rate.Limit(perSecond), burstSeconds*perSecond)
	}
	return r.buckets[phone]
}
