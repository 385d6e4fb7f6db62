package esl

import (
	"context"
	"encoding/json"
	"fmt"

	"telefonista/esl/internal/socket"
	"telefonista/internal/settings"
)

// Ask runs one API command on a connection of its own.
func Ask(ctx context.Context, given settings.FreeSWITCH, line string) (string, error) {
	c, err := config{given}.connect(ctx, func(socket.Event) {})
	if err != nil {
		return "", err
	}
	defer c.Close()
	return c.Send(ctx, socket.Command{Line: "api " + line})
}

const listChannels = "show channels as json"

type channelRow struct{ UUID, Name, State, Application string }

func parseChannels(listing string) ([]channelRow, error) {
	var list struct{ Rows []channelRow }
	if err := json.Unmarshal([]byte(listing), &list); err != nil {
		return nil, fmt.Errorf("unreadable list of channels: %w", err)
	}
	return list.Rows, nil
}

// Channels describes every channel, for people.
func Channels(ctx context.Context, given settings.FreeSWITCH) (channels []string, err error) {
	listing, err := Ask(ctx, given, listChannels)
	if err != nil {
		return nil, err
	}
	rows, err := parseChannels(listing)
	for _, row := range rows {
		channels = append(channels, fmt.Sprintf("%s (%s, %s, in %s)", row.Name, row.UUID, row.State, row.Application))
	}
	return channels, err
}
