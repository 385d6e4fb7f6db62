package ari

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"

	"telefonista/ari/internal/ami"
	"telefonista/ari/internal/rest"
	"telefonista/internal/calls/asterisk"
	"telefonista/internal/calls/switchboard"
)

const (
	// takenContext leads a channel into our application, with takenMark as the
	// argument. If no server is there, it joins the two parties again.
	takenContext = "telefonista-taken"
	takenMark    = "taken"
	// takeOverTimeout is how long a channel that was redirected may take to come.
	takeOverTimeout = 2 * time.Second
)

// takenExten is what the context has an extension for.
var takenExten = regexp.MustCompile(`^([0-9*#+][[:alnum:]*#+]*|[[:alpha:]][[:alnum:]*#+]+)$`)

// TakeOver redirects both channels in one action of AMI. In two, the bridge
// would end between them and take the second along.
func (a *pbx) TakeOver(ctx context.Context, legs ...switchboard.LegID) error {
	channels, err := a.checkTakeOver(ctx, legs)
	if err != nil {
		return err
	}
	// The first keeps the call's record, under the same destination, and the site's h extension.
	first := channels[0]
	exten, _ := a.variable(ctx, on(first).Leg, "CDR(dst)") // there is none without call records
	if !takenExten.MatchString(exten) {
		exten = "s"
	}
	redirect := []string{"Channel", first.Name, "Context", takenContext, "Exten", exten, "Priority", "first"}
	steps := []asterisk.Assignment{{Name: "TELEFONISTA_HOME", Value: first.Dialplan.Context}}
	if len(channels) > 1 {
		redirect = append(redirect, "ExtraChannel", channels[1].Name, "ExtraContext", takenContext, "ExtraExten", exten, "ExtraPriority", "second")
		steps = append(steps, asterisk.Assignment{Name: "TELEFONISTA_PEER", Value: channels[1].Name})
	}
	if first.Dialplan.App == dialledApp {
		steps = steps[1:] // it has run no dialplan
	}
	if err := a.setFromOutside(ctx, on(first).Leg, steps...); err != nil {
		return err
	}
	return a.redirect(ctx, channels, redirect)
}

// dialledApp is what Asterisk says that a channel runs which Dial() has made.
const dialledApp = "AppDial"

// checkTakeOver returns the channels, the caller's first, if they can be taken.
func (a *pbx) checkTakeOver(ctx context.Context, legs []switchboard.LegID) (channels []channel, err error) {
	for _, leg := range legs {
		c, err := rest.Get[channel](ctx, a.client, rest.Path("channels", leg), nil)
		if err != nil {
			return nil, gone(err)
		}
		channels = append(channels, c)
	}
	if channels[0].Dialplan.App == dialledApp {
		slices.Reverse(channels)
	}
	if installed, err := a.variable(ctx, legs[0], "DIALPLAN_EXISTS("+takenContext+",s,first)"); installed != "1" {
		return nil, errors.Join(err, errors.New("the installed dialplan has no "+takenContext))
	}
	if len(channels) > 1 {
		if peers, err := a.variable(ctx, on(channels[0]).Leg, "BRIDGEPEER"); peers != channels[1].Name {
			return nil, errors.Join(err, errors.New("the two are not alone in a bridge"))
		}
	}
	return channels, nil
}

// redirect waits until the channels take requests. One that never comes has hung up.
func (a *pbx) redirect(ctx context.Context, channels []channel, fields []string) error {
	var entries []<-chan struct{}
	for _, c := range channels {
		entered, forget := a.awaitEntry(c.ID)
		defer forget()
		entries = append(entries, entered)
	}
	_, err := a.manager.Do(ctx, "Redirect", fields...)
	if _, refused := errors.AsType[*ami.RefusedError](err); refused {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, takeOverTimeout)
	defer cancel()
	for _, entered := range entries {
		select {
		case <-entered:
			err = nil // only the reply was lost
		case <-ctx.Done():
		}
	}
	return err
}

// builtInKeys are the features that each letter of CHANNEL(dtmf_features) gives.
var builtInKeys = map[rune][]string{'T': {"blindxfer", "atxfer"}, 'H': {"disconnect"}, 'K': {"parkcall"}, 'W': {"automon"}, 'X': {"automixmon"}}

// OwnKeys reads those that Dial() has given the leg, and the site's dynamic features.
func (a *pbx) OwnKeys(ctx context.Context, leg switchboard.LegID) (keys []string, err error) {
	letters, err := a.variable(ctx, leg, "CHANNEL(dtmf_features)")
	dynamic, dynamicErr := a.variable(ctx, leg, "DYNAMIC_FEATURES")
	if err = errors.Join(err, dynamicErr); err != nil {
		return nil, err
	}
	var functions []string
	for _, letter := range letters {
		for _, feature := range builtInKeys[letter] {
			functions = append(functions, "FEATUREMAP("+feature+")")
		}
	}
	for name := range strings.SplitSeq(dynamic, "#") {
		if name != "" && !strings.HasPrefix(name, asterisk.HookPrefix) {
			functions = append(functions, "AST_CONFIG(features.conf,applicationmap,"+name+")")
		}
	}
	for _, function := range functions {
		value, err := a.variable(ctx, leg, function)
		if errors.Is(err, switchboard.ErrGone) { // the keys may be what has ended the leg
			return nil, err
		}
		if sequence, _, _ := strings.Cut(value, ","); sequence != "" {
			keys = append(keys, strings.TrimSpace(sequence))
		}
	}
	return keys, nil
}
