package switchboard

import (
	"context"

	"telefonista/internal/telephony"
)

// Registrar is a PBX that has a cheaper way than Locate to say which phones are registered.
type Registrar interface {
	Registered(ctx context.Context, phones []telephony.Phone) ([]telephony.Phone, error)
}

// Registered picks the phones that are registered.
func (b *Board) Registered(ctx context.Context, phones []telephony.Phone) (registered []telephony.Phone, err error) {
	if registrar, is := b.pbx.(Registrar); is {
		return registrar.Registered(ctx, phones)
	}
	status, err := b.pbx.Locate(ctx, phones, "")
	for _, device := range status.Devices {
		registered = append(registered, device.Phone)
	}
	return registered, err
}
