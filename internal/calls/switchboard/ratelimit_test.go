package switchboard

import (
	"testing"
	"testing/synctest"
	"time"

	"telefonista/features"
	"telefonista/internal/telephony"
)

func TestEachPhoneHasItsOwnRate(t *testing.T) {
	config := telephony.DefaultConfig()
	config.Limits.PhoneRate = 2
	site, err := features.NewSite(config)
	if err != nil {
		t.Fatal(err)
	}
	synctest.Test(t, func(t *testing.T) {
		limiter := NewRateLimiter(site)
		expect := func(what string, phone telephony.Phone, number string, want int) {
			passed := 0
			for range 100 {
				if !limiter.RefusesCall(phone, number) {
					passed++
				}
			}
			if passed != want {
				t.Errorf("%s: %d of 100 passed, want %d", what, passed, want)
			}
		}
		expect("emergency calls, which use up nothing", "201", "112", 100)
		expect("a burst", "201", "202", 10)
		expect("emergency calls after it", "201", "112", 100)
		if !limiter.Refuses("201") {
			t.Error("a code passes where a call does not")
		}
		expect("another phone", "202", "201", 10)
		expect("the PBX's own legs", "", "201", 100)
		time.Sleep(time.Second)
		expect("a second later", "201", "202", 2)
	})
}
