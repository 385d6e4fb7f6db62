package ari

import (
	"net/url"
	"strings"

	"telefonista/internal/calls/signalling"
	"telefonista/internal/calls/switchboard"
	"telefonista/internal/telephony"
)

// maxExten is where Asterisk cuts a dialled string without saying so.
const maxExten = 79

// Door is the generated context by which a call came.
type Door string

const (
	phoneDoor    Door = "phone"
	incomingDoor Door = "incoming"
	groupDoor    Door = "group"
)

// ReadDoor returns nothing for the arguments of a channel that is no new call.
func ReadDoor(facts string) Door {
	rest, isCall := strings.CutPrefix(facts, "entry=")
	if door, _, _ := strings.Cut(rest, "&"); isCall {
		return Door(door)
	}
	return ""
}

// installedDialplan is what the generated dialplan can do.
type installedDialplan struct {
	// current is false for that of the first release.
	current bool
	// takesBack is true for one made for carry: when_needed.
	takesBack bool
	// beforeRing and newLeg say which of its routines the site has.
	beforeRing, newLeg bool
}

// readDialplan reads the fact has=, which is a digit for each ability.
func readDialplan(facts string) *installedDialplan {
	_, digits, current := strings.Cut(facts, "&has=")
	has := func(i int) bool { return len(digits) > i && digits[i] == '1' }
	return &installedDialplan{current, has(0), has(1), has(2)}
}

// IsCurrent tells whether a call came by a later dialplan than the first release's.
func IsCurrent(facts string) bool { return readDialplan(facts).current }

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
		On: switchboard.On{Leg: id}, Phone: PhoneOf(c.Name),
		Dialled: c.Exten, Truncated: len(c.Exten) >= maxExten,
		CallerID: headers.CallerID(c.CallerNumber, c.CallerName), Basic: telephony.Voice,
		Diversions: headers.Diversions(), Attempt: signalling.Unpack(fact.Get("attempt")),
		Origin: switchboard.LegID(fact.Get("origin")), MayGoBack: readDialplan(facts).takesBack,
	}
	if strings.HasPrefix(fact.Get("presentation"), "prohib") {
		arrived.CallerID.Withheld = true
	}
	if video := fact.Get("video"); video != "" && video != "(nothing)" && arrived.Phone != "" {
		arrived.Basic = telephony.Video
	}
	if fact.Get("service") == telephony.Fax.String() {
		arrived.Basic = telephony.Fax
	}
	// A transferred party enters the transferor's context on its own channel,
	// so who caused the call is asked before whose channel it is.
	switch door := ReadDoor(facts); {
	case door == groupDoor:
		arrived.Entry = switchboard.FromRingGroup
	case door != phoneDoor:
	case fact.Get("transferor") != "":
		arrived.Entry, arrived.Transferee, arrived.Phone = switchboard.FromTransfer, arrived.Phone, PhoneOf(fact.Get("transferor"))
	case fact.Get("consulting") != "":
		arrived.Entry, arrived.Phone = switchboard.FromConsultation, PhoneOf(fact.Get("consulting"))
	case fact.Get("forwarder") != "":
		arrived.Entry, arrived.Phone = switchboard.FromRedirect, PhoneOf(fact.Get("forwarder"))
	case arrived.Phone != "":
		arrived.Entry = switchboard.FromPhone
	}
	return arrived
}
