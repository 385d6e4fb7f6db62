package ari

import (
	"cmp"
	"context"
	"regexp"
	"strings"

	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// Hooked says which legs of a call that goes back get the key hooks. Its value
// is a label of the generated dialplan.
type Hooked string

// The choices. The callee's leg inherits the hooks from the caller's.
const (
	HookNone   Hooked = "none"
	hookCaller Hooked = "caller"
	hookCallee Hooked = "callee"
	hookBoth   Hooked = "both"
)

// WayBack returns the context and the extension at which a call that came in by
// a door goes on, with what must be set for it.
func WayBack(door Door, v *telephony.Verdict) (context, exten string, steps []Assignment) {
	exten = v.Attempt.Target
	sentOn := v.Attempt.Payer() != nil
	if v.Action == telephony.Ring && sentOn {
		exten = string(v.Callee.Number)
	}
	switch {
	case v.Action == telephony.Ring && door == groupDoor:
		if phone := string(v.Callee.Phones[0]); phone != exten {
			steps = []Assignment{{"TELEFONISTA_PHONE", phone}}
		}
		return "telefonista-back-group", exten, steps
	case v.Action == telephony.Ring && door == incomingDoor && !sentOn:
		return "telefonista-back-incoming", exten, nil
	default:
		return "telefonista-back", exten, nil
	}
}

// HandBack takes one request for an ordinary call.
func (a *Asterisk) HandBack(ctx context.Context, back switchboard.HandBack) error {
	state := a.inApplication(back.Leg)
	if state == nil {
		return switchboard.ErrGone
	}
	context, exten, steps := WayBack(state.door, back.Verdict)
	if err := a.assign(ctx, back.Leg, append(steps, a.briefing.ForHandBack(back, state.CallerID.Name)...)...); err != nil {
		return err
	}
	hooked := a.hooksFor(ctx, back, state.Phone)
	a.locked(func() { state.handedBack, state.hooked = true, hooked })
	err := a.client.post(ctx, path("channels", back.Leg, "continue"), query("context", context, "extension", exten, "label", string(hooked)))
	if err != nil {
		a.locked(func() { state.handedBack = false })
	}
	return gone(err)
}

// hooksFor gives hooks to subscribers only, and to nobody whose audio may go
// past the PBX, since they would prevent that.
func (a *Asterisk) hooksFor(ctx context.Context, back switchboard.HandBack, caller telephony.Phone) Hooked {
	rings, accounts := back.Verdict.Action == telephony.Ring, []telephony.Phone{caller}
	if rings {
		accounts = append(accounts, back.Verdict.Callee.Phones...)
	}
	switch {
	case back.Verdict.Attempt.Basic == telephony.Fax || a.briefing.Endpoints.allowDirectMedia(ctx, accounts...):
		return HookNone
	case rings && back.Phone != "":
		return hookBoth
	case rings:
		return hookCallee
	case back.Phone != "":
		return hookCaller
	default:
		return HookNone
	}
}

// Watch gives the hooks to a leg that lacks them: in a call of the PBX's own,
// or one whose audio turns out to pass the PBX. An answer that is quicker than
// this request leaves the call without them.
func (a *Asterisk) Watch(ctx context.Context, own, peer switchboard.Channel) error {
	a.mu.Lock()
	state := cmp.Or(a.others[own.Leg], a.ours[own.Leg])
	lacks := state != nil && state.hooked != hookCaller && state.hooked != hookBoth
	passesPBX := lacks && state.dialTakesKeys
	a.mu.Unlock()
	if !lacks || !a.dialplan.Load().current || !passesPBX && a.briefing.Endpoints.allowDirectMedia(ctx, own.Phone, cmp.Or(peer.Phone, own.Phone)) {
		return nil
	}
	a.locked(func() { state.hooked = hookCaller })
	return a.setFromOutside(ctx, own.Leg, Assignment{"PUSH(DYNAMIC_FEATURES,#)", a.dynamicFeatures})
}

// dialTakesKeys tells whether the arguments of a Dial() give a party one of the
// PBX's own keys, which keeps the audio in the PBX.
func dialTakesKeys(arguments string) bool {
	fields := strings.SplitN(bracketed.ReplaceAllString(arguments, ""), ",", 4)
	return len(fields) > 2 && strings.ContainsAny(fields[2], "tThHkKwWxX")
}

var bracketed = regexp.MustCompile(`\(([^()]|\([^()]*\))*\)`)

// CheckTransfers sends them to the context that the leg's own calls enter.
func (a *Asterisk) CheckTransfers(ctx context.Context, leg switchboard.LegID) error {
	return a.setFromOutside(ctx, leg, Assignment{"TRANSFER_CONTEXT", "telefonista-phones"})
}
