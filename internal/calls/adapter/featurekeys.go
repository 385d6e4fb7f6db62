package adapter

import (
	"context"
	"time"

	"telefonista/internal/telephony"
)

// FeatureKeys is a PBX whose phones can subscribe to the state of their own keys.
type FeatureKeys interface {
	// NextKeyRequest waits for a request from a registered device.
	NextKeyRequest(context.Context) (KeyRequest, error)
	// ShowKeys sets some or all of a device's keys.
	ShowKeys(context.Context, KeySubscription, []telephony.PhoneKey) error
}

// KeySubscription is one device's subscription. It is stored, as the PBX does not list them.
type KeySubscription struct {
	Phone telephony.Phone `json:"phone"`
	// Contact tells the devices of an account apart.
	Contact string    `json:"contact"`
	Profile string    `json:"profile"`
	CallID  string    `json:"call_id"`
	Expires time.Time `json:"expires"`
}

// KeyRequest starts, renews or ends a subscription.
type KeyRequest struct {
	KeySubscription
	// Pressed is nil if the device only asks.
	Pressed *telephony.PhoneKey
}
