package ari

import (
	"context"
	_ "embed" // the names of an endpoint's options
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"telefonista/internal/telephony"
)

// endpointOptions are the options of a PJSIP endpoint. ARI lists each set_var
// among them under the variable's name, so whatever is not here is one.
//
//go:embed endpoint_options.txt
var endpointOptions string

var isEndpointOption = sync.OnceValue(func() map[string]bool {
	options := map[string]bool{}
	for option := range strings.FieldsSeq(endpointOptions) {
		options[option] = true
	}
	return options
})

// endpoint is the configuration of an account, as Asterisk has it.
type endpoint struct {
	options map[string]string
	// variables are what set_var gives each of its channels.
	variables []Assignment
}

// Endpoints reads the accounts of an Asterisk.
type Endpoints struct {
	client *client

	mu          sync.Mutex
	directMedia map[telephony.Phone]knownSetting
}

type knownSetting struct {
	on   bool
	read time.Time
}

// settingLife bounds how long a change of direct_media goes unnoticed.
const settingLife = 5 * time.Minute

// NewEndpoints returns a reader that uses ARI.
func NewEndpoints(c Config) *Endpoints { return newEndpoints(newClient(c.URL, c.User, c.Password)) }

func newEndpoints(c *client) *Endpoints {
	return &Endpoints{client: c, directMedia: map[telephony.Phone]knownSetting{}}
}

func (e *Endpoints) list(ctx context.Context) (phones []telephony.Phone, err error) {
	endpoints, err := get[[]struct{ Technology, Resource string }](ctx, e.client, "/endpoints", nil)
	for _, endpoint := range endpoints {
		if endpoint.Technology == "PJSIP" {
			phones = append(phones, telephony.Phone(endpoint.Resource))
		}
	}
	return phones, err
}

// read returns an empty endpoint for an account that Asterisk does not have.
func (e *Endpoints) read(ctx context.Context, phone telephony.Phone) (endpoint, error) {
	found := endpoint{options: map[string]string{}}
	if phone == "" {
		return found, nil
	}
	fields, err := get[[]struct{ Attribute, Value string }](ctx, e.client, path("asterisk/config/dynamic/res_pjsip/endpoint", phone), nil)
	if err != nil && !hasStatus(err, http.StatusNotFound) {
		return found, err
	}
	for _, field := range fields {
		if isEndpointOption()[field.Attribute] {
			found.options[field.Attribute] = field.Value
		} else {
			found.variables = append(found.variables, Assignment{field.Attribute, field.Value})
		}
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	e.directMedia[phone] = knownSetting{found.options["direct_media"] == "true", time.Now()}
	return found, nil
}

// readAll saves each account's first call the wait for its settings.
func (e *Endpoints) readAll(ctx context.Context) {
	phones, err := e.list(ctx)
	for i := 0; err == nil && i < len(phones); i++ { // what is left is read when it is needed
		_, err = e.read(ctx, phones[i])
	}
}

// allowDirectMedia tells whether all of some accounts may exchange audio past
// the PBX. It answers from memory where it can.
func (e *Endpoints) allowDirectMedia(ctx context.Context, phones ...telephony.Phone) bool {
	return !slices.ContainsFunc(phones, func(phone telephony.Phone) bool {
		e.mu.Lock()
		known, isKnown := e.directMedia[phone]
		stale := isKnown && time.Since(known.read) > settingLife
		if stale {
			e.directMedia[phone] = knownSetting{known.on, time.Now()}
		}
		e.mu.Unlock()
		if stale {
			go e.read(ctx, phone) //nolint:errcheck // the last value then stands
		} else if !isKnown {
			found, _ := e.read(ctx, phone) // an account that cannot be read counts as not direct
			known.on = found.options["direct_media"] == "true"
		}
		return !known.on
	})
}

// actingAs returns what makes a channel look to the site's dialplan as one of a
// subscriber's own: their variables, account and language, and none of the caller's.
func (e *Endpoints) actingAs(ctx context.Context, payer *telephony.Subscriber, caller telephony.Phone) (steps []Assignment, err error) {
	phone := caller
	if !slices.Contains(payer.Phones, caller) {
		callers, err := e.read(ctx, caller)
		if err != nil {
			return nil, err
		}
		for _, variable := range callers.variables {
			if !variable.isFunction() {
				steps = append(steps, Assignment{Name: variable.Name})
			}
		}
		phone = payer.Phones[0]
	}
	own, err := e.read(ctx, phone)
	steps = append(steps, Assignment{"CHANNEL(accountcode)", own.options["accountcode"]})
	if language := own.options["language"]; language != "" {
		steps = append(steps, Assignment{"CHANNEL(language)", language})
	}
	return append(steps, own.variables...), err
}
