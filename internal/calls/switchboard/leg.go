package switchboard

import (
	"time"

	"telefonista/internal/speech/notice"
	"telefonista/internal/telephony"
	"telefonista/keypad"
)

// leg is a connection to a party. It is hung up unless it carries a call's end, rings for an
// offer, or has an announcement to play.
type leg struct {
	ID      LegID `json:"id"`
	Inbound bool  `json:"inbound,omitempty"`
	Stage   Stage `json:"stage,omitempty"`
	// Accepted inbound legs are to be answered.
	Accepted bool `json:"accepted,omitempty"`
	// Cause is what the leg will be hung up with.
	Cause telephony.Cause `json:"cause,omitempty"`
	// PhoneHold is true while the phone has put the leg on hold with its own key.
	PhoneHold bool `json:"aside,omitempty"`

	// Watched legs are carried by the PBX. Until we take one over, we can only show it texts and
	// mix sounds into its audio.
	Watched bool `json:"watched,omitempty"`
	// MayGoBack is true while the PBX's dialplan can take the leg back.
	MayGoBack bool `json:"may_go_back,omitempty"`

	// Phone and Owner are set on a subscriber's own leg only.
	Phone    telephony.Phone  `json:"phone,omitempty"`
	Owner    telephony.Number `json:"owner,omitempty"`
	Messages bool             `json:"messages,omitempty"`
	Notices  bool             `json:"notices,omitempty"`
	Language notice.Language  `json:"language"`
	// MayTrace is true if Owner has MCID.
	MayTrace bool `json:"may_trace,omitempty"`
	// Relays is true if the PBX passes this leg's display on to a subscriber's phone.
	Relays bool `json:"relays,omitempty"`
	// Private is true if the phone asked not to be shown, which holds for every call that it makes on the leg.
	Private bool `json:"private,omitempty"`
	// Charge is set on a leg by which a subscriber diverts a call to the outside.
	Charge *telephony.Charge `json:"charge,omitempty"`
	// NoAnnouncements is set for a fax, and for a ring group's call to one member.
	NoAnnouncements bool `json:"deaf,omitempty"`
	// NoOffer is set for an INVITE without SDP, which can have no media before its answer.
	NoOffer bool `json:"no_offer,omitempty"`

	// Text and Speech are the notice being given.
	Text        string          `json:"text,omitempty"`
	TextUntil   time.Time       `json:"text_until,omitzero"`
	Speech      []notice.Prompt `json:"speech,omitempty"`
	SpeechUntil time.Time       `json:"speech_until,omitzero"`

	Question *question `json:"question,omitempty"`

	// Shown and Playing are what the PBX was last told.
	Shown   Display `json:"shown,omitzero"`
	Playing *Sound  `json:"playing,omitempty"`

	// Keys in progress are not stored: they may be a PIN.
	collector keypad.Collector
	dialling  string // at dial tone
	keysUntil time.Time
	// recentKeys are the last run of keys on a watched leg.
	recentKeys string
	lastKey    time.Time
	// keysHeld is true while a KeyHolder keeps its keys from the far end.
	keysHeld bool
	// undecided is the keys that the collector has neither relayed nor made a code of.
	undecided []Keyed
	// restricted marks the leg of a subscriber whose outgoing checks can refuse a call.
	restricted bool
	privacy    privacyState
	// transferred marks a leg that the PBX's own transfer has just sent here.
	transferred bool
	// newSpeech marks an announcement that the PBX has not been asked to play.
	newSpeech bool
	// repeatText marks a text that repeats the one on display.
	repeatText bool
	// terminal is what the phone says of itself, once a text has needed it.
	terminal telephony.Terminal
	// toldOf is the last waiting call that the phone was told of.
	toldOf *offer
	// offerRead is set once the PBX has been asked for NoOffer.
	offerRead bool
	// toneFailed is set once a tone has failed to play, so that it is not tried for ever.
	toneFailed bool
}

// privacyState says how far we know whether a watched leg's party may be shown.
type privacyState uint8

const (
	privacyKnown privacyState = iota
	// privacyUnknown is that of a leg seen only in events. The PBX must be asked.
	privacyUnknown
	// privacyAtArrival is the same, but an earlier arrival's value serves if the leg is gone.
	privacyAtArrival
)
