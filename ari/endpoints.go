package ari

import (
	"context"
	_ "embed" // the names of an endpoint's options
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"telefonista/ari/internal/rest"
	"telefonista/internal/calls/asterisk"
	"telefonista/internal/settings"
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

// endpointReader reads the accounts of an Asterisk.
type endpointReader struct {
	client *rest.Client

	mu          sync.Mutex
	directMedia map[telephony.Phone]knownSetting
}

type knownSetting struct {
	on   bool
	read time.Time
}

// settingTTL bounds how long a change of direct_media goes unnoticed.
const settingTTL = 5 * time.Minute

// NewEndpointReader returns a reader that uses ARI, for a server that attaches by FastAGI.
func NewEndpointReader(c settings.Asterisk) asterisk.EndpointReader {
	return newEndpointReader(rest.New(c.URL, c.User, c.Password))
}

func newEndpointReader(c *rest.Client) *endpointReader {
	return &endpointReader{client: c, directMedia: map[telephony.Phone]knownSetting{}}
}

func (e *endpointReader) list(ctx context.Context) (phones []telephony.Phone, err error) {
	endpoints, err := rest.Get[[]struct{ Technology, Resource string }](ctx, e.client, "/endpoints", nil)
	for _, endpoint := range endpoints {
		if endpoint.Technology == "PJSIP" {
			phones = append(phones, telephony.Phone(endpoint.Resource))
		}
	}
	return phones, err
}

// Read returns an empty endpoint for an account that Asterisk does not have.
func (e *endpointReader) Read(ctx context.Context, phone telephony.Phone) (asterisk.Endpoint, error) {
	found := asterisk.Endpoint{Options: map[string]string{}}
	if phone == "" {
		return found, nil
	}
	fields, err := rest.Get[[]struct{ Attribute, Value string }](ctx, e.client, rest.Path("asterisk/config/dynamic/res_pjsip/endpoint", phone), nil)
	if err != nil && !rest.HasStatus(err, http.StatusNotFound) {
		return found, err
	}
	for _, field := range fields {
		if isEndpointOption()[field.Attribute] {
			found.Options[field.Attribute] = field.Value
		} else {
			found.Variables = append(found.Variables, asterisk.Assignment{Name: field.Attribute, Value: field.Value})
		}
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	e.directMedia[phone] = knownSetting{found.Options["direct_media"] == "true", time.Now()}
	return found, nil
}

// readAll saves each account's first call the wait for its settings.
func (e *endpointReader) readAll(ctx context.Context) {
	phones, err := e.list(ctx)
	for i := 0; err == nil && i < len(phones); i++ { // what is left is read when it is needed
		_, err = e.Read(ctx, phones[i])
	}
}

// allowDirectMedia tells whether all of some accounts may exchange audio past
// the PBX. It answers from memory where it can.
func (e *endpointReader) allowDirectMedia(ctx context.Context, phones ...telephony.Phone) bool {
	return !slices.ContainsFunc(phones, func(phone telephony.Phone) bool {
		e.mu.Lock()
		known, isKnown := e.directMedia[phone]
		stale := isKnown && time.Since(known.read) > settingTTL
		if stale {
			e.directMedia[phone] = knownSetting{known.on, time.Now()}
		}
		e.mu.Unlock()
		if stale {
			go e.Read(ctx, phone) //nolint:errcheck // the last value then stands
		} else if !isKnown {
			found, _ := e.Read(ctx, phone) // an account that cannot be read counts as not direct
			known.on = found.Options["direct_media"] == "true"
		}
		return !known.on
	})
}
