package telephony

import "time"

// PastCall is a call that a subscriber may still act on, after its end too.
type PastCall struct {
	Attempt  Attempt   `json:"attempt"`
	Began    time.Time `json:"began"`
	Ended    time.Time `json:"ended,omitzero"`
	Answered bool      `json:"answered,omitempty"`
	// Busy and Rang say how an outgoing call found the subscriber in Attempt.Target.
	Busy bool `json:"busy,omitempty"`
	Rang bool `json:"rang,omitempty"`
}

// MaliciousCall is what MCID stores, for the administrator alone (keypad
// standard, 12.3).
type MaliciousCall struct {
	// Time is when the call came, in the subscriber's zone.
	Time time.Time `json:"time"`
	// Invoked is when the identification was asked for (12.3.1). Older records lack it.
	Invoked time.Time `json:"invoked,omitzero"`
	Called  Number    `json:"called"`
	// Caller is there whether it was withheld or not.
	Caller     Party       `json:"caller"`
	Diversions []Diversion `json:"diversions,omitempty"`
	Answered   bool        `json:"answered"`
	// Automatic records are of unanswered calls, and nobody asked for them singly.
	Automatic bool `json:"automatic"`
}

// TraceCall returns the record of an incoming call's identification.
func (s *Site) TraceCall(called *Subscriber, call PastCall, automatic bool) Record {
	now := time.Now()
	return Record{
		Time: now, Kind: TracedCall, Subscriber: called.Number, Door: ByKeypad, Service: MCID,
		Malicious: &MaliciousCall{
			Time: call.Began.In(s.Zone(called)), Invoked: now.In(s.Zone(called)), Called: called.Number, Caller: call.Attempt.Caller,
			Diversions: call.Attempt.Diversions, Answered: call.Answered, Automatic: automatic,
		},
	}
}
