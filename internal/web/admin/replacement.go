package admin

import (
	"encoding/json"

	"telefonista/internal/settings/roster"
	"telefonista/internal/telephony"
)

// replacement is a whole new provision.
type replacement struct {
	Subject
	Body telephony.Provision
	// RawBody tells a field that was sent as false from one that was left out.
	RawBody []byte
}

// apply replaces the provision of s. blank has nothing but the site's defaults.
func (in *replacement) apply(s, blank *telephony.Subscriber) error {
	optOut := s.OptOut
	// A client that does not know of opt-outs must not lose them.
	if s.Provision = in.Body; s.OptOut == nil {
		s.OptOut = optOut
	}
	s.CleanNumbers()
	// Decoding the body over a deep copy of the defaults clears those that it refuses.
	defaults, err := json.Marshal(blank)
	if err != nil {
		return err
	}
	overlaid := &telephony.Subscriber{Inherited: blank.Inherited}
	if err := json.Unmarshal(defaults, overlaid); err != nil {
		return err
	}
	if err := json.Unmarshal(in.RawBody, &overlaid.Provision); err != nil {
		return err
	}
	roster.OptOutOfCleared(s, overlaid)
	return nil
}
