package ari

import (
	"cmp"
	"context"
	"regexp"
	"strings"

	"telefonista/ari/internal/rest"
	"telefonista/internal/calls/asterisk"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// TakesBack is true of every verdict that goes back.
func (*pbx) TakesBack(*telephony.Verdict) bool { return true }

// HandBack takes one request for an ordinary call.
func (a *pbx) HandBack(ctx context.Context, back switchboard.HandBack) error {
	state := a.inApplication(back.Leg)
	if state == nil {
		return switchboard.ErrGone
	}
	context, exten, steps := asterisk.ContinueAt(state.entry, back.Verdict)
	if err := a.assign(ctx, back.Leg, append(steps, a.setup.ForHandBack(back, state.CallerID.Name)...)...); err != nil {
		return err
	}
	hooked := a.hooksFor(ctx, back, state.Phone)
	a.locked(func() { state.handedBack, state.hooked = true, hooked })
	err := a.client.Post(ctx, rest.Path("channels", back.Leg, "continue"), rest.Query("context", context, "extension", exten, "label", string(hooked)))
	if err != nil {
		a.locked(func() { state.handedBack = false })
	}
	return gone(err)
}

// hooksFor gives hooks to subscribers only, and to nobody whose audio may go
// past the PBX, since they would prevent that.
func (a *pbx) hooksFor(ctx context.Context, back switchboard.HandBack, caller telephony.Phone) asterisk.Hooked {
	rings, accounts := back.Verdict.Action == telephony.Ring, []telephony.Phone{caller}
	if rings {
		accounts = append(accounts, back.Verdict.Callee.Phones...)
	}
	switch {
	case back.Verdict.Attempt.Basic == telephony.Fax || a.endpoints.allowDirectMedia(ctx, accounts...):
		return asterisk.HookNone
	case rings && back.Phone != "":
		return asterisk.HookBoth
	case rings:
		return asterisk.HookCallee
	case back.Phone != "":
		return asterisk.HookCaller
	default:
		return asterisk.HookNone
	}
}

// Watch gives the hooks to a leg that lacks them: in a call of the PBX's own,
// or one whose audio turns out to pass the PBX. An answer that is quicker than
// this request leaves the call without them.
func (a *pbx) Watch(ctx context.Context, own, peer switchboard.Channel) error {
	a.mu.Lock()
	state := cmp.Or(a.others[own.Leg], a.ours[own.Leg])
	lacks := state != nil && state.hooked != asterisk.HookCaller && state.hooked != asterisk.HookBoth
	passesPBX := lacks && state.dialTakesKeys
	a.mu.Unlock()
	if !lacks || !a.dialplan.Load().Current || !passesPBX && a.endpoints.allowDirectMedia(ctx, own.Phone, cmp.Or(peer.Phone, own.Phone)) {
		return nil
	}
	a.locked(func() { state.hooked = asterisk.HookCaller })
	return a.setFromOutside(ctx, own.Leg, asterisk.Assignment{Name: "PUSH(DYNAMIC_FEATURES,#)", Value: a.dynamicFeatures})
}

// dialTakesKeys tells whether the arguments of a Dial() give a party one of the
// PBX's own keys, which keeps the audio in the PBX.
func dialTakesKeys(arguments string) bool {
	fields := strings.SplitN(bracketed.ReplaceAllString(arguments, ""), ",", 4)
	return len(fields) > 2 && strings.ContainsAny(fields[2], "tThHkKwWxX")
}

var bracketed = regexp.MustCompile(`\(([^()]|\([^()]*\))*\)`)

// CheckTransfers sends them to the context that the leg's own calls enter.
func (a *pbx) CheckTransfers(ctx context.Context, leg switchboard.LegID) error {
	return a.setFromOutside(ctx, leg, asterisk.Assignment{Name: "TRANSFER_CONTEXT", Value: "telefonista-phones"})
}
