// Package ari attaches the switchboard to Asterisk. It translates between the
// switchboard and the wire clients of ARI and AMI, which are in ari/internal.
// The package is the server's own, and no part of the offered API.
package ari

import (
	"context"
	"fmt"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"telefonista/ari/internal/ami"
	"telefonista/ari/internal/rest"
	"telefonista/internal/calls/adapter"
	"telefonista/internal/calls/asterisk"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/settings"
	"telefonista/internal/telephony"
)

// pbx is one Asterisk, as the switchboard controls it.
type pbx struct {
	config  settings.Asterisk
	prompts string
	client  *rest.Client
	// manager does what ARI cannot do to a channel outside Stasis.
	manager   *ami.Client
	endpoints *endpointReader
	setup     asterisk.ChannelSetup
	// watches is true if the PBX keeps the calls that need no service.
	watches         bool
	dynamicFeatures string
	// dialplan is what the last call has told of the one that is installed.
	dialplan atomic.Pointer[asterisk.Dialplan]
	// lacksProgress is true if this Asterisk has no request that only sends 183.
	lacksProgress atomic.Bool

	swaps swaps

	mu       sync.Mutex
	listener switchboard.Listener
	// ours has the channels in our application, and others those that we watch.
	ours, others map[switchboard.LegID]*channelState
	// dialling has those that are in the hidden bridge that dialling puts them in.
	dialling map[switchboard.LegID]bool
	// entering has the channels that someone waits to see enter it.
	entering map[string]chan struct{}
	// inUse has the phones whose device state says that they have a channel,
	// and whether it does more than ring. While we watch, others tells that.
	inUse map[telephony.Phone]bool
}

// channelState is what we keep of a channel.
type channelState struct {
	switchboard.Channel
	dtmfFilter
	// shownAt is when its display last changed.
	shownAt time.Time
	// allowsUpdate is true if its phone is known to take a new display without a re-INVITE.
	allowsUpdate bool
	entry        asterisk.Entry
	dialled      foundContacts
	// inSnapshot is true if the snapshot has reported its arrival.
	inSnapshot bool
	// cameAnswered is true if it has been in a call of the PBX's.
	cameAnswered bool
	// cause is what its party hung up with.
	cause telephony.Cause
	// preparedFor is the subscriber for whom the site's routine has run on it.
	preparedFor telephony.Number
	// keepsTransfers is true while it has the site's own context for transfers.
	keepsTransfers bool

	// The rest is about a channel that the PBX carries.
	handedBack, wasConnected bool
	hooked                   asterisk.Hooked
	dialTakesKeys            bool
	// calleeRang is true once a phone has rung for it.
	calleeRang bool
	// arrivedAs is the caller ID with which the channel came to us, if it did.
	arrivedAs *telephony.CallerID
}

// New returns an adapter that is not yet attached. Prompts is the folder of
// the recordings, as Asterisk sees it.
func New(config settings.Asterisk, site *telephony.Site, prompts string) adapter.PBX {
	client := rest.New(config.URL, config.User, config.Password)
	endpoints := newEndpointReader(client)
	a := &pbx{
		config: config, prompts: prompts, client: client, manager: ami.New(config.AMIAddress, config.User, config.Password),
		setup: asterisk.ChannelSetup{Site: site, Domain: config.SIPDomain, Endpoints: endpoints}, endpoints: endpoints,
		watches: site.LeavesCalls(), dynamicFeatures: asterisk.DynamicFeatures(site.Codes),
		ours: map[switchboard.LegID]*channelState{}, others: map[switchboard.LegID]*channelState{},
		dialling: map[switchboard.LegID]bool{}, entering: map[string]chan struct{}{}, inUse: map[telephony.Phone]bool{},
	}
	a.dialplan.Store(&asterisk.Dialplan{})
	return a
}

// inApplication returns nil for a channel that is not in our application.
func (a *pbx) inApplication(leg switchboard.LegID) *channelState {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.ours[leg]
}

// locked makes a change to what the reader of events uses too.
func (a *pbx) locked(change func()) {
	a.mu.Lock()
	defer a.mu.Unlock()
	change()
}

// Attach serves one connection, and returns why it ended.
func (a *pbx) Attach(ctx context.Context, listener switchboard.Listener) error {
	if err := a.checkVersion(ctx); err != nil {
		return fmt.Errorf("connect to Asterisk: %w", err)
	}
	events, err := a.client.Subscribe(ctx, a.config.App)
	if err != nil {
		return fmt.Errorf("connect to Asterisk: %w", err)
	}
	defer events.Close()
	defer a.manager.Close()
	a.locked(func() { a.listener = listener })
	wanted := a.translators()
	snapshot, err := a.prepare(ctx, wanted)
	if err != nil {
		return err
	}
	if err := listener.Resume(ctx, snapshot); err != nil {
		return err
	}
	a.swaps.reportTo(listener)
	tasks, ctx := errgroup.WithContext(ctx)
	tasks.Go(func() error { return events.KeepAlive(ctx) })
	if a.watches {
		tasks.Go(func() error { a.endpoints.readAll(ctx); return nil })
	}
	tasks.Go(func() error {
		return rest.Read(ctx, events, func(e *event) error {
			if e.Type == "ApplicationReplaced" {
				return switchboard.ErrReplaced
			}
			wanted[e.Type].apply(ctx, a, e, listener)
			return nil
		})
	})
	return tasks.Wait()
}

// prepare chooses the events that we want, and lists the channels and bridges.
func (a *pbx) prepare(ctx context.Context, wanted map[string]translator) (switchboard.Snapshot, error) {
	type eventType struct {
		Type string `json:"type"`
	}
	allowed := []eventType{{"ApplicationReplaced"}}
	for name := range wanted {
		allowed = append(allowed, eventType{name})
	}
	filter := rest.Request{
		Method: http.MethodPut, Path: rest.Path("applications", a.config.App, "eventFilter"),
		Body: map[string][]eventType{"allowed": allowed},
	}
	if err := a.client.Do(ctx, filter); err != nil {
		return switchboard.Snapshot{}, err
	}
	sources := "deviceState:"
	if a.watches {
		sources = "channel:,bridge:"
	}
	if err := a.client.Post(ctx, rest.Path("applications", a.config.App, "subscription"), rest.Query("eventSource", sources)); err != nil {
		return switchboard.Snapshot{}, err
	}
	return a.snapshot(ctx)
}

// gone turns Asterisk's ways of saying that a channel has left into ErrGone.
func gone(err error) error {
	if rest.HasStatus(err, http.StatusNotFound, http.StatusConflict) {
		return fmt.Errorf("%w: %w", switchboard.ErrGone, err)
	}
	return err
}
