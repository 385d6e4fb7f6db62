// Package agi advises an Asterisk that carries its calls itself, over FastAGI.
// It gives the keypad procedures and the verdicts of the same routing function
// as the switchboard's, and the generated dialplan acts on them with Dial().
// The package is the server's own, and no part of the offered API.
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

	"telefonista/agi/internal/fastagi"
	"telefonista/internal/calls/asterisk"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/settings/config"
	"telefonista/internal/telephony"
)

// server answers the dialplan's requests.
type server struct {
	site  *telephony.Site
	store switchboard.Store
	// prompts is the folder of the recordings.
	prompts string
	log     *slog.Logger

	floods *switchboard.RateLimiter
	setup  asterisk.ChannelSetup
	// counting keeps two calls from taking the same place under a ceiling.
	counting *sync.Mutex
}

// drainTime is how long a request may go on after the server was told to stop.
const drainTime = 2 * time.Second

// Run serves until ctx ends. Without endpoints, no leg gets a subscriber's variables.
func Run(ctx context.Context, c *config.Config, store switchboard.Store, endpoints asterisk.EndpointReader, log *slog.Logger) error {
	s := server{
		site: c.Site, store: store, prompts: c.Prompts.Directory, log: log, floods: switchboard.NewRateLimiter(c.Site), counting: new(sync.Mutex),
		setup: asterisk.ChannelSetup{Site: c.Site, Domain: c.Asterisk.SIPDomain, Endpoints: endpoints},
	}
	networks, _ := c.AGI.Networks() // checked with the configuration
	listener, err := net.Listen("tcp", c.AGI.Listen)
	if err != nil {
		return fmt.Errorf("agi.listen: %w", err)
	}
	context.AfterFunc(ctx, func() { listener.Close() })
	var requests sync.WaitGroup
	defer requests.Wait()
	s.log.Info("ready", "agi", c.AGI.Listen)
	for {
		conn, err := listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return nil
		} else if err != nil {
			s.log.Warn("cannot accept a request", "error", err)
			time.Sleep(100 * time.Millisecond)
			continue
		}
		peer, _ := netip.ParseAddrPort(conn.RemoteAddr().String())
		if !slices.ContainsFunc(networks, func(n netip.Prefix) bool { return n.Contains(peer.Addr().Unmap()) }) {
			s.log.Warn("refused a request from an address that is not in agi.allow", "from", peer.Addr())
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

func (s server) serve(ctx context.Context, conn net.Conn) {
	c := &call{server: s, Session: fastagi.NewSession(conn), ctx: ctx, began: time.Now()}
	c.language = s.site.Language(nil)
	c.log = s.log.With("call", c.Env("agi_uniqueid"))
	if c.Env("agi_network_script") == "after" {
		c.afterDial()
	} else if c.Err() == nil {
		c.arrive()
	}
	if c.Err() != nil && !errors.Is(c.Err(), fastagi.ErrHungUp) {
		c.log.Warn("a request failed", "error", c.Err())
	}
}
