package esl

import (
	"cmp"
	"strings"

	"telefonista/internal/features"
	"telefonista/internal/signalling"
	"telefonista/internal/switchboard"
)

// arrived makes sense of a channel that the generated dialplan has parked.
func (f *FreeSWITCH) arrived(c *channel, e event) {
	headers := signalling.Headers{
		From: "<sip:" + e.variable("sip_from_user") + "@>", Privacy: e.variable("sip_Privacy"), RemotePartyID: e.variable("sip_Remote-Party-ID"),
		Diversion: cmp.Or(list(e.variable("sip_i_diversion")), e.variable("sip_h_Diversion")), HistoryInfo: e.variable("sip_history_info"),
	}
	number := cmp.Or(e.variable("effective_caller_id_number"), e.get("Caller-Caller-ID-Number"))
	name := cmp.Or(e.variable("effective_caller_id_name"), e.get("Caller-Caller-ID-Name"))
	if name == e.get("Caller-Caller-ID-Number") {
		name = "" // FreeSWITCH's stand-in for none
	}
	a := switchboard.Arrived{
		On: c.on(), Phone: c.phone, Dialled: e.get("Caller-Destination-Number"),
		CallerID: headers.CallerID(number, name), Basic: features.Voice, Diversions: headers.Diversions(),
	}
	if strings.HasPrefix(e.get("Channel-Name"), "loopback/") {
		a.Attempt = signalling.Unpack(e.variable("telefonista_attempt"))
		a.CallerID.Withheld = e.get("Caller-Privacy-Hide-Number") == "true"
	}
	if e.variable("telefonista_service") == features.Fax.String() {
		a.Basic = features.Fax
	} else if e.variable("video_possible") == "true" {
		a.Basic = features.Video
	}

	c.ours, c.dialled, c.exit = true, a.Dialled, f.config.PBXContext
	switch entry := e.variable("telefonista_entry"); {
	case entry == "group":
		a.Entry, c.exit = switchboard.FromGroup, directContext
	case entry != "phone":
		c.exit = cmp.Or(f.config.IncomingContext, directContext)
		a.Phone = cmp.Or(c.phone, features.Phone(cmp.Or(e.variable("sip_gateway_name"), e.variable("sip_gateway"), e.variable("sip_network_ip"))))
	case e.variable("sip_refer_to") != "":
		// It comes under its own user's name, but the one who sent it must answer for it.
		if a.Entry, a.Phone = switchboard.FromTransfer, ""; c.partner != nil {
			a.Phone = c.partner.phone
		}
		c.exit = directContext
	case c.phone != "":
		a.Entry = switchboard.FromPhone
	}
	f.listener.Handle(a)
}

// directContext rings a user, and nothing else.
const directContext = "telefonista-direct"

// list joins the values of a variable that may be an array.
func list(value string) string {
	return strings.ReplaceAll(strings.TrimPrefix(value, "ARRAY::"), "|:", ",")
}
