package esl

import (
	"context"
	"errors"
	"regexp"
	"strings"

	"telefonista/internal/features"
	"telefonista/internal/signalling"
	"telefonista/internal/switchboard"
)

// contact is what may go into a dial string. A phone chooses its own address.
var contact = regexp.MustCompile(`^sips?:[\w.+~%=;:@\[\]-]+$`)

// Locate lists every registration, and looks through the channels that we know of.
func (f *FreeSWITCH) Locate(ctx context.Context, phones []features.Phone, _ switchboard.LegID) (found switchboard.Whereabouts, err error) {
	prefix := "sofia/" + f.config.Profile + "/"
	for _, phone := range phones {
		contacts, err := f.api(ctx, "sofia_contact", f.config.Profile+"/"+string(phone)+"@"+f.config.Domain)
		if err != nil {
			return found, err
		}
		for address := range strings.SplitSeq(contacts, ",") {
			if uri, registered := strings.CutPrefix(address, prefix); registered && contact.MatchString(uri) {
				found.Devices = append(found.Devices, switchboard.Device{Phone: phone, Address: address})
			}
		}
		found.Engaged = found.Engaged || f.engaged(phone)
	}
	return found, nil
}

func (f *FreeSWITCH) engaged(phone features.Phone) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, c := range f.channels {
		if c.phone == phone && !c.ours {
			return true
		}
	}
	return false
}

// Dial starts a leg that parks when it has media. A 302 ends it, and is not followed.
func (f *FreeSWITCH) Dial(ctx context.Context, dial switchboard.Dial) error {
	cmd, err := f.originate(dial)
	if err != nil {
		return err
	}
	f.mu.Lock()
	c := f.channelLocked(dial.Leg)
	if c.ours = true; dial.Device != nil {
		c.phone = dial.Device.Phone
		c.preparation.Do(func() {})
	}
	f.mu.Unlock()
	_, err = f.send(ctx, cmd)
	return err
}

func (f *FreeSWITCH) originate(dial switchboard.Dial) (command, error) {
	number := shownNumber(dial.Caller.Number)
	name := escape(dial.Caller.Name)
	if name == "" {
		name = number
	}
	variables := []string{
		"origination_uuid=" + string(dial.Leg), "originate_timeout=86400",
		"origination_caller_id_number=" + number, "origination_caller_id_name='" + name + "'",
	}
	if diversion := signalling.FormatDiversion(dial.Diversions, f.config.Domain); diversion != "" {
		variables = append(variables, "sip_h_Diversion="+strings.ReplaceAll(diversion, ",", `\,`))
	}
	var address string
	switch {
	case dial.Device != nil:
		address = dial.Device.Address
		variables = append(append(variables, ownVariables...), "outbound_redirect_fatal=true", "sip_cid_type=pid",
			"dialed_user="+string(dial.Device.Phone), "dialed_domain="+f.config.Domain)
	case isWord(dial.Target):
		// The PBX's dialplan runs on the loopback's other half, which gets these variables too.
		// Unless codecs may be mixed, a trunk is offered only the loopback's raw audio.
		address = "loopback/" + dial.Target + "/telefonista-out/XML"
		variables = append(variables, "loopback_bowout=false", "media_mix_inbound_outbound_codecs=true",
			"telefonista_leg="+string(dial.Leg),
			"telefonista_attempt="+signalling.Pack(dial.Attempt), "telefonista_for="+string(dial.Leg),
			`export_vars=telefonista_attempt\,telefonista_for\,media_mix_inbound_outbound_codecs`)
		if dial.Caller.Hidden() {
			variables = append(variables, "origination_privacy=hide_name:hide_number:screen")
		}
	default:
		return command{}, errors.New("the target is not a number")
	}
	return command{
		line:    "bgapi originate {" + strings.Join(variables, ",") + "}" + address + " &park()",
		headers: []string{"Job-UUID", string(dial.Leg)},
	}, nil
}

// originated ends a leg for which FreeSWITCH made no channel.
func (f *FreeSWITCH) originated(e event) {
	c := f.channels[switchboard.LegID(e.get("Job-UUID"))]
	if c != nil && !c.created && strings.HasPrefix(e.body, "-") {
		c.setPosture(ended)
		delete(f.channels, c.id)
		f.listener.Handle(switchboard.Ended{On: c.on(), Cause: features.CauseNoRoute})
	}
}
