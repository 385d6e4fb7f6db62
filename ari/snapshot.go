package ari

import (
	"context"
	"errors"
	"slices"
	"strings"

	"telefonista/internal/calls/switchboard"
)

// snapshot takes stock of the channels and bridges, ours and the PBX's.
func (a *Asterisk) snapshot(ctx context.Context) (switchboard.Snapshot, error) {
	app, appErr := get[struct {
		Channels []string `json:"channel_ids"`
	}](ctx, a.client, path("applications", a.config.App), nil)
	channels, channelsErr := get[[]channel](ctx, a.client, "/channels", nil)
	bridges, bridgesErr := get[[]bridge](ctx, a.client, "/bridges", nil)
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
		if phone := PhoneOf(c.Name); phone != "" {
			a.inUse[phone] = a.inUse[phone] || c.State == "Up"
		}
		// An application that hears of every channel has no list of its own.
		name, facts, _ := strings.Cut(c.Dialplan.AppData, ",")
		inStasis := c.Dialplan.App == "Stasis" && name == a.config.App
		if !inStasis && !madeByUs(c) && (a.watches || !slices.Contains(app.Channels, c.ID)) {
			if snapshot.Others[on(c).Leg] = true; a.watches {
				a.other(c)
			}
			continue
		}
		state := a.enter(c, facts)
		if state.inSnapshot = inStasis && state.door != "" && c.State == "Ring"; state.inSnapshot {
			snapshot.Callers = append(snapshot.Callers, c.arrival(facts))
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
