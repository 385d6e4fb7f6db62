package esl

import (
	"context"
	"maps"
	"slices"
	"strings"

	"telefonista/esl/internal/socket"
	"telefonista/internal/telephony"
)

// Light publishes a lamp as a call that is up, or over.
func (f *pbx) Light(ctx context.Context, lamp telephony.Lamp, lit bool) error {
	state, channelState := "terminated", "CS_HANGUP"
	f.mu.Lock()
	if delete(f.lit, lamp); lit {
		f.lit[lamp], state, channelState = true, "confirmed", "CS_ROUTING"
	}
	f.mu.Unlock()
	_, err := f.send(ctx, socket.Command{Line: "sendevent PRESENCE_IN", Headers: []string{
		"proto", "sip", "login", string(lamp) + "@" + f.config.Domain, "from", string(lamp) + "@" + f.config.Domain,
		"event_type", "presence", "alt_event_type", "dialog", "event_count", "1", "unique-id", string(lamp),
		"presence-call-direction", "outbound", "channel-state", channelState, "answer-state", state,
	}})
	return err
}

// Lit lists the lamps that we have lit. FreeSWITCH does not remember them.
func (f *pbx) Lit(context.Context) ([]telephony.Lamp, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.Collect(maps.Keys(f.lit)), nil
}

// probed answers a phone that has just subscribed.
func (f *pbx) probed(ctx context.Context, e socket.Event) {
	name, _, _ := strings.Cut(e.Get("to"), "@")
	if lamp := telephony.Lamp(name); f.lit[lamp] {
		go f.Light(ctx, lamp, true) //nolint:errcheck // a lost connection is reported by Attach
	}
}
