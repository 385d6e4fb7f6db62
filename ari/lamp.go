package ari

import (
	"context"
	"net/http"
	"strings"

	"telefonista/ari/internal/rest"
	"telefonista/internal/telephony"
)

// lampDevice starts the names of the devices that the dialplan's hints watch.
const lampDevice = "Stasis:"

// Light sets a lamp's device state.
func (a *pbx) Light(ctx context.Context, lamp telephony.Lamp, lit bool) error {
	state := "NOT_INUSE"
	if lit {
		state = "INUSE"
	}
	return a.client.Do(ctx, rest.Request{Method: http.MethodPut, Path: rest.Path("deviceStates", lampDevice+lamp), Query: rest.Query("deviceState", state)})
}

// Lit lists the lamps that Asterisk has lit. It remembers them across restarts.
func (a *pbx) Lit(ctx context.Context) (lamps []telephony.Lamp, err error) {
	devices, err := rest.Get[[]struct{ Name, State string }](ctx, a.client, "/deviceStates", nil)
	for _, device := range devices {
		if name := strings.TrimPrefix(device.Name, lampDevice); device.State == "INUSE" && telephony.IsLamp(name) {
			lamps = append(lamps, telephony.Lamp(name))
		}
	}
	return lamps, err
}
