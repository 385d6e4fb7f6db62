// Package asterisk is what ARI, FastAGI, the generated dialplan and doctor share
// about Asterisk: a call's arguments, its channel variables and the key hooks.
package asterisk

import (
	"net/url"
	"strings"

	"telefonista/internal/calls/signalling"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
	"telefonista/internal/telephony/numbering"
)

// MaxExten is where Asterisk cuts a dialled string without saying so.
const MaxExten = 79

// Entry is the generated context by which a call came.
type Entry string

// The entries: from a phone, from a trunk, and from a ring group or queue.
const (
	PhoneEntry    Entry = "phone"
	IncomingEntry Entry = "incoming"
	GroupEntry    Entry = "group"
)

// ReadEntry returns nothing for the arguments of a channel that is no new call.
func ReadEntry(args string) Entry {
	rest, isCall := strings.CutPrefix(args, "entry=")
	if entry, _, _ := strings.Cut(rest, "&"); isCall {
		return Entry(entry)
	}
	return ""
}

// Dialplan is what the generated dialplan can do.
type Dialplan struct {
	// Current is false for that of the first release.
	Current bool
	// TakesBack is true for one made for carry: when_needed.
	TakesBack bool
	// BeforeRing and NewLeg say which of its routines the site has.
	BeforeRing, NewLeg bool
}

// ReadDialplan reads the argument has=, which is a digit for each ability.
func ReadDialplan(args string) *Dialplan {
	_, digits, current := strings.Cut(args, "&has=")
	has := func(i int) bool { return len(digits) > i && digits[i] == '1' }
	return &Dialplan{current, has(0), has(1), has(2)}
}

// Channel is what Asterisk itself says about an inbound channel.
type Channel struct {
	Name, Exten, CallerNumber, CallerName string
}

// ReadArrival translates an inbound channel. Args is the query string
// that the generated dialplan passes along with it.
func ReadArrival(plan *numbering.Plan, id switchboard.LegID, c Channel, args string) switchboard.Arrived {
	arg, _ := url.ParseQuery(args) // what can be read still counts
	headers := signalling.Headers{
		From: arg.Get("from"), Privacy: arg.Get("privacy"), RemotePartyID: arg.Get("rpid"),
		Diversion: strings.Join(arg["diversion"], ","), HistoryInfo: strings.Join(arg["history"], ","),
	}
	arrived := switchboard.Arrived{
		On: switchboard.On{Leg: id}, Phone: PhoneOf(c.Name),
		Dialled: c.Exten, Truncated: len(c.Exten) >= MaxExten && !strings.ContainsAny(c.Exten, numbering.Terminators),
		CallerID: headers.CallerID(c.CallerNumber, c.CallerName), Basic: telephony.Voice,
		Diversions: headers.Diversions(plan), Attempt: signalling.Unpack(arg.Get("attempt")),
		Origin: switchboard.LegID(arg.Get("origin")), MayGoBack: ReadDialplan(args).TakesBack,
		Unrouted: strings.TrimSpace(arg.Get("unrouted")) == c.Exten,
	}
	// Asterisk takes any Privacy but "none" to withhold the number, "history" too. So there the header itself counts.
	if privacy := strings.TrimSpace(headers.Privacy); strings.HasPrefix(arg.Get("presentation"), "prohib") && (privacy == "" || strings.EqualFold(privacy, "none")) {
		arrived.CallerID.Withheld = true
	}
	if video := arg.Get("video"); video != "" && video != "(nothing)" && arrived.Phone != "" {
		arrived.Basic = telephony.Video
	}
	if arg.Get("service") == telephony.Fax.String() {
		arrived.Basic = telephony.Fax
	}
	// A transferred party enters the transferor's context on its own channel,
	// so who caused the call is asked before whose channel it is.
	switch entry := ReadEntry(args); {
	case entry == GroupEntry:
		arrived.Entry = switchboard.FromRingGroup
	case entry != PhoneEntry:
	case arg.Get("transferor") != "":
		arrived.Entry, arrived.Transferee, arrived.Phone = switchboard.FromTransfer, arrived.Phone, PhoneOf(arg.Get("transferor"))
	case arg.Get("consulting") != "":
		arrived.Entry, arrived.Phone = switchboard.FromConsultation, PhoneOf(arg.Get("consulting"))
	case arg.Get("forwarder") != "":
		arrived.Entry, arrived.Phone = switchboard.FromRedirect, PhoneOf(arg.Get("forwarder"))
	case arrived.Phone != "":
		arrived.Entry = switchboard.FromPhone
	}
	return arrived
}

// PhoneOf returns the endpoint of a channel such as PJSIP/201-0000002a.
func PhoneOf(channelName string) telephony.Phone {
	name, isPJSIP := strings.CutPrefix(channelName, "PJSIP/")
	if end := strings.LastIndexByte(name, '-'); isPJSIP && end > 0 {
		return telephony.Phone(name[:end])
	}
	return ""
}
