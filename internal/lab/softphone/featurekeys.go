package softphone

import (
	"cmp"
	"context"
	"encoding/xml"
	"fmt"
	"html"
	"regexp"

	"github.com/emiago/sipgo/sip"
)

// FeatureKey names one of a phone's own keys, a forwarding as ECMA-323 does.
type FeatureKey string

// The keys.
const (
	DNDKey             FeatureKey = "doNotDisturb"
	ForwardAlwaysKey   FeatureKey = "forwardImmediate"
	ForwardBusyKey     FeatureKey = "forwardBusy"
	ForwardNoAnswerKey FeatureKey = "forwardNoAns"
)

// KeyState is what a key shows.
type KeyState struct {
	On    bool
	To    string
	Rings int
}

// featureKeys is a subscription to as-feature-event.
type featureKeys struct {
	dialog
	states map[FeatureKey]KeyState
}

// SyncKeys subscribes to the state of the keys, naming user in From. An honest phone names its account.
func (p *Phone) SyncKeys(ctx context.Context, user string) error {
	target := sip.Uri{Scheme: "sip", User: p.config.Account, Host: p.pbxHost(), Port: int(p.config.PBX.Port())}
	p.change(func() {
		p.keys = featureKeys{newDialog("<"+p.uri(user)+">", "<"+p.uri(p.config.Account)+">", target), map[FeatureKey]KeyState{}}
	})
	return p.subscribeKeys(ctx, "")
}

// PressKey sets a key, after SyncKeys, and tells the PBX.
func (p *Phone) PressKey(ctx context.Context, key FeatureKey, state KeyState) error {
	p.change(func() { p.keys.states[key] = state })
	request, fields := "SetDoNotDisturb", fmt.Sprintf("<doNotDisturbOn>%t</doNotDisturbOn>", state.On)
	if key != DNDKey {
		request, fields = "SetForwarding", fmt.Sprintf(
			"<activateForward>%t</activateForward><forwardingType>%s</forwardingType><forwardDN>%s</forwardDN><ringCount>%d</ringCount>",
			state.On, key, html.EscapeString(state.To), state.Rings)
	}
	return p.subscribeKeys(ctx, fmt.Sprintf(`<?xml version="1.0"?><%s xmlns="http://www.ecma-international.org/standards/ecma-323/csta/ed3"><device>%s</device>%s</%[1]s>`,
		request, p.config.Account, fields))
}

func (p *Phone) subscribeKeys(ctx context.Context, body string) error {
	return p.succeed(ctx, func() *sip.Request {
		req := p.request(&p.keys.dialog, sip.SUBSCRIBE, Header{"Event", "as-feature-event"}, Header{"Expires", "3600"})
		if body != "" {
			appendHeaders(req, []Header{{"Content-Type", "application/x-as-feature-event+xml"}})
			req.SetBody([]byte(body))
		}
		return req
	})
}

// Key returns what a key shows, and false if nobody has set it.
func (p *Phone) Key(key FeatureKey) (state KeyState, known bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	state, known = p.keys.states[key]
	return state, known
}

// keyEvents finds the documents in a body of one part or several.
var keyEvents = regexp.MustCompile(`(?s)<(DoNotDisturb|Forwarding)Event.*?</\w+Event>`)

func (k *featureKeys) notified(req *sip.Request) (isOurs bool) {
	if k.callID != req.CallID().Value() {
		return false
	}
	for _, document := range keyEvents.FindAll(req.Body(), -1) {
		var event struct {
			Key        FeatureKey `xml:"forwardingType"`
			DND        bool       `xml:"doNotDisturbOn"`
			Forwarding bool       `xml:"forwardStatus"`
			To         string     `xml:"forwardTo"`
			Rings      int        `xml:"ringCount"`
		}
		if xml.Unmarshal(document, &event) == nil {
			k.states[cmp.Or(event.Key, DNDKey)] = KeyState{event.DND || event.Forwarding, event.To, event.Rings}
		}
	}
	return true
}
