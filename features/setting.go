package features

import (
	"encoding/json"
	"fmt"

	"telefonista/internal/telephony"
)

// maxSettingSize bounds a value in JSON, as the profile is read for every call.
const maxSettingSize = 16 << 10

// Setting is a value that a service keeps for each subscriber. It is stored as
// JSON with the subscriber's profile, and so is in backups too.
type Setting[V any] struct {
	name string
	// field takes the place of name for a value that has its own place in the stored format.
	field func(*telephony.Subscriber) *V
}

// NewSetting returns the setting of a name, which is spelt like that of an
// added service. It panics on any other.
func NewSetting[V any](name string) Setting[V] {
	if err := checkAddedName(name); err != nil {
		panic("features.NewSetting: " + err.Error())
	}
	return Setting[V]{name: name}
}

// Get returns a subscriber's value, which is the zero value until it is set. It
// panics if what is stored is no V, so that the service fails and overwrites nothing.
func (s Setting[V]) Get(of Subscriber) (value V) {
	if s.field != nil {
		return *s.field(of.profile)
	}
	if stored, isSet := of.profile.State[s.name]; isSet {
		if err := json.Unmarshal(stored, &value); err != nil {
			panic(fmt.Errorf("the setting %s of %s: %w", s.name, of.Number, err))
		}
	}
	return value
}

// Set changes the value, if the request is then confirmed. It panics if the
// value cannot be written as JSON, or takes more than 16 KiB.
func (s Setting[V]) Set(request *Request, value V) {
	profile := request.change.Subscriber
	if s.field != nil {
		*s.field(profile) = value
		return
	}
	encoded, err := json.Marshal(value)
	if err == nil && len(encoded) > maxSettingSize {
		err = fmt.Errorf("%d bytes are too many", len(encoded))
	}
	if err != nil {
		panic(fmt.Errorf("the setting %s of %s: %w", s.name, profile.Number, err))
	}
	put(&profile.State, s.name, encoded)
}

// put sets a key of a map that may still be nil.
func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}
