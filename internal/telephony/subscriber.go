package telephony

import (
	"encoding/json"
	"slices"
	"sync"
	"time"

	"telefonista/internal/speech/notice"
)

// Phone is an account of the PBX: the name that it authenticated.
type Phone string

// Choice is a yes or a no that may also be left open, as the empty string.
type Choice string

// The choices.
const (
	Yes Choice = "yes"
	No  Choice = "no"
)

// Column names a field of a subscriber as the subscriber file does.
type Column string

// Subscriber is a provisioned number with the state of its services.
type Subscriber struct {
	Number Number `json:"number"`
	Provision
	Settings
	PIN        PIN        `json:"pin,omitzero"`
	Alarm      *Alarm     `json:"alarm,omitempty"`
	Recurring  *Alarm     `json:"recurring,omitempty"`
	Completion Completion `json:"completion,omitzero"`
	// Inherited lists the columns that the store filled in from the site's defaults.
	Inherited []Column `json:"-"`
	// Holders, which the store fills in, are the subscribers who have this number as an MSN.
	Holders []*Subscriber `json:"-"`
}

// Provision is what the administrator decides about a subscriber.
type Provision struct {
	Name   string  `json:"name,omitempty"`
	Phones []Phone `json:"phones,omitempty"`
	// Site names the subscriber's PBX, where several share the store.
	Site string `json:"site,omitempty"`
	// MSN lists the other numbers of the same access.
	MSN []Number `json:"msn,omitempty"`
	// PublicNumber is shown to the outside world; empty means the site's.
	PublicNumber Number `json:"public_number,omitempty"`
	// Language and Zone are the site's when empty.
	Language notice.Language `json:"language,omitempty"`
	Zone     string          `json:"zone,omitempty"`
	// FaxLine makes every call from or to this number a fax call.
	FaxLine   bool   `json:"fax_line,omitempty"`
	Attendant bool   `json:"attendant,omitempty"`
	Grants    Grants `json:"grants,omitzero"`
	// Messages repeats every display text as a SIP MESSAGE.
	Messages bool `json:"messages,omitempty"`
	// Carry makes the server carry all of the subscriber's calls. No says that
	// the PBX's dialplan rings all of their phones, which is otherwise not assumed.
	Carry Choice `json:"carry,omitempty"`
	// CallNotices tells the subscriber of holds and transfers that phones make
	// with their own keys, in calls that the PBX carries.
	CallNotices bool `json:"call_notices,omitempty"`

	Diversion DiversionOptions      `json:"diversion,omitzero"`
	Screening map[int]ScreeningList `json:"screening,omitempty"`
	DND       DNDOptions            `json:"dnd_options,omitzero"`
	Override  OverrideRights        `json:"override,omitzero"`
	Fixed     Barring               `json:"fixed_barring,omitzero"`
	// BarsAccess makes barring set on this number hold for all of MSN.
	BarsAccess bool `json:"bars_access,omitempty"`
	// AnonymousToVoicemail sends what ACR rejects to the mailbox.
	AnonymousToVoicemail bool         `json:"anonymous_to_voicemail,omitempty"`
	Groups               ClosedGroups `json:"groups,omitzero"`
	// JoinsOutside is the right to put two outside parties in touch.
	JoinsOutside bool     `json:"joins_outside,omitempty"`
	Ceilings     Ceilings `json:"ceilings,omitzero"`
	// SpecificRecall rings only the phone that asked for call completion.
	SpecificRecall bool `json:"specific_recall,omitempty"`
	// TraceUnanswered makes an MCID record of every call that is not answered.
	TraceUnanswered bool `json:"trace_unanswered,omitempty"`

	// OptOut lists the columns that stay empty whatever the site's default.
	OptOut []Column `json:"opt_out,omitempty"`
}

// Settings is what subscribers decide for themselves.
type Settings struct {
	Forwarding      map[Condition]PerBasic[Forward] `json:"forwarding,omitempty"`
	Selective       map[Condition]Selection         `json:"selective,omitempty"`
	DoNotDisturb    PerBasic[DNDState]              `json:"dnd,omitzero"`
	Barring         Barring                         `json:"barring,omitzero"`
	RejectAnonymous bool                            `json:"acr,omitempty"`
	Abbreviations   map[int]string                  `json:"abbreviations,omitempty"`
	CallWaiting     bool                            `json:"call_waiting,omitempty"`
	// WaitingOff tells call waiting that was switched off from that which nobody has set.
	WaitingOff  bool              `json:"call_waiting_off,omitempty"`
	BlockList   []Blocked         `json:"block_list,omitempty"`
	Schedules   Schedules         `json:"schedules,omitzero"`
	Also        SecondNumber      `json:"ring_also,omitzero"`
	MissedCalls MissedCallNotices `json:"missed_calls,omitzero"`
	// State has the value of each features.Setting, by its name. Those that this
	// program does not know are kept as they are.
	State map[string]json.RawMessage `json:"state,omitempty"`
}

// NewSubscriber returns a subscriber with the default grant, whose phone
// registers under the number.
func NewSubscriber(number Number) *Subscriber {
	return &Subscriber{Number: number, Provision: Provision{Phones: []Phone{Phone(number)}}}
}

// Owns tells whether the number is one of the subscriber's own.
func (s *Subscriber) Owns(number Number) bool {
	return number == s.Number || slices.Contains(s.MSN, number)
}

// Language returns the language of a subscriber, or with nil of an outside party.
func (s *Site) Language(of *Subscriber) notice.Language {
	if of != nil && of.Language != "" {
		return of.Language
	}
	return s.Config.Language
}

// zones saves reading a zone's rules for each call.
var zones sync.Map

// Zone returns a subscriber's time zone.
func (s *Site) Zone(of *Subscriber) *time.Location {
	if zone, known := zones.Load(of.Zone); known {
		return zone.(*time.Location)
	}
	zone, err := time.LoadLocation(of.Zone)
	if of.Zone == "" || err != nil {
		return s.zone
	}
	zones.Store(of.Zone, zone)
	return zone
}
