package ari

import (
	"context"
	"slices"

	"telefonista/ari/internal/rest"
	"telefonista/internal/telephony"
)

// Registered needs no channel, which Locate does, and so leaves nothing in the site's call records.
func (a *pbx) Registered(ctx context.Context, phones []telephony.Phone) (registered []telephony.Phone, err error) {
	endpoints, err := rest.Get[[]struct {
		Phone telephony.Phone `json:"resource"`
		State string          `json:"state"`
	}](ctx, a.client, "/endpoints/PJSIP", nil)
	for _, endpoint := range endpoints {
		if endpoint.State == "online" && slices.Contains(phones, endpoint.Phone) {
			registered = append(registered, endpoint.Phone)
		}
	}
	return registered, err
}
