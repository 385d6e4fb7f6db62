package ari

import (
	"context"
	"net/http"
	"strings"

	"telefonista/internal/telephony"
)

// lampDevice starts the names of the devices that the dialplan's hints watch.
const lampDevice = "Stasis:"

// Light sets a lamp's device state.
func (a *Asterisk) Light(ctx context.Context, lamp telephony.Lamp, lit bool) error {
	state := "NOT_INUSE"
	if lit {
		state = "INUSE"
	}
	return a.client.do(ctx, request{method: http.MethodPut, path: path("deviceStates", lampDevice+lamp), query: query("deviceState", state)})
}

// Lit lists the lamps that Asterisk has lit. It remembers them across restarts.
func (a *Asterisk) Lit(ctx context.Context) (lamps []telephony.Lamp, err error) {
	devices, err := get[[]struct{ Name, State string }](ctx, a.client, "/deviceStates", nil)
	for _, device := range devices {
		if name := strings.TrimPrefix(device.Name, lampDevice); device.State == "INUSE" && telephony.IsLamp(name) {
			lamps = append(lamps, telephony.Lamp(name))
		}
	}
	return lamps, err
}
