package esl

import (
	"cmp"
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"telefonista/esl/internal/socket"
	"telefonista/internal/calls/signalling"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// Dial starts a leg that parks when it has media. A 302 ends it, and is not followed.
func (f *pbx) Dial(ctx context.Context, dial switchboard.Dial) error {
	if dial.Device == nil && !isWord(dial.Target) {
		return errors.New("the target is not a number")
	}
	if dial.Peer != "" {
		if err := f.prepare(ctx, dial.Peer); err != nil {
			return err
		}
	}
	if dial.Device == nil && dial.Sole && dial.Callee == "" && dial.Payer != nil && f.isCurrent() {
		// The loopback's far half writes the call's one record, as the same user.
		if err := f.set(ctx, dial.Peer, "process_cdr=false"); err != nil {
			return err
		}
	}
	f.mu.Lock()
	c := f.channelLocked(dial.Leg)
	if c.ours = true; dial.Device != nil {
		c.phone = dial.Device.Phone
		c.visit.preparing.Do(func() {})
	}
	line := f.originate(dial)
	f.mu.Unlock()
	_, err := f.send(ctx, socket.Command{Line: line, Headers: []string{"Job-UUID", string(dial.Leg)}})
	return err
}

// originate writes the command, with the mutex held.
func (f *pbx) originate(dial switchboard.Dial) string {
	variables := []string{"origination_uuid=" + string(dial.Leg), "originate_timeout=86400"}
	if f.config.Tenant {
		variables = append(variables, tenantVariable+"="+f.config.Domain)
	}
	if diversion := signalling.FormatDiversion(dial.Diversions, f.config.Domain); diversion != "" {
		variables = append(variables, "sip_h_Diversion="+listed(diversion))
	}
	address := "loopback/" + dial.Target + "/" + f.config.Own("telefonista-out") + "/XML"
	if dial.Device != nil {
		address, variables = dial.Device.Address, append(variables, f.forPhone(dial)...)
	} else {
		variables = append(variables, f.forDialplan(dial)...)
	}
	return "bgapi originate {" + strings.Join(variables, ",") + "}" + address + " &park()"
}

// listed keeps a value's commas from ending it.
func listed(value string) string { return strings.ReplaceAll(value, ",", `\,`) }

func callerID(prefix string, party telephony.Party) []string {
	number := shownNumber(party.Number)
	return []string{prefix + "number=" + number, prefix + "name='" + cmp.Or(escape(party.Name), number) + "'"}
}

// forPhone is what a bridge from the caller's channel would give the leg, besides what makes it ours.
func (f *pbx) forPhone(dial switchboard.Dial) []string {
	phone := dial.Device.Phone
	variables := slices.Concat(callerID("origination_caller_id_", dial.Caller), f.ownVariables(), forPicker(dial.Leg), []string{
		"outbound_redirect_fatal=true", "sip_cid_type=pid",
		"dialed_user=" + string(phone), "dialed_domain=" + f.config.Domain, "presence_id=" + f.config.userAt(phone),
	})
	if dial.Peer != "" {
		variables = append(variables, "process_cdr=false") // the caller's channel has the record
	}
	if codecs := f.codecsOf(f.channels[dial.Peer]); codecs != "" {
		return append(variables, "originator_codec="+listed(codecs))
	}
	return append(variables, "execute_on_originate_telefonista=novideo")
}

// codec is one entry of ep_codec_string, without the parameters that its party wrote.
var codec = regexp.MustCompile(`^[\w.-]+(~[^@]*)?((?:@\d+[a-z])*)$`)

// codecsOf lists what a channel's party has offered and its profile allows.
func (f *pbx) codecsOf(c *channel) string {
	if c != nil && c.latest.Loopback() {
		c = f.channels[switchboard.LegID(c.latest.Variable("other_loopback_from_uuid"))]
	}
	if c == nil {
		return ""
	}
	var codecs []string
	for offered := range strings.SplitSeq(c.latest.Variable("ep_codec_string"), ",") {
		if match := codec.FindStringSubmatch(offered); match != nil {
			codecs = append(codecs, strings.Replace(offered, match[1], "", 1))
		}
	}
	return strings.Join(codecs, ",")
}

// forDialplan is for a loopback. The site's dialplan runs on its far half, which
// gets these variables too.
func (f *pbx) forDialplan(dial switchboard.Dial) []string {
	variables := []string{
		// These two are for the near half alone. A park looks for the silence once, and plays no sound without it.
		"execute_on_originate_telefonista='multiset process_cdr=false send_silence_when_idle=-1'",
		"loopback_bowout=false",
		"media_mix_inbound_outbound_codecs=true", // or a trunk is offered only the loopback's raw audio
		"telefonista_leg=" + string(dial.Leg), "telefonista_for=" + string(dial.Leg), "telefonista_attempt=" + signalling.Pack(dial.Attempt),
	}
	if dial.Attempt.Basic != telephony.Video {
		variables = append(variables, "nolocal:execute_on_originate_audio=novideo")
	}
	if dial.Caller.Hidden() {
		variables = append(variables, withheld)
	}
	variables = append(variables, f.identities(dial)...)
	exported := []string{"telefonista_attempt", "telefonista_for", "media_mix_inbound_outbound_codecs"}
	if f.config.Tenant {
		exported = append(exported, tenantVariable)
	}
	for _, variable := range variables {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "nolocal:") {
			exported = append(exported, name)
		}
	}
	return append(variables, "export_vars="+listed(strings.Join(exported, ",")))
}

// identities say as whom a leg meets the site's rules, and whom the callee is then shown.
func (f *pbx) identities(dial switchboard.Dial) []string {
	caller, shown := dial.Caller, dial.Caller
	if dial.Payer == nil || len(dial.Payer.Phones) == 0 || !isWord(string(dial.Payer.Phones[0])) {
		return callerID("origination_caller_id_", caller)
	}
	// The generated dialplan gives the far half this user's variables.
	variables := []string{"telefonista_user=" + f.config.userAt(dial.Payer.Phones[0])}
	if dial.Outside && f.current && f.site.LeavesCalls() {
		caller = telephony.Party{Number: dial.Payer.Number, Name: dial.Payer.Name}
	}
	if dial.Attempt.Payer() != nil {
		// Unless the site's rules choose a number, the user's extension must not stand in for the caller's.
		variables = append(variables, callerID("telefonista_shown_", shown)...)
	}
	if shown.Subscriber {
		shown.Number = shown.Public
	}
	if dial.Outside && f.current && shown.Number != "" {
		variables = append(variables, "nolocal:origination_caller_id_number="+shownNumber(shown.Number))
	}
	return append(variables, callerID("origination_caller_id_", caller)...)
}

// originated ends a leg for which FreeSWITCH made no channel.
func (f *pbx) originated(e socket.Event) {
	c := f.channels[switchboard.LegID(e.Get("Job-UUID"))]
	if c != nil && !c.created && strings.HasPrefix(e.Body(), "-") {
		c.setPosture(ended)
		delete(f.channels, c.id)
		f.listener.Handle(switchboard.Ended{On: c.on(), Cause: telephony.CauseNoRoute})
	}
}
