package office

import (
	"context"
	"time"

	"telefonista/internal/lab/softphone"
)

// SyncsKeys subscribes to the state of the phone's own DND and forward keys.
func (p *Phone) SyncsKeys() *Phone {
	p.office.t.Helper()
	return p.SyncsKeysAs(p.account)
}

// SyncsKeysAs does so with the phone's own password, but another user's name.
func (p *Phone) SyncsKeysAs(user string) *Phone {
	p.office.t.Helper()
	p.office.do(p.name, func(ctx context.Context) error { return p.device.SyncKeys(ctx, user) })
	return p
}

// Presses sets one of the phone's own keys.
func (p *Phone) Presses(key softphone.FeatureKey, state softphone.KeyState) *Phone {
	p.office.t.Helper()
	p.office.do(p.name, func(ctx context.Context) error { return p.device.PressKey(ctx, key, state) })
	return p
}

// HasKey expects a key to come to a state.
func (p *Phone) HasKey(key softphone.FeatureKey, want softphone.KeyState) *Phone {
	p.office.t.Helper()
	var got softphone.KeyState
	var known bool
	if !eventually(func() bool { got, known = p.device.Key(key); return known && got == want }) {
		p.office.t.Fatalf("%s's key %s should be %+v, but is %+v (set: %t)", p.name, key, want, got, known)
	}
	return p
}

// IsNotToldOf expects no word about a key, neither so far nor in the next half second.
func (p *Phone) IsNotToldOf(key softphone.FeatureKey) *Phone {
	p.office.t.Helper()
	time.Sleep(quietSpell)
	if got, known := p.device.Key(key); known {
		p.office.t.Fatalf("%s should not be told of %s, but has %+v", p.name, key, got)
	}
	return p
}
