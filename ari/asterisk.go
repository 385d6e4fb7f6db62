package ari

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// Asterisk is a switchboard.PBX.
type Asterisk struct {
	config   Config
	prompts  string
	client   *client
	manager  *manager
	briefing Briefing
	// watches is true if the PBX keeps the calls that need no service.
	watches         bool
	dynamicFeatures string
	// dialplan is what the last call has told of the one that is installed.
	dialplan atomic.Pointer[installedDialplan]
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
	echoes
	door    Door
	dialled foundContacts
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
	hooked                   Hooked
	dialTakesKeys            bool
	// arrivedAs is the caller ID with which the channel came to us, if it did.
	arrivedAs *telephony.CallerID
}

var _ switchboard.PBX = (*Asterisk)(nil)

// New returns an adapter that is not yet attached. Prompts is the folder of
// the recordings, as Asterisk sees it.
func New(config Config, site *telephony.Site, prompts string) *Asterisk {
	client := newClient(config.URL, config.User, config.Password)
	a := &Asterisk{
		config: config, prompts: prompts, client: client, manager: newManager(config),
		briefing: Briefing{Site: site, Domain: config.SIPDomain, Endpoints: newEndpoints(client)},
		watches:  site.LeavesCalls(), dynamicFeatures: DynamicFeatures(site.Codes),
		ours: map[switchboard.LegID]*channelState{}, others: map[switchboard.LegID]*channelState{},
		dialling: map[switchboard.LegID]bool{}, entering: map[string]chan struct{}{}, inUse: map[telephony.Phone]bool{},
	}
	a.dialplan.Store(&installedDialplan{})
	return a
}

// inApplication returns nil for a channel that is not in our application.
func (a *Asterisk) inApplication(leg switchboard.LegID) *channelState {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.ours[leg]
}

// locked makes a change to what the reader of events uses too.
func (a *Asterisk) locked(change func()) {
	a.mu.Lock()
	defer a.mu.Unlock()
	change()
}

// Attach serves one connection, and returns why it ended.
func (a *Asterisk) Attach(ctx context.Context, listener switchboard.Listener) error {
	if err := a.checkVersion(ctx); err != nil {
		return fmt.Errorf("connect to Asterisk: %w", err)
	}
	events, err := a.client.subscribe(ctx, a.config.App)
	if err != nil {
		return fmt.Errorf("connect to Asterisk: %w", err)
	}
	defer events.close()
	defer a.manager.close()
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
	tasks.Go(func() error { return events.watch(ctx) })
	if a.watches {
		tasks.Go(func() error { a.briefing.Endpoints.readAll(ctx); return nil })
	}
	tasks.Go(func() error {
		return events.read(ctx, func(e *event) error {
			if e.Type == "ApplicationReplaced" {
				return switchboard.ErrReplaced
			}
			wanted[e.Type].apply(ctx, a, e, listener)
			return nil
		})
	})
	return tasks.Wait()
}

// prepare chooses the events that we want, and takes stock.
func (a *Asterisk) prepare(ctx context.Context, wanted map[string]translator) (switchboard.Snapshot, error) {
	type eventType struct {
		Type string `json:"type"`
	}
	allowed := []eventType{{"ApplicationReplaced"}}
	for name := range wanted {
		allowed = append(allowed, eventType{name})
	}
	filter := request{
		method: http.MethodPut, path: path("applications", a.config.App, "eventFilter"),
		body: map[string][]eventType{"allowed": allowed},
	}
	if err := a.client.do(ctx, filter); err != nil {
		return switchboard.Snapshot{}, err
	}
	sources := "deviceState:"
	if a.watches {
		sources = "channel:,bridge:"
	}
	if err := a.client.post(ctx, path("applications", a.config.App, "subscription"), query("eventSource", sources)); err != nil {
		return switchboard.Snapshot{}, err
	}
	return a.snapshot(ctx)
}

// PhoneOf returns the endpoint of a channel such as PJSIP/201-0000002a.
func PhoneOf(channelName string) telephony.Phone {
	name, isPJSIP := strings.CutPrefix(channelName, "PJSIP/")
	if end := strings.LastIndexByte(name, '-'); isPJSIP && end > 0 {
		return telephony.Phone(name[:end])
	}
	return ""
}

// gone turns Asterisk's ways of saying that a channel has left into ErrGone.
func gone(err error) error {
	if hasStatus(err, http.StatusNotFound, http.StatusConflict) {
		return fmt.Errorf("%w: %w", switchboard.ErrGone, err)
	}
	return err
}
