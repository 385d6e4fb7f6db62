package ari

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"telefonista/internal/calls/switchboard"
)

// variable reads a variable or a function of any channel. One that is not set is empty.
func (a *Asterisk) variable(ctx context.Context, leg switchboard.LegID, name string) (string, error) {
	result, err := get[struct{ Value string }](ctx, a.client, path("channels", leg, "variable"), query("variable", name))
	if refusal, ok := errors.AsType[*statusError](err); ok && refusal.status == http.StatusNotFound && strings.Contains(refusal.message, "variable") {
		return "", nil
	}
	return result.Value, gone(err)
}

// assign sets variables of a channel in our application. Asterisk does not expand the values.
func (a *Asterisk) assign(ctx context.Context, leg switchboard.LegID, steps ...Assignment) error {
	for _, step := range steps {
		if err := a.client.post(ctx, path("channels", leg, "variable"), query("variable", step.Name, "value", step.Value)); err != nil {
			return gone(err)
		}
	}
	return nil
}

// assignAtOnce is assign for a channel that may be playing a sound, behind
// which ARI would queue the request. A value must be a plain word.
func (a *Asterisk) assignAtOnce(ctx context.Context, leg switchboard.LegID, steps ...Assignment) error {
	for _, step := range steps {
		if _, err := a.variable(ctx, leg, "SET("+step.Name+"="+step.Value+")"); err != nil {
			return err
		}
	}
	return nil
}

// setFromOutside is assign for a channel that the PBX carries.
func (a *Asterisk) setFromOutside(ctx context.Context, leg switchboard.LegID, steps ...Assignment) error {
	for _, step := range steps {
		err := a.manager.do(ctx, "Setvar", "Channel", string(leg), "Variable", step.Name, "Value", step.Value)
		if refusal, ok := errors.AsType[*refusedActionError](err); ok && refusal.message == "No such channel" {
			return fmt.Errorf("%w: %w", switchboard.ErrGone, err)
		} else if err != nil {
			return err
		}
	}
	return nil
}
