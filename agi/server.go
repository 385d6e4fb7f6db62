// Package agi advises an Asterisk that carries its calls itself, over FastAGI.
// It gives the keypad procedures and the verdicts of the same routing function
// as the switchboard's, and the generated dialplan acts on them with Dial().
package agi

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"slices"
	"sync"
	"time"

	"telefonista/ari"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// Config says where the server listens, and for whom.
type Config struct {
	Listen string `koanf:"listen"`
	// Allow lists addresses and networks. FastAGI has no password, and a
	// request says for itself whose phone it is about.
	Allow []string `koanf:"allow"`
}

// DefaultConfig suits an Asterisk on the same host.
func DefaultConfig() Config {
	return Config{Listen: "127.0.0.1:4573", Allow: []string{"127.0.0.1", "::1"}}
}

// Check names the key at fault.
func (c Config) Check() error {
	if address, err := netip.ParseAddrPort(c.Listen); err != nil || address.Addr().IsUnspecified() {
		return fmt.Errorf("listen: %q is not the address and port at which Asterisk reaches this server", c.Listen)
	}
	_, err := c.networks()
	return err
}

func (c Config) networks() (networks []netip.Prefix, err error) {
	for _, text := range c.Allow {
		network, err := netip.ParsePrefix(text)
		if address, addressErr := netip.ParseAddr(text); addressErr == nil {
			network = netip.PrefixFrom(address, address.BitLen())
		} else if err != nil {
			return nil, fmt.Errorf("allow: %q is not an address or a network such as 10.0.0.0/24", text)
		}
		networks = append(networks, network)
	}
	return networks, nil
}

// Server answers the dialplan's requests.
type Server struct {
	Config
	Asterisk ari.Config
	Site     *telephony.Site
	Store    switchboard.Store
	// Prompts is the folder of the recordings.
	Prompts string
	Log     *slog.Logger

	floods   *switchboard.RateLimiter
	briefing ari.Briefing
	// counting keeps two calls from taking the same place under a ceiling.
	counting *sync.Mutex
}

// drainTime is how long a request may go on after the server was told to stop.
const drainTime = 2 * time.Second

// Run serves until ctx ends.
func (s Server) Run(ctx context.Context) error {
	s.floods, s.briefing = switchboard.NewRateLimiter(s.Site), ari.Briefing{Site: s.Site, Domain: s.Asterisk.SIPDomain}
	s.counting = new(sync.Mutex)
	if s.Asterisk.Password != "" {
		s.briefing.Endpoints = ari.NewEndpoints(s.Asterisk)
	}
	networks, _ := s.networks() // checked with the configuration
	listener, err := net.Listen("tcp", s.Listen)
	if err != nil {
		return fmt.Errorf("agi.listen: %w", err)
	}
	context.AfterFunc(ctx, func() { listener.Close() })
	var requests sync.WaitGroup
	defer requests.Wait()
	s.Log.Info("ready", "agi", s.Listen)
	for {
		conn, err := listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return nil
		} else if err != nil {
			s.Log.Warn("cannot accept a request", "error", err)
			time.Sleep(100 * time.Millisecond)
			continue
		}
		peer, _ := netip.ParseAddrPort(conn.RemoteAddr().String())
		if !slices.ContainsFunc(networks, func(n netip.Prefix) bool { return n.Contains(peer.Addr().Unmap()) }) {
			s.Log.Warn("refused a request from an address that is not in agi.allow", "from", peer.Addr())
			conn.Close()
			continue
		}
		requests.Go(func() {
			defer conn.Close()
			defer context.AfterFunc(ctx, func() { time.AfterFunc(drainTime, func() { conn.Close() }) })()
			s.serve(context.WithoutCancel(ctx), conn)
		})
	}
}

func (s Server) serve(ctx context.Context, conn net.Conn) {
	c := &call{Server: s, session: newSession(conn), ctx: ctx, began: time.Now()}
	c.language = s.Site.Language(nil)
	c.Log = s.Log.With("call", c.env["agi_uniqueid"])
	if c.env["agi_network_script"] == "after" {
		c.afterDial()
	} else if c.err == nil {
		c.arrive()
	}
	if c.err != nil && !errors.Is(c.err, errHungUp) {
		c.Log.Warn("a request failed", "error", c.err)
	}
}
