package admin

import (
	"errors"
	"net/http"
	"time"

	"telefonista/internal/web/access"
)

const (
	maxFormSize = 4 << 10
	// markCookie tells a browser that has signed in before. It admits nobody.
	markCookie = "telefonista_mark"
	markLife   = 365 * 24 * time.Hour
)

func (s *Server) signIn(w http.ResponseWriter, r *http.Request) {
	r.Body = http.MaxBytesReader(w, r.Body, maxFormSize)
	ctx, address := r.Context(), s.proxies.client(r)
	t := try{name: r.PostFormValue("name"), from: networkOf(address)}
	if mark, err := r.Cookie(markCookie); err == nil && s.keeper.HasMark(ctx, t.name, mark.Value) {
		t.familiar = "browser of " + t.name
	}
	who, err := s.verify(ctx, t, r.PostFormValue("password"))
	var session access.Session
	if who != nil {
		session, err = s.keeper.StartSession(ctx, *who)
	}
	switch {
	case errors.Is(err, errThrottled):
		render(s, w, r, http.StatusTooManyRequests, "sign-in", words("Demasiadas tentativas. Aguarde um minuto.", "Too many tries. Wait a minute."))
	case err != nil:
		render(s, w, r, http.StatusServiceUnavailable, "sign-in", words("O serviço está indisponível.", "The service is unavailable."))
	case who == nil:
		s.Log.Warn("a sign-in failed", "from", address)
		render(s, w, r, http.StatusUnauthorized, "sign-in", words("Nome ou palavra-passe errados.", "Wrong name or password."))
	default:
		setCookie(w, r, sessionCookie, session.Secret, "/", access.SessionLife)
		setCookie(w, r, markCookie, session.Mark, "/sign-in", markLife)
		http.Redirect(w, r, "/", http.StatusSeeOther)
	}
}

func setCookie(w http.ResponseWriter, r *http.Request, name, value, path string, life time.Duration) {
	http.SetCookie(w, &http.Cookie{
		Name: name, Value: value, Path: path, MaxAge: int(life.Seconds()),
		HttpOnly: true, Secure: r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https", SameSite: http.SameSiteStrictMode,
	})
}
