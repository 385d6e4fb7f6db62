package telephony

import (
	"net/mail"
	"time"

	"telefonista/internal/speech/notice"
)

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

// The rules' results that a call which the PBX carries can have too.
const (
	CallBusy        RuleName = "busy"
	CallDeclined    RuleName = "declined"
	CallUnreachable RuleName = "unreachable"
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
	// Notify is true in a verdict if the subscriber WantsMissedCalls.
	Notify  bool `json:"-"`
	Seconds int  `json:"seconds,omitempty" doc:"From the answer"`
}

// CallFrom starts the entry of a call to a subscriber, as a missed one.
func CallFrom(caller Party, to Number) HistoryEntry {
	entry := HistoryEntry{Subscriber: to, Kind: MissedCall, Result: CallUnanswered, Withheld: caller.Hidden()}
	if !entry.Withheld {
		entry.Number, entry.Name = caller.Number, caller.Name
	}
	return entry
}

// MissedCallNotices is how a subscriber is told of a call that nobody took. With any
// of them there is a usage record, and so a webhook's request.
type MissedCallNotices struct {
	Message bool   `json:"message,omitempty"`
	Webhook bool   `json:"webhook,omitempty"`
	Email   string `json:"email,omitempty" maxLength:"254"`
}

// IsEmail tells whether a text is one bare address.
func IsEmail(text string) bool {
	address, err := mail.ParseAddress(text)
	return err == nil && address.Address == text
}

// WantsMissedCalls tells whether the subscriber is to be told of them.
func (s *Subscriber) WantsMissedCalls() bool {
	return s.MissedCalls != (MissedCallNotices{}) && s.Has(MissedCalls, AllBasics)
}

var missedWords = map[RuleName]notice.Phrase{
	CallUnanswered:  {Portuguese: "não atendida", English: "not answered"},
	"no-reply":      {Portuguese: "não atendida", English: "not answered"},
	CallBusy:        {Portuguese: "ocupado", English: "busy"},
	"dnd":           {Portuguese: "não incomodar", English: "do not disturb"},
	CallUnreachable: {Portuguese: "telefone inacessível", English: "phone unreachable"},
	"ceiling":       {Portuguese: "demasiadas chamadas reencaminhadas", English: "too many forwarded calls"},
	"diversion":     {Portuguese: "reencaminhada e não atendida", English: "forwarded and not answered"},
}

// WhyMissed says it for a notice. It is false of a call that the subscriber chose
// to refuse, by a key, a list or a rule, of which they need no notice.
func (e HistoryEntry) WhyMissed() (why notice.Phrase, worthTelling bool) {
	why, worthTelling = missedWords[e.Result]
	return why, worthTelling
}
