package ari

import (
	"context"
	"crypto/rand"
	"errors"
	"net/http"
	"net/url"
	"strings"
	"time"

	"telefonista/ari/internal/rest"
	"telefonista/internal/calls/asterisk"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// Locate lists every registration, as dialling an endpoint rings only one.
func (a *pbx) Locate(ctx context.Context, phones []telephony.Phone, near switchboard.LegID) (found switchboard.PhoneStatus, err error) {
	if near == "" {
		return a.locateAlone(ctx, phones)
	}
	for _, phone := range phones {
		devices, err := a.contacts(ctx, phone, near)
		if errors.Is(err, switchboard.ErrGone) {
			return switchboard.PhoneStatus{}, err
		}
		found.Devices = append(found.Devices, devices...)
		if !found.Engaged && len(devices) > 0 {
			if found.Engaged, err = a.engaged(ctx, phone); err != nil {
				return found, err
			}
		}
	}
	return found, nil
}

// locateAlone makes a channel for the purpose: ARI calls dialplan functions
// only on one.
func (a *pbx) locateAlone(ctx context.Context, phones []telephony.Phone) (switchboard.PhoneStatus, error) {
	probe := switchboard.LegID(switchboard.IDPrefix + "probe-" + rand.Text())
	create := rest.Query("channelId", string(probe), "app", a.config.App, "endpoint", "Local/s@telefonista-out/n")
	if err := a.client.Post(ctx, "/channels/create", create); err != nil {
		return switchboard.PhoneStatus{}, err
	}
	found, err := a.Locate(ctx, phones, probe)
	return found, errors.Join(err, a.Hangup(ctx, probe, telephony.CauseNormal))
}

// foundContacts are those of the endpoint that a channel dialled, which the
// dialplan sends along with the call.
type foundContacts struct {
	list string
	at   time.Time
}

// contactsTTL lets them serve the call's first routing only.
const contactsTTL = 200 * time.Millisecond

func readContacts(args string) foundContacts {
	_, encoded, _ := strings.Cut(args, "&contacts=")
	list, _ := url.QueryUnescape(encoded) // without it we ask
	// The dialplan ends the list with a space, which one that was cut short lacks.
	if list, whole := strings.CutSuffix(list, " "); whole {
		return foundContacts{list, time.Now()}
	}
	return foundContacts{}
}

func (f foundContacts) areOf(phone telephony.Phone) bool {
	return time.Since(f.at) < contactsTTL && strings.HasPrefix(f.list, asterisk.ContactPrefix(phone))
}

// contacts returns none for an endpoint that the PBX does not have.
func (a *pbx) contacts(ctx context.Context, phone telephony.Phone, near switchboard.LegID) ([]switchboard.Device, error) {
	if caller := a.inApplication(near); caller != nil && caller.dialled.areOf(phone) {
		return asterisk.SplitContacts(phone, caller.dialled.list), nil
	}
	contacts, err := a.variable(ctx, near, "PJSIP_DIAL_CONTACTS("+string(phone)+")")
	if rest.HasStatus(err, http.StatusInternalServerError) {
		return nil, nil
	}
	return asterisk.SplitContacts(phone, contacts), err
}

// engaged tells whether a phone has a channel outside our application. Events
// lag, so they only say when to ask.
func (a *pbx) engaged(ctx context.Context, phone telephony.Phone) (bool, error) {
	if !a.hasChannel(phone) {
		return false, nil
	}
	endpoint, err := rest.Get[struct {
		Channels []string `json:"channel_ids"`
	}](ctx, a.client, rest.Path("endpoints/PJSIP", phone), nil)
	for _, id := range endpoint.Channels {
		if a.inApplication(switchboard.LegID(id)) != nil || madeByUs(channel{ID: id}) {
			continue
		}
		// One that has just left us is still listed while it hangs up.
		if leaving, _ := a.variable(ctx, switchboard.LegID(id), "CHANNEL(checkhangup)"); leaving == "0" {
			return true, nil
		}
	}
	return false, err
}

func (a *pbx) deviceChanged(_ context.Context, e *event) switchboard.Event {
	name, isPhone := strings.CutPrefix(e.DeviceState.Name, "PJSIP/")
	if !isPhone {
		return nil
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	phone := telephony.Phone(name)
	wasActive := a.inUse[phone]
	switch state := e.DeviceState.State; state {
	case "NOT_INUSE", "UNAVAILABLE", "INVALID", "UNKNOWN":
		delete(a.inUse, phone)
	default:
		a.inUse[phone] = state != "RINGING"
	}
	return switchboard.PhoneChanged{Phone: phone, Active: wasActive || a.inUse[phone]}
}
