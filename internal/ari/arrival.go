package ari

import (
	"net/url"
	"strings"

	"telefonista/internal/features"
	"telefonista/internal/signalling"
	"telefonista/internal/switchboard"
)

// maxExten is where Asterisk cuts a dialled string without saying so.
const maxExten = 79

// Channel is what Asterisk itself says about an inbound channel.
type Channel struct {
	Name, Exten, CallerNumber, CallerName string
}

func (c channel) arrival(facts string) switchboard.Arrived {
	return ReadArrival(on(c).Leg, Channel{Name: c.Name, Exten: c.Dialplan.Exten, CallerNumber: c.Caller.Number, CallerName: c.Caller.Name}, facts)
}

// ReadArrival makes sense of an inbound channel. Facts is the query string
// that the generated dialplan passes along with it.
func ReadArrival(id switchboard.LegID, c Channel, facts string) switchboard.Arrived {
	fact, _ := url.ParseQuery(facts) // what can be read still counts
	headers := signalling.Headers{
		From: fact.Get("from"), Privacy: fact.Get("privacy"), RemotePartyID: fact.Get("rpid"),
		Diversion: strings.Join(fact["diversion"], ","), HistoryInfo: strings.Join(fact["history"], ","),
	}
	arrived := switchboard.Arrived{
		On: switchboard.On{Leg: id}, Phone: phoneOf(c.Name),
		Dialled: c.Exten, Truncated: len(c.Exten) >= maxExten,
		CallerID: headers.CallerID(c.CallerNumber, c.CallerName), Basic: features.Voice,
		Diversions: headers.Diversions(), Attempt: signalling.Unpack(fact.Get("attempt")),
	}
	if strings.HasPrefix(fact.Get("presentation"), "prohib") {
		arrived.CallerID.Withheld = true
	}
	if video := fact.Get("video"); video != "" && video != "(nothing)" && arrived.Phone != "" {
		arrived.Basic = features.Video
	}
	if fact.Get("service") == features.Fax.String() {
		arrived.Basic = features.Fax
	}
	// A transferred party enters the transferor's context on its own channel,
	// so who caused the call is asked before whose channel it is.
	switch entry := fact.Get("entry"); {
	case entry == "group":
		arrived.Entry = switchboard.FromGroup
	case entry != "phone":
	case fact.Get("transferor") != "":
		arrived.Entry, arrived.Phone = switchboard.FromTransfer, phoneOf(fact.Get("transferor"))
	case fact.Get("forwarder") != "":
		arrived.Entry, arrived.Phone = switchboard.FromRedirect, phoneOf(fact.Get("forwarder"))
	case arrived.Phone != "":
		arrived.Entry = switchboard.FromPhone
	}
	return arrived
}
