package admin

import (
	"context"
	"errors"
	"maps"
	"net"
	"net/http"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"telefonista/internal/access"
)

// A name gets five tries and then one a minute. An address gets more, as an
// office may share one.
const (
	triesOfAName     = 5
	triesOfAnAddress = 30
	tryRegained      = time.Minute
	throttleSize     = 10_000
	maxFormSize      = 4 << 10
)

// throttle counts the tries that have failed, or are being checked.
type throttle struct {
	mu      sync.Mutex
	buckets map[string]*rate.Limiter
	// hashing lets one password be hashed at a time, which leaves the calls their processor.
	hashing sync.Mutex
}

func newThrottle() *throttle { return &throttle{buckets: map[string]*rate.Limiter{}} }

// take returns how to give the try back, or nil if there is none left.
func (t *throttle) take(key string, tries int) (giveBack func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.buckets) >= throttleSize {
		maps.DeleteFunc(t.buckets, func(_ string, l *rate.Limiter) bool { return l.Tokens() >= float64(l.Burst()) })
	}
	if t.buckets[key] == nil {
		t.buckets[key] = rate.NewLimiter(rate.Every(tryRegained), tries)
	}
	now := time.Now()
	try := t.buckets[key].ReserveN(now, 1)
	if try.DelayFrom(now) > 0 {
		try.CancelAt(now)
		return nil
	}
	return func() { try.CancelAt(now) }
}

var errThrottled = errors.New("too many tries; wait a minute")

// verify returns nil for a wrong name or password.
func (s *Server) verify(ctx context.Context, address, name, password string) (*access.Identity, error) {
	fromAddress := s.signIns.take("address "+address, triesOfAnAddress)
	if fromAddress == nil {
		return nil, errThrottled
	}
	ofName := s.signIns.take("name "+name, triesOfAName)
	if ofName == nil {
		return nil, errThrottled
	}
	s.signIns.hashing.Lock()
	defer s.signIns.hashing.Unlock()
	who, err := s.keeper.Verify(ctx, name, password)
	if who != nil {
		fromAddress()
		ofName()
	}
	return who, err
}

func (s *Server) signIn(w http.ResponseWriter, r *http.Request) {
	r.Body = http.MaxBytesReader(w, r.Body, maxFormSize)
	address, _, _ := net.SplitHostPort(r.RemoteAddr)
	who, err := s.verify(r.Context(), address, r.PostFormValue("name"), r.PostFormValue("password"))
	var secret string
	if who != nil {
		secret, err = s.keeper.StartSession(r.Context(), *who)
	}
	switch {
	case errors.Is(err, errThrottled):
		render(s, w, r, http.StatusTooManyRequests, "sign-in", "Too many tries. Wait a minute.")
	case err != nil:
		render(s, w, r, http.StatusServiceUnavailable, "sign-in", "The service is unavailable.")
	case who == nil:
		s.Log.Warn("a sign-in failed", "from", address)
		render(s, w, r, http.StatusUnauthorized, "sign-in", "Wrong name or password.")
	default:
		http.SetCookie(w, &http.Cookie{
			Name: sessionCookie, Value: secret, Path: "/", MaxAge: int(access.SessionLife.Seconds()),
			HttpOnly: true, Secure: r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https", SameSite: http.SameSiteStrictMode,
		})
		http.Redirect(w, r, "/", http.StatusSeeOther)
	}
}
