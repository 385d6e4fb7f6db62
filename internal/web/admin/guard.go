package admin

import (
	"context"
	"net/http"
	"strings"
	"time"

	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
)

// audience is who may use a route, besides administrators.
type audience struct {
	attendants bool
	// owner is the subscriber whose number is in the path.
	owner    bool
	everyone bool
}

var (
	administrators = audience{}
	staff          = audience{attendants: true}
	owner          = audience{owner: true}
	staffOrOwner   = audience{attendants: true, owner: true}
	everyone       = audience{everyone: true}
)

func (a audience) admits(who access.Identity, number string) bool {
	return a.everyone || who.Role == access.Administrator || a.attendants && who.Role == access.Attendant ||
		a.owner && number != "" && who.Subscriber == telephony.Number(number)
}

func (a audience) String() string {
	if a.everyone {
		return "anyone with credentials"
	}
	who := "administrators"
	if a.attendants {
		who += ", attendants"
	}
	if a.owner {
		who += ", that subscriber"
	}
	return who
}

// caller is who has made a request.
type caller struct {
	access.Identity
	door   telephony.Door
	secret string
	// since is when the token or the session was made.
	since time.Time
}

type callerKey struct{}

func callerOf(ctx context.Context) caller {
	c, _ := ctx.Value(callerKey{}).(caller)
	return c
}

func (c caller) actor() telephony.Actor {
	return telephony.Actor{Account: c.Name, Door: c.door, Administrator: c.Role == access.Administrator}
}

const (
	sessionCookie = "telefonista_session"
	// scriptHeader cannot be sent by a form, nor by another site's script.
	scriptHeader = "X-Telefonista"
)

// authenticated takes a token, or a session from the console's own pages.
func (s *Server) authenticated(next, stranger http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		c := caller{door: telephony.ByAPI}
		if secret, isBearer := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer "); isBearer {
			c.secret = secret
		} else if cookie, err := r.Cookie(sessionCookie); err == nil && (r.Method == http.MethodGet || r.Header.Get(scriptHeader) != "") {
			c.secret, c.door = cookie.Value, telephony.ByPortal
		}
		switch who, err := s.keeper.Identify(r.Context(), c.secret); {
		case err != nil:
			problem(http.StatusServiceUnavailable, storeAway).ServeHTTP(w, r)
		case who == nil:
			stranger.ServeHTTP(w, r)
		default:
			c.Identity, c.since = who.Identity, who.Created
			next.ServeHTTP(w, r.WithContext(context.WithValue(withLanguage(r.Context(), acceptedLanguage(r)), callerKey{}, c)))
		}
	})
}

var refuseStranger = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("WWW-Authenticate", "Bearer")
	problem(http.StatusUnauthorized, "a token is needed").ServeHTTP(w, r)
})

func only(a audience, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !a.admits(callerOf(r.Context()).Identity, r.PathValue("number")) {
			problem(http.StatusForbidden, "this is for "+a.String()).ServeHTTP(w, r)
			return
		}
		next.ServeHTTP(w, r)
	})
}
