package ari

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"telefonista/ari/internal/ami"
	"telefonista/ari/internal/rest"
	"telefonista/internal/calls/asterisk"
	"telefonista/internal/calls/switchboard"
)

// variable reads a variable or a function of any channel. One that is not set is empty.
func (a *pbx) variable(ctx context.Context, leg switchboard.LegID, name string) (string, error) {
	result, err := rest.Get[struct{ Value string }](ctx, a.client, rest.Path("channels", leg, "variable"), rest.Query("variable", name))
	if refusal, ok := errors.AsType[*rest.StatusError](err); ok && refusal.Status == http.StatusNotFound && strings.Contains(refusal.Message, "variable") {
		return "", nil
	}
	return result.Value, gone(err)
}

// assign sets variables of a channel in our application. Asterisk does not expand the values.
func (a *pbx) assign(ctx context.Context, leg switchboard.LegID, steps ...asterisk.Assignment) error {
	for _, step := range steps {
		if err := a.client.Post(ctx, rest.Path("channels", leg, "variable"), rest.Query("variable", step.Name, "value", step.Value)); err != nil {
			return gone(err)
		}
	}
	return nil
}

// assignAtOnce is assign for a channel that may be playing a sound, behind
// which ARI would queue the request. A value must be a plain word.
func (a *pbx) assignAtOnce(ctx context.Context, leg switchboard.LegID, steps ...asterisk.Assignment) error {
	for _, step := range steps {
		if _, err := a.variable(ctx, leg, "SET("+step.Name+"="+step.Value+")"); err != nil {
			return err
		}
	}
	return nil
}

// setFromOutside is assign for a channel that the PBX carries.
func (a *pbx) setFromOutside(ctx context.Context, leg switchboard.LegID, steps ...asterisk.Assignment) error {
	for _, step := range steps {
		_, err := a.manager.Do(ctx, "Setvar", "Channel", string(leg), "Variable", step.Name, "Value", step.Value)
		if refusal, ok := errors.AsType[*ami.RefusedError](err); ok && refusal.Message == "No such channel" {
			return fmt.Errorf("%w: %w", switchboard.ErrGone, err)
		} else if err != nil {
			return err
		}
	}
	return nil
}
