package ari

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"strings"

	"telefonista/ari/internal/rest"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// The functions that read a caller's INVITE, and a callee's 200.
const (
	requestHeader  = "PJSIP_HEADER"
	responseHeader = "PJSIP_RESPONSE_HEADER"
)

// Terminal reads the headers with which a phone made or answered its call.
func (a *pbx) Terminal(ctx context.Context, leg switchboard.LegID) (telephony.Terminal, error) {
	for _, function := range []string{requestHeader, responseHeader} {
		allow, err := a.header(ctx, leg, function, "Allow")
		agent, agentErr := a.header(ctx, leg, function, "User-Agent")
		if agent == "" && function == responseHeader {
			agent, agentErr = a.header(ctx, leg, function, "Server")
		}
		if err = errors.Join(err, agentErr); allow != "" || agent != "" || err != nil {
			a.noteAllowed(leg, allow)
			return telephony.Terminal{UserAgent: agent, Allow: allow}, err
		}
	}
	return telephony.Terminal{}, nil
}

func (a *pbx) noteAllowed(leg switchboard.LegID, methods string) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if state := cmp.Or(a.ours[leg], a.others[leg]); state != nil {
		state.allowsUpdate = strings.Contains(methods, "UPDATE")
	}
}

// LacksOffer tells whether an INVITE came without a body.
func (a *pbx) LacksOffer(ctx context.Context, leg switchboard.LegID) (bool, error) {
	if state := a.inApplication(leg); state == nil || state.Phone == "" {
		return false, nil // it is not SIP
	}
	bodyType, err := a.header(ctx, leg, requestHeader, "Content-Type")
	return bodyType == "" && err == nil, err
}

// header is empty for one that is missing, which Asterisk reports as its own failure.
func (a *pbx) header(ctx context.Context, leg switchboard.LegID, function, name string) (string, error) {
	value, err := a.variable(ctx, leg, function+"(read,"+name+")")
	if rest.HasStatus(err, http.StatusInternalServerError) {
		return "", nil
	}
	return value, err
}
