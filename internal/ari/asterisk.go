package ari

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"telefonista/internal/features"
	"telefonista/internal/switchboard"
)

// Asterisk is a switchboard.PBX.
type Asterisk struct {
	config  Config
	prompts string
	client  *client

	swaps swaps

	mu sync.Mutex
	// ours has the channels in our application.
	ours map[string]*channelState
	// dialling has those that are in the hidden bridge that dialling puts them in.
	dialling map[switchboard.LegID]bool
	// entering has the channels that someone waits to see enter it.
	entering map[string]chan struct{}
	// inUse has the phones whose device state says that they have a channel,
	// and whether it does more than ring.
	inUse map[features.Phone]bool
}

// channelState is what we keep of a channel in our application.
type channelState struct {
	echoes
	dialled foundContacts
	// inSnapshot is true if the snapshot has reported its arrival.
	inSnapshot bool
}

var _ switchboard.PBX = (*Asterisk)(nil)

// New returns an adapter that is not yet attached. Prompts is the folder of
// the recordings, as Asterisk sees it.
func New(config Config, prompts string) *Asterisk {
	return &Asterisk{
		config: config, prompts: prompts,
		client: newClient(config.URL, config.User, config.Password),
		ours:   map[string]*channelState{}, dialling: map[switchboard.LegID]bool{},
		entering: map[string]chan struct{}{}, inUse: map[features.Phone]bool{},
	}
}

// Attach serves one connection, and returns why it ended.
func (a *Asterisk) Attach(ctx context.Context, listener switchboard.Listener) error {
	events, err := a.client.subscribe(ctx, a.config.App)
	if err != nil {
		return fmt.Errorf("connect to Asterisk: %w", err)
	}
	defer events.close()
	snapshot, err := a.prepare(ctx)
	if err != nil {
		return err
	}
	if err := listener.Resume(ctx, snapshot); err != nil {
		return err
	}
	a.swaps.reportTo(listener)
	tasks, ctx := errgroup.WithContext(ctx)
	tasks.Go(func() error { return events.watch(ctx) })
	tasks.Go(func() error {
		return events.read(ctx, func(e *event) error {
			if e.Type == "ApplicationReplaced" {
				return switchboard.ErrReplaced
			}
			translators[e.Type].apply(ctx, a, e, listener)
			return nil
		})
	})
	return tasks.Wait()
}

// prepare chooses the events that we want, and takes stock.
func (a *Asterisk) prepare(ctx context.Context) (switchboard.Snapshot, error) {
	type eventType struct {
		Type string `json:"type"`
	}
	allowed := []eventType{{"ApplicationReplaced"}}
	for name := range translators {
		allowed = append(allowed, eventType{name})
	}
	filter := request{
		method: http.MethodPut, path: path("applications", a.config.App, "eventFilter"),
		body: map[string][]eventType{"allowed": allowed},
	}
	if err := a.client.do(ctx, filter); err != nil {
		return switchboard.Snapshot{}, err
	}
	if err := a.client.post(ctx, path("applications", a.config.App, "subscription"), query("eventSource", "deviceState:")); err != nil {
		return switchboard.Snapshot{}, err
	}
	return a.snapshot(ctx)
}

func (a *Asterisk) snapshot(ctx context.Context) (switchboard.Snapshot, error) {
	app, appErr := get[struct {
		Channels []string `json:"channel_ids"`
	}](ctx, a.client, path("applications", a.config.App), nil)
	channels, channelsErr := get[[]channel](ctx, a.client, "/channels", nil)
	bridges, bridgesErr := get[[]struct {
		ID       switchboard.RoomID  `json:"id"`
		Channels []switchboard.LegID `json:"channels"`
	}](ctx, a.client, "/bridges", nil)
	if err := errors.Join(appErr, channelsErr, bridgesErr); err != nil {
		return switchboard.Snapshot{}, err
	}

	snapshot := switchboard.Snapshot{Answered: map[switchboard.LegID]bool{}, Rooms: map[switchboard.RoomID][]switchboard.LegID{}}
	a.mu.Lock()
	defer a.mu.Unlock()
	clear(a.ours)
	clear(a.inUse)
	for _, c := range channels {
		if phone := phoneOf(c.Name); phone != "" {
			a.inUse[phone] = a.inUse[phone] || c.State == "Up"
		}
		if !slices.Contains(app.Channels, c.ID) {
			continue
		}
		facts, sentToUs := strings.CutPrefix(c.Dialplan.AppData, a.config.App+",")
		waits := sentToUs && c.State == "Ring"
		if waits {
			snapshot.Callers = append(snapshot.Callers, c.arrival(facts))
		}
		a.ours[c.ID] = &channelState{inSnapshot: waits}
		snapshot.Answered[switchboard.LegID(c.ID)] = c.State == "Up"
	}
	for _, bridge := range bridges {
		if strings.HasPrefix(string(bridge.ID), switchboard.IDPrefix) {
			snapshot.Rooms[bridge.ID] = bridge.Channels
		}
	}
	return snapshot, nil
}

// phoneOf returns the endpoint of a channel such as PJSIP/201-0000002a.
func phoneOf(channelName string) features.Phone {
	name, isPJSIP := strings.CutPrefix(channelName, "PJSIP/")
	if end := strings.LastIndexByte(name, '-'); isPJSIP && end > 0 {
		return features.Phone(name[:end])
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
