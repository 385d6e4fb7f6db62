// Package featurestest tries services out without a PBX or Redis.
package featurestest

import (
	"context"
	"encoding/json"

	"telefonista/features"
	"telefonista/internal/telephony"
)

// Office has the default configuration, and the subscribers 201 to 206, each
// with the default grant and the PIN 1234. Their phones are always free. It is
// for one goroutine at a time.
type Office struct {
	site  *telephony.Site
	store memory
}

// NewOffice returns an office with the standard services and the added ones. Its
// error is the one with which the server would refuse to start.
func NewOffice(added ...features.Service) (*Office, error) {
	site, err := features.NewSite(telephony.DefaultConfig(), added...)
	if err != nil {
		return nil, err
	}
	o := &Office{site: site, store: memory{}}
	for _, number := range []features.Number{"201", "202", "203", "204", "205", "206"} {
		o.store[number] = telephony.NewSubscriber(number)
		if o.store[number].PIN, err = telephony.NewPIN("1234"); err != nil {
			return nil, err
		}
	}
	return o, nil
}

// Dial dials from a subscriber's phone, or with any other number from outside.
// For a code it returns the Portuguese text that the phone shows. For a call it
// returns the result as explain words it, such as "203 rings".
func (o *Office) Dial(from features.Number, dialled string) string {
	ctx, subscriber := context.Background(), o.store[from]
	in, err := o.site.Codes.Parse(dialled)
	if err != nil {
		return o.site.Malformed(err).String()
	}
	if subscriber == nil || in.Code == nil || in.Code.Dials() {
		explanation, err := o.site.Explain(telephony.Stored(ctx, o.store), telephony.Question{From: string(from), To: dialled})
		if err != nil {
			return err.Error()
		}
		return explanation.Result()
	}
	order, err := o.site.Order(*in.Code)
	if err != nil {
		return o.site.Malformed(err).String()
	}
	reply, _ := o.site.Control(o.store).Run(ctx, telephony.Actor{Subscriber: subscriber, Door: telephony.ByKeypad}, order) // an error comes with a refusal
	return reply.Notice.String()
}

// memory passes each change through JSON, as Redis does.
type memory map[features.Number]*telephony.Subscriber

func (m memory) Subscriber(_ context.Context, number features.Number) (*telephony.Subscriber, error) {
	return m[number], nil
}

func (m memory) Update(_ context.Context, numbers []features.Number, edit func([]*telephony.Subscriber) ([]telephony.Record, error)) error {
	copies := make([]*telephony.Subscriber, len(numbers))
	for i, number := range numbers {
		encoded, err := json.Marshal(m[number])
		if err == nil {
			err = json.Unmarshal(encoded, &copies[i])
		}
		if err != nil {
			return err
		}
	}
	if _, err := edit(copies); err != nil {
		return err
	}
	for i, number := range numbers {
		m[number] = copies[i]
	}
	return nil
}

func (memory) LastCall(context.Context, features.Number) (*telephony.PastCall, error) {
	return nil, nil
}
