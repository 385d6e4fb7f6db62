package telephony

import "time"

// CallKind is how a call stands in a subscriber's history.
type CallKind string

// The kinds. A missed call is any that came and that the subscriber did not answer.
const (
	MadeCall     CallKind = "made"
	ReceivedCall CallKind = "received"
	MissedCall   CallKind = "missed"
)

// The results that are no rule's.
const (
	CallAnswered RuleName = "answered"
	// CallUnanswered is a call that rang until its caller gave up, or that the PBX did not put through.
	CallUnanswered RuleName = "unanswered"
	// CallTakenByOther rang, and a colleague answered it.
	CallTakenByOther RuleName = "taken-by-other"
)

// HistoryEntry is one call of a subscriber's.
type HistoryEntry struct {
	Subscriber Number    `json:"subscriber"`
	Time       time.Time `json:"time"`
	Kind       CallKind  `json:"kind" enum:"made,received,missed"`
	// Number and Name are the other party's. Those of one who must not be shown are never stored.
	Number   Number   `json:"number,omitempty"`
	Name     string   `json:"name,omitempty"`
	Withheld bool     `json:"withheld,omitempty"`
	Result   RuleName `json:"result" doc:"answered, unanswered, taken-by-other, or the rule that decided, as explain names it"`
	// To is where the subscriber's forwarding sent the call.
	To        string `json:"to,omitempty"`
	Voicemail bool   `json:"voicemail,omitempty"`
	Seconds   int    `json:"seconds,omitempty" doc:"From the answer"`
}

// CallFrom starts the entry of a call to a subscriber, as a missed one.
func CallFrom(caller Party, to Number) HistoryEntry {
	entry := HistoryEntry{Subscriber: to, Kind: MissedCall, Result: CallUnanswered, Withheld: caller.Hidden()}
	if !entry.Withheld {
		entry.Number, entry.Name = caller.Number, caller.Name
	}
	return entry
}
