// Package admin serves the REST API and the console. The console's pages are
// rendered here, and make every change through the API.
package admin

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"telefonista/internal/settings"
	"telefonista/internal/telephony"
	"telefonista/internal/web/access"
	"telefonista/redisstate"
)

// Server is the API and the console of one site.
type Server struct {
	Site  *telephony.Site
	Store redisstate.Site
	Log   *slog.Logger
	// Tell sends notices to phones, and Ready says what keeps calls from being served.
	Tell  func([]telephony.Tell)
	Ready func(context.Context) error
	// Call rings a subscriber's phones for a call to a number. It fails if this server has no PBX now.
	Call func(caller *telephony.Subscriber, to telephony.Number) error
	// Registered picks the phones that are registered. It fails as Call does.
	Registered func(context.Context, []telephony.Phone) ([]telephony.Phone, error)
	Metrics    http.Handler
	// Phones are there in the lab only.
	Phones LabPhones

	keeper          access.Keeper
	names           nameIndex
	registrations   registrations
	proxies         proxies
	passwords       *passwords
	changes, clicks *throttle[user]
	// The subscribers' streams are counted apart, so that they cannot take the board's.
	staffStreams, subscriberStreams *streams
}

// Handler returns all the routes.
func (s *Server) Handler() http.Handler {
	s.keeper, s.passwords, s.changes = access.New(s.Store.Store), newPasswords(), newThrottle[user](subscriberChanges)
	s.clicks = newThrottle[user](clickedCalls)
	s.staffStreams, s.subscriberStreams = newStreams(staffStreams), newStreams(subscriberStreams)
	api := http.NewServeMux()
	s.routeAPI(api)
	mux := http.NewServeMux()
	mux.Handle(apiRoot+"/", s.authenticated(api, refuseStranger))
	mux.Handle("GET /metrics", s.authenticated(only(staff, s.Metrics), refuseStranger))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") })
	mux.HandleFunc("GET /readyz", s.readiness)
	s.routeActionURLs(mux)
	s.routeConsole(mux)
	protection := http.NewCrossOriginProtection()
	protection.SetDenyHandler(problem(http.StatusForbidden, "a request from another site is not allowed"))
	return secured(protection.Handler(mux))
}

func (s *Server) readiness(w http.ResponseWriter, r *http.Request) {
	if err := s.Ready(r.Context()); err != nil {
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
		return
	}
	fmt.Fprintln(w, "ready")
}

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

func secured(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", contentPolicy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "same-origin")
		w.Header().Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}

// Run serves until ctx ends. While its port is taken it keeps trying, as calls
// matter more than the API, and the port may be that of the server which we are to follow.
func (s *Server) Run(ctx context.Context, config settings.API, listening func()) (err error) {
	if s.proxies, err = config.ProxyNetworks(); err != nil {
		return fmt.Errorf("api.%w", err)
	}
	server := &http.Server{
		Handler: s.Handler(), ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute, MaxHeaderBytes: 16 << 10,
		BaseContext: func(net.Listener) context.Context { return ctx }, ErrorLog: slog.NewLogLogger(s.Log.Handler(), slog.LevelDebug),
	}
	if config.Certificate != "" {
		certificate, err := tls.LoadX509KeyPair(config.Certificate, config.Key)
		if err != nil {
			return fmt.Errorf("api.tls_certificate: %w", err)
		}
		server.TLSConfig = &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12}
	}
	listener, err := net.Listen("tcp", config.Listen)
	if listening(); err != nil {
		s.Log.Warn("cannot serve the API; trying again", "error", err)
	}
	for ; err != nil; listener, err = net.Listen("tcp", config.Listen) {
		if !telephony.Wait(ctx, time.Second/2) {
			return nil
		}
	}
	if server.TLSConfig != nil {
		listener = tls.NewListener(listener, server.TLSConfig)
	}
	context.AfterFunc(ctx, func() { server.Close() })
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
