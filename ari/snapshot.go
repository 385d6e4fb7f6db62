package ari

import (
	"context"
	"errors"
	"slices"
	"strings"

	"telefonista/ari/internal/rest"
	"telefonista/internal/calls/asterisk"
	"telefonista/internal/calls/switchboard"
)

// snapshot lists the channels and bridges, ours and the PBX's.
func (a *pbx) snapshot(ctx context.Context) (switchboard.Snapshot, error) {
	app, appErr := rest.Get[struct {
		Channels []string `json:"channel_ids"`
	}](ctx, a.client, rest.Path("applications", a.config.App), nil)
	channels, channelsErr := rest.Get[[]channel](ctx, a.client, "/channels", nil)
	bridges, bridgesErr := rest.Get[[]bridge](ctx, a.client, "/bridges", nil)
	if err := errors.Join(appErr, channelsErr, bridgesErr); err != nil {
		return switchboard.Snapshot{}, err
	}

	snapshot := switchboard.Snapshot{
		Answered: map[switchboard.LegID]bool{}, Rooms: map[switchboard.RoomID][]switchboard.LegID{}, Others: map[switchboard.LegID]bool{},
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	clear(a.ours)
	clear(a.others)
	clear(a.inUse)
	for _, c := range channels {
		if phone := asterisk.PhoneOf(c.Name); phone != "" {
			a.inUse[phone] = a.inUse[phone] || c.State == "Up"
		}
		// An application that hears of every channel has no list of its own.
		name, args, _ := strings.Cut(c.Dialplan.AppData, ",")
		inStasis := c.Dialplan.App == "Stasis" && name == a.config.App
		if !inStasis && !madeByUs(c) && (a.watches || !slices.Contains(app.Channels, c.ID)) {
			if snapshot.Others[on(c).Leg] = true; a.watches {
				a.other(c)
			}
			continue
		}
		state := a.enter(c, args)
		if state.inSnapshot = inStasis && state.entry != "" && c.State == "Ring"; state.inSnapshot {
			snapshot.Callers = append(snapshot.Callers, c.arrival(a.setup.Site.Plan, args))
		}
		snapshot.Answered[on(c).Leg] = c.State == "Up"
	}
	for _, b := range bridges {
		if strings.HasPrefix(string(b.ID), switchboard.IDPrefix) {
			snapshot.Rooms[b.ID] = b.Channels
		} else if connected, isCall := a.connection(b).(switchboard.Connected); isCall {
			snapshot.Connections = append(snapshot.Connections, connected)
		}
	}
	return snapshot, nil
}
