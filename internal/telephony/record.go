package telephony

import "time"

// Door is the way by which a request came.
type Door string

// The doors.
const (
	ByKeypad Door = "keypad"
	ByImport Door = "import"
	ByTimer  Door = "timer"
	ByAPI    Door = "api"
	ByPortal Door = "portal"
	// A phone's own key comes by SIP or by HTTP.
	ByPhoneKey  Door = "phone_key"
	ByActionURL Door = "action_url"
)

// RecordKind is what a usage record is about.
type RecordKind string

// The kinds of record.
const (
	ServiceChange   RecordKind = "change"
	BarredCall      RecordKind = "barred_call"
	AbbreviatedCall RecordKind = "abbreviated_call"
	TracedCall      RecordKind = "mcid"
	WakeUpCall      RecordKind = "wakeup"
	CompletedCall   RecordKind = "completion"
	ReturnedCall    RecordKind = "returned_call"
	// TakenElsewhere is a call that was accepted at the number that rings too.
	TakenElsewhere RecordKind = "taken_elsewhere"
	// MissedCallNotice is a call that nobody took, of a subscriber who wants to know.
	MissedCallNotice RecordKind = "missed_call"
	CeilingReached   RecordKind = "ceiling"
	// CostlyForwarding is forwarding newly set to an international, premium or audiotext number.
	CostlyForwarding RecordKind = "costly_forwarding"
)

// Record is an event that a site can audit or charge for.
type Record struct {
	// Time is zero in a Verdict, which knows no clock.
	Time time.Time  `json:"time"`
	Kind RecordKind `json:"kind"`
	// Subscriber is whose service it was, and Actor who used or changed it.
	Subscriber Number  `json:"subscriber"`
	Actor      Number  `json:"actor,omitempty"`
	Door       Door    `json:"door"`
	Service    Service `json:"service,omitempty"`
	Detail     string  `json:"detail,omitempty"`
	// Missed is the call of a MissedCallNotice.
	Missed *HistoryEntry `json:"missed,omitempty"`
	// Malicious is stored apart from the record, which more people may read.
	Malicious *MaliciousCall `json:"-"`
}
