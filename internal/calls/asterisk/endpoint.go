package asterisk

import (
	"context"
	"slices"

	"telefonista/internal/telephony"
)

// Endpoint is the configuration of a PJSIP account.
type Endpoint struct {
	Options map[string]string
	// Variables are what set_var gives each of its channels.
	Variables []Assignment
}

// EndpointReader asks Asterisk about its accounts.
type EndpointReader interface {
	// Read returns an empty endpoint for an account that Asterisk does not have.
	Read(ctx context.Context, phone telephony.Phone) (Endpoint, error)
}

// actingAs returns what makes a channel look to the site's dialplan as one of a
// subscriber's own: their variables, account and language, and none of the caller's.
func actingAs(ctx context.Context, endpoints EndpointReader, payer *telephony.Subscriber, caller telephony.Phone) (steps []Assignment, err error) {
	phone := caller
	if !slices.Contains(payer.Phones, caller) {
		callers, err := endpoints.Read(ctx, caller)
		if err != nil {
			return nil, err
		}
		for _, variable := range callers.Variables {
			if !variable.IsFunction() {
				steps = append(steps, Assignment{Name: variable.Name})
			}
		}
		phone = payer.Phones[0]
	}
	own, err := endpoints.Read(ctx, phone)
	steps = append(steps, Assignment{"CHANNEL(accountcode)", own.Options["accountcode"]})
	if language := own.Options["language"]; language != "" {
		steps = append(steps, Assignment{"CHANNEL(language)", language})
	}
	return append(steps, own.Variables...), err
}
