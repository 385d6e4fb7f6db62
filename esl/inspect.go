package esl

import (
	"context"
	"encoding/json"
	"fmt"

	"telefonista/internal/settings"
)

// Ask runs one API command on a connection of its own.
func Ask(ctx context.Context, config settings.FreeSWITCH, line string) (string, error) {
	c, err := connect(ctx, Config{config}, func(event) {})
	if err != nil {
		return "", err
	}
	defer c.close()
	return c.send(ctx, command{line: "api " + line})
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
func Channels(ctx context.Context, config settings.FreeSWITCH) (channels []string, err error) {
	listing, err := Ask(ctx, config, listChannels)
	if err != nil {
		return nil, err
	}
	rows, err := parseChannels(listing)
	for _, row := range rows {
		channels = append(channels, fmt.Sprintf("%s (%s, %s, in %s)", row.Name, row.UUID, row.State, row.Application))
	}
	return channels, err
}
